import pytest

from kb.queries.asking import answer
from kb.queries.parameters import EVERY_ROW
from kb.queries.record import as_rows
from kb.views.sequence import sequences_with
from tests.parts import reading


@pytest.mark.parametrize("fragments", [False, True])
def test_a_signs_page_has_the_sequences_that_the_question_lists(real_db, fragments):
    with reading(real_db) as reader:
        signs = reader.rows("MATCH (s:Sign) RETURN s.id AS id ORDER BY s.count DESC, id LIMIT 200")
        with_sequences = 0
        for sign in (row["id"] for row in signs[::5]):
            asked = {"sign": sign, "fragments": fragments, "limit": EVERY_ROW}
            listed = answer(reader, "recurring-sequences", **asked)
            assert as_rows(sequences_with(reader, sign, fragments)) == listed
            with_sequences += bool(listed)
    assert with_sequences > 20
