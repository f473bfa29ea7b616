import pytest

from kb.analysis.labelling.fitting import FittedCorpus
from kb.analysis.results import Results
from kb.common.settings import Settings
from kb.evaluation.reproduce import reproduce


@pytest.mark.slow
def test_reproduce_says_where_we_differ(accounts):
    results = Results(FittedCorpus(accounts, Settings()))
    rows = {(row.topic, row.claim): row for row in reproduce(results, 1, print)}
    assert rows["readings", "BDS"][2:5] == (292, 292, "same")
    assert rows["readings", "none"][2:5] == (27, 49, "differs")
    explained = rows["multi-system signs", "anywhere in the entry, counting systems only"]
    assert (explained.ours, explained.remark) == (12, "has 10 of the paper's 11; not M096")
    [differs] = [row for row in rows.values() if row.topic == "ratios" and row.verdict != "same"]
    assert (differs.claim, "same two amounts" in differs.remark) == ("M288:M367~i:2", True)
    assert sum(topic == "magnitudes" for topic, _ in rows) == 3
    assert "M263 is mostly counted" in rows["magnitudes", "by object, M288 over M263"].ours
    few = rows["magnitudes", "by first entry, M388 over M124"]
    assert (few.verdict, "too little to tell" in few.remark) == ("not comparable", True)
    forms = ("full", "basic")
    full, basic = (rows["the two selections", f"labels that differ, {e} form"] for e in forms)
    assert (full.verdict, basic.verdict) == ("differs", "same")
    assert "last round then takes every rule" in full.remark
