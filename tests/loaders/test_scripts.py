"""Other scripts stay out, and nothing proto-Elamite goes with them."""

import pytest

import kb
from kb.analysis.numerals.systems import SYSTEMS
from loaders.atf.names import DIGIT_SHAPES
from loaders.corpus import read_corpus
from tests.parts import FORMS, parsed, tablet

OURS, FOREIGN, OPEN = "M700 , 1(N01)", "1(N01) , SZE~a", "3(N14)"


def test_proto_cuneiform_is_left_out_by_its_order_its_digits_and_its_company():
    corpus = read_corpus([FORMS / "proto-cuneiform.atf"])
    assert corpus.tablets == {}
    for problem, reason in zip(corpus.problems, ("numeral first", "N57", "around it"), strict=True):
        assert (problem.kind, reason in problem.message) == ("left-out", True)


@pytest.mark.parametrize(
    ("lines", "kept"),
    [
        ([OPEN], [0]),
        ([FOREIGN, OPEN, OPEN, FOREIGN], []),
        ([OURS, OPEN, FOREIGN, OPEN], [0, 1]),
        ([FOREIGN, ", 3(N14)", FOREIGN], [1]),
        (["MO56 1(N01)", "M700 , 1(N57)"], [0, 1]),
    ],
)
def test_an_open_case_goes_with_its_neighbours_in_a_file_or_a_folder(lines, kept, tmp_path):
    texts = [tablet(number, line) for number, line in enumerate(lines)]
    for number, text in enumerate(texts):
        (tmp_path / f"{number}.atf").write_text(text)
    for corpus in (parsed(*texts), read_corpus([tmp_path])):
        assert [int(key[1:]) for key in corpus.tablets] == kept


def test_the_catalogues_period_decides_where_no_sign_does(embedded_db, atf, caplog):
    texts = (tablet(number, line) for number, line in enumerate([OPEN, OPEN, "2(N14) ,", OURS], 1))
    periods = "id,period\nX1,Uruk V (ca. 3500-3350 BC)\nX2,uncertain\nX3,Proto-Elamite\nX4,Uruk IV"
    report = kb.open(embedded_db).load(atf("".join(texts)), catalog=atf(periods, "c.csv"))
    assert report.added == ["X000002", "X000003", "X000004"]
    assert "left out X000001: the catalogue gives its period as Uruk V" in caplog.text
    assert "X000004 is kept, but the catalogue dates it to Uruk IV" in caplog.text


def test_a_seal_with_no_text_is_no_tablet_but_a_sealed_blank_tablet_is():
    corpus = parsed(
        "&X000001 = A\n@object composite seal\n@surface a\n$ (no linguistic content)\n",
        "&X000002 = Seals 12 (physical)\n#atf: lang qpc\n",
        "&X000003 = C\n@obverse\n$ seal 1\n@seal 1\n",
    )
    assert list(corpus.tablets) == ["X000003"]
    assert all("a seal with no text" in each.message for each in corpus.problems)


def test_every_digit_of_a_system_counts_as_proto_elamite():
    assert {name[:3] for each in SYSTEMS.values() for name in each.digits} <= DIGIT_SHAPES


def test_the_pinned_corpus_is_whole_among_other_scripts(corpus_path):
    paths = sorted(corpus_path.glob("*.atf")) or [corpus_path]
    other = (FORMS / "proto-cuneiform.atf").read_text()
    corpus = parsed(other, *(path.read_text("utf-8") + "\n" for path in paths), other)
    assert sum(key[0] == "P" for key in corpus.tablets) == 1467
    assert [each.about for each in corpus.problems if "Check it" in each.message] == ["X900003"]


def test_no_catalogue_takes_a_tablet_from_the_pinned_corpus(corpus_path):
    periods = {f"P{number:06}": "Uruk V" for number in range(8000, 10_000)}
    assert len(read_corpus([corpus_path], periods=periods).tablets) == 1467
