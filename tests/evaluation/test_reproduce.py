from kb.evaluation.reproduce import reproduce


def test_reproduce_says_where_we_differ(accounts):
    rows = {(row.topic, row.claim): row for row in reproduce(accounts, 1, print)}
    assert rows["readings", "BDS"][2:5] == (292, 292, "same")
    assert rows["readings", "none"][2:5] == (27, 49, "differs")
    explained = rows["multi-system signs", "anywhere in the entry, counting systems only"]
    assert (explained.ours, explained.remark) == (12, "has 10 of the paper's 11; not M096")
    assert {row.verdict for row in rows.values() if row.topic == "ratios"} == {"same"}
    assert sum(topic == "magnitudes" for topic, _ in rows) == 3
