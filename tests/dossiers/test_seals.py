import pytest

import kb
from kb.analysis.dossiers.seals import seals_of
from tests.parts import explorer, kb_json, parsed, tablet


def sealed(*remarks_of_each):
    texts = (tablet(n, "M701 , 1(N01)") + f"{text}\n" for n, text in enumerate(remarks_of_each, 1))
    return seals_of(parsed(*texts).tablets.values())


@pytest.mark.parametrize(
    ("remarks", "seals"),
    [
        ("$ seal 1\n# seal 1 = PES0701", {"PES0701": False}),
        ("# Seal 1 = pes 701", {"PES0701": False}),
        ("@seal 1\n$ (no linguistic content)\n# = PES701", {"PES0701": False}),
        ("# seal 1 = PES0701?", {"PES0701": True}),
        ("# seal 1 ? = PES0701", {"PES0701": True}),
        ("$ seal 1?\n# seal 1 = PES0701", {"PES0701": True}),
        ("$ seal 1\n#uncertain if seal 1\n# seal 1 = PES701", {"PES0701": True}),
        ("# seal 1 = PES0701?\n@reverse\n# seal 1 = PES0701", {"PES0701": False}),
        ("# seal 1 = PES0702 = PES0701 + PES0703?", {"PES0701": False, "PES0703": True}),
        ("$ seal 1\n# seal 1 = PESxxxx", None),
        ("# seal 1 = PES", None),
        ("# seal impression", None),
    ],
)
def test_every_spelling_of_a_seal(remarks, seals):
    found = sealed(remarks)
    assert (found.sealed, found.on_tablet.get("X000001")) == ({"X000001"}, seals)


@pytest.mark.parametrize("remark", ["$ blank space", "# no seal", "# pestle?", "# not sealed"])
def test_other_remarks_are_no_seal(remark):
    assert sealed(remark).sealed == set()


def test_two_numbers_of_a_seal_join_its_tablets():
    found = sealed("# seal = PES0903", "# seal = PES0902 = PES0903", "# seal = PES0701 = PES0902")
    assert found.aliases == {"PES0701": ["PES0902", "PES0903"]}
    assert all(each.keys() == {"PES0701"} for each in found.on_tablet.values())


def test_the_seals_of_the_real_corpus(real_db):
    with kb.open(real_db) as base, explorer(real_db) as client:
        seals = base.ask("seals")
        assert base.query("MATCH (t:Tablet {sealed: true}) RETURN count(t) AS n").n[0] == 162
        assert base.select("seal PES 924") == base.select("PES0147")
        for typed, title in (("PES 334", "Seal PES0334"), ("pes924", "Seal PES0147")):
            assert title in client.get(f"/search?q={typed}", follow_redirects=True).text
    assert len({each for bearing in seals.bearing for each in bearing}) == 88
    assert len(seals) + sum(map(len, seals.aliases)) == 72
    assert kb_json("show", "PES329", "--db", real_db)[0]["uncertain"] == ["P009237", "P009238"]
