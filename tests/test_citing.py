import pytest

from kb.analysis.names import citing
from tests.parts import parsed


@pytest.mark.parametrize(
    ("designation", "name", "last_piece", "volumes"),
    [
        ("MDP 06, 214", "MDP 06, 214", "MDP 06, 214", ["MDP 06"]),
        ("MDP 17, 081 + 082 +083", "MDP 17, 081+", "MDP 17, 083", ["MDP 17"]),
        ("MDP 6, 316 + MDP 26S, 0336", "MDP 6, 316+", "MDP 26S, 0336", ["MDP 06", "MDP 26S"]),
        ("M-1152", "M-1152", "M-1152", ["M"]),
        ("Sialk I, pl. 92", "Sialk I, pl. 92", "Sialk I, pl. 92", ["Sialk I"]),
    ],
)
def test_designations(designation, name, last_piece, volumes):
    assert citing.short_name("X000001", designation) == name
    assert citing.pieces(designation)[-1] == last_piece
    assert citing.volumes(designation) == volumes


def test_a_tablet_without_a_publication_goes_by_its_id():
    assert citing.short_name("X000001", None) == citing.short_name("X000001", " + ") == "X000001"


def test_a_column_is_cited_only_where_a_face_has_several():
    faces = ("@obverse\n@column 1", "@reverse\n@column 1", "@column 2", "@top")
    text = "&X000001 = Test\n" + "".join(f"{face}\n2'. M701 , 1(N01)\n" for face in faces)
    [tablet] = parsed(text).tablets.values()
    assert list(citing.places(tablet)) == ["obv. 2'", "rev. i 2'", "rev. ii 2'", "top 2'"]
