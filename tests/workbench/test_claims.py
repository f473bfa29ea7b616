from collections import Counter

import pytest

import kb
from kb.analysis.accounts.account import amounts_of
from kb.analysis.labelling.fitting import FittedCorpus
from kb.analysis.results import Results
from kb.analysis.signs.places import place_of, stratum_of
from kb.common.settings import Settings
from kb.evaluation.shuffling import shuffle_signs
from kb.workbench.claims.judging import Judge
from kb.workbench.claims.language import EXAMPLES, parse_claim
from tests.parts import SMALL, kb_json, parsed, run_kb, tablet


@pytest.fixture(scope="module")
def judge(accounts):
    judge = Judge(Results(FittedCorpus(accounts, Settings())))
    return lambda text: judge(parse_claim(text))


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *((each, each) for each in EXAMPLES),
        ("m376 is  Sexagesimal.", "M376 is S"),
        ("M263~a~* are counts", "M263~* is a count"),
        ("|M36+1(N30D)| is a volume", "M036+1(N30D) is a volume"),
        ("M56~f per M288 is 2 1/2", "M056~f per M288 is 5/2"),
        ("M56~f per M288 = 5:2", "M056~f per M288 is 5/2"),
        ("M288 per RUN is .5", "M288 per run is 1/2"),
        ("M1 within 2 of M2", "M001 with M002 within 2"),
        ("m388:m288:2", "M388 per M288 is 2"),
        ("run:M288:0.5", "M288 per run is 1/2"),
        ("conversion:M263~a:1/15", "M263~a holds 1/15"),
        ("Header M1 is smaller than header M2", "header M002 larger than header M001"),
        ("M157~* are headers", "M157~* is a header"),
        ("m367 marks site Yahya against seal 329", "sign M367 marks site Yahya against seal 329"),
        ("M1 with M2 before", "M001 before M002"),
        ("M1 after M2 within 1", "M002 before M001 within 1"),
        ("M1 on a tablet with M2", "M001 with M002 on a tablet"),
    ],
)
def test_claims_as_people_type_them(typed, meant):
    assert str(parse_claim(typed)) == meant


@pytest.mark.parametrize(
    "typed",
    [
        *("", "M376", "M1 M2", "M376 is Q", "sheep is S", "M376 is not S", "M1 with M1~*"),
        *("M1 per M2 is 0", "M1 per M2 is 1/0", "M1 per M2 is half", "M1 with M2 within 0"),
        *("M1 before M2 on a tablet", "M1 not with M2", "M1 with M2 with M3"),
        *("first M1 larger than M2", "M1 larger than M1", "sequence M1", "sequence M1 * M2"),
    ],
)
def test_a_claim_that_cannot_be_read_gets_examples(typed):
    with pytest.raises(kb.KbError, match="M288 per run is 1/2"):
        parse_claim(typed)


@pytest.mark.parametrize(
    ("claim", "verdict", "supporting", "against"),
    [
        ("M376 is S", "rule", "P008001:10:num", None),
        ("M346 is D", "tendency", None, None),
        ("M346 is S", "contradicted", None, None),
        ("M263 is a count", "tendency", None, None),
        ("M288 is C", "rule", "P008014:6:num", None),
        ("M288 is S", "contradicted", None, "P008014:6:num"),
        ("M288 is a count", "contradicted", None, "P008014:6:num"),
        ("header M157 is a volume", "undecided", None, "P008001:10:num"),
        ("M263~a is a count", "rule", None, None),
        ("M288 per M388 is 1/2", "rule", None, "P009193:8:num"),
        ("M388 per M288 is 2", "rule", None, "P009193:6:num"),
        ("M056~f per M288 is 5/2", "tendency", "P008805:4:num", "P008791:6:num"),
        ("M056~f per M288 is 3", "contradicted", None, "P008805:4:num"),
        ("M288 per run is 1/2", "tendency", None, "P008020:9:num"),
        ("M377~e with M347", "tendency", None, "P008053:8"),
        ("M377~* with M347 within 2", "tendency", None, None),
        ("M388 before M288", "undecided", None, "P008777:8"),
        ("M218 before M288", "undecided", None, None),
        ("M004 before M218", "rule", None, None),
        ("M388 with M124", "undecided", None, None),
        ("M288 larger than M297", "tendency", "P008014:6:num", None),
        ("M288 smaller than M297", "contradicted", None, None),
        ("M297~b larger than M297", "undecided", None, None),
        ("M157 is a header", "tendency", "P008001:4", "P008031:6"),
        ("M288 is a header", "contradicted", None, "P008003:23"),
        ("sequence M377~* M347", "tendency", "P008013:13", None),
        ("M263~a holds 1/15", "undecided", "P009028:17:num", "P008980:14:num"),
        ("M288 before M388", "contradicted", "P008777:8", None),
        ("M288 with M297", "undecided", None, None),
        ("M346 with M006 on a tablet", "tendency", "P008294", None),
    ],
)
def test_claims_on_the_real_corpus(claim, verdict, supporting, against, judge):
    found = judge(claim)
    assert (found.strength or found.verdict) == verdict
    assert (found.verdict == "supported") == bool(found.strength)
    assert found.sentence.partition(":")[0].lower().endswith(verdict)
    assert supporting in [None, *found.supporting]
    assert against in [None, *found.against]


def test_only_headers_speak_for_a_header(judge, accounts):
    roles = {entry.id: entry.role for each in accounts for entry in each.tablet.entries}
    assert {roles[each] for each in judge("M157 is a header").supporting} == {"header"}


def test_the_order_of_two_signs_does_not_change_the_answer(judge):
    assert judge("M377~e with M347").p == judge("M347 with M377~e").p


def test_the_word_the_p_and_the_chart_agree_for_every_common_object(judge, accounts):
    objects = Counter(each.numeral.counts for each in amounts_of(accounts) if each.numeral.counts)
    for sign, _ in objects.most_common(70):
        found = {said: judge(f"{sign} is {said}") for said in ("count", "volume", *"BDS")}
        assert {found["count"].verdict, found["volume"].verdict} != {"contradicted"}
        for each in (each for each in found.values() if each.verdict != "undecided"):
            assert each.p <= 0.05
            is_above = each.supporting_tablets > each.baseline * each.tablets
            assert is_above == (each.verdict == "supported")


def test_a_counting_system_is_judged_where_the_sign_is_counted(judge):
    sentence = judge("M346 is D").sentence
    assert "on 6 of the 6 tablets where it is counted" in sentence
    assert "measured, as a volume, on 3 tablets" in sentence


def test_a_claim_that_a_search_covers_quotes_its_q(judge):
    lucky = judge("M217 with M288")
    assert lucky.p < 0.05 < lucky.q
    assert (lucky.verdict, "may well be luck" in lucky.sentence) == ("undecided", True)
    assert judge("M288 per M388 is 1/2").q == judge("M388:M288:2").q < 1e-5
    assert "q = 0.005" in judge("M288 per run is 2/5").sentence
    assert judge("M376 is S").q is None


def test_only_tablets_that_have_both_can_show_that_two_signs_keep_apart(judge):
    assert "keep apart" in judge("M388 with M124").sentence
    bunches = [tablet(n, *[f"M70{n % 2} M8{n:02} M71{n % 2}"] * 9) for n in range(1, 41)]
    found = judged("M700 with M711", *bunches)
    assert (found.supporting_tablets, found.expected > 15) == (0, True)
    assert (found.verdict, "keep apart" in found.sentence) == ("undecided", False)


def test_the_papers_claims_about_size(judge):
    by_goods = judge("M288 larger than M297")
    assert (by_goods.verdict, "go by their goods" in by_goods.sentence) == ("supported", True)
    larger = judge("object M288 larger than object M297")
    assert (larger.p < 1e-9, larger.by_digits_alone) == (True, "supported")
    assert larger.compared == {"object M288": 6, "object M297": 0.6}
    few = judge("first M388 larger than first M124")
    assert ("too little to tell" in few.sentence, "p =" in few.sentence) == (True, False)


def test_sizes_compare_like_with_like():
    def lines(sign, amount, count=1, first=1):
        own = ([f"{sign} , {1 + n % 3}({amount})"] * count for n in range(12))
        return [tablet(first + n, *each) for n, each in enumerate(own)]

    counted, measured = lines("M701", "N23"), lines("M702", "N30C", first=20)
    assert (
        "too little" in judged("object M701 larger than object M702", *counted, *measured).sentence
    )
    long = [*lines("M701", "N39B", 9), *lines("M702", "N39B", 9, 40)[:5]]
    short = [*measured, *lines("M701", "N30C", first=60)[:5]]
    found = judged("object M701 larger than object M702", *long, *short)
    assert (found.verdict, found.compared) == (
        "undecided",
        {"object M701": 0.2, "object M702": 0.1},
    )


@pytest.mark.parametrize(
    "claim",
    ["M701 with M702", "M701 per M702 is 2", "M701 is a header", "sequence M701 M702", "M701 is D"],
)
def test_one_tablet_is_too_little_to_tell(claim):
    found = judged(claim, tablet(1, "M701 M702 , 1(N23)", "M701 , 2(N23)"), tablet(2, "M703 ,"))
    assert found.sentence.startswith("Undecided: there is too little to tell.")
    assert "p =" not in found.sentence


def test_shuffled_signs_keep_their_place_site_and_length(accounts):
    def slots(tablets):
        entries = ((each, entry) for each in tablets for entry in each.entries)
        return [(s.name, stratum_of(t), place_of(s, e)) for t, e in entries for s in e.signs]

    tablets = [each.tablet for each in accounts]
    before, after = slots(tablets), slots(shuffle_signs(tablets, 1))
    assert before != after
    assert Counter(before) == Counter(after)


def test_grain_is_set_against_the_line_of_its_own_group(judge):
    found = judge("M288 per M054 is 1/2")
    assert "P008844:9:num" in found.supporting
    assert found.partners["P008844:9:num"] == ["P008844:8:num"]
    assert not any(each.startswith("P008844") for each in found.against)


def judged(claim, *texts):
    fitted = FittedCorpus.of(parsed(*texts).tablets.values(), Settings())
    return Judge(Results(fitted))(parse_claim(claim))


def test_one_tablet_is_one_witness_however_long():
    measured = [tablet(n, f"M7{n} , 1(N39B)") for n in range(10, 40)]
    found = judged("M701 is a count", tablet(1, *["M701 , 1(N23)"] * 40), *measured)
    assert (found.verdict, found.tablets, len(found.supporting)) == ("undecided", 1, 40)
    spread = [tablet(n, "M701 , 1(N23)") for n in (1, 2, 3)]
    assert judged("M701 is a count", *spread, *measured).verdict == "supported"


def test_what_an_editor_restored_is_no_evidence():
    restored = tablet(1, "[M800] M701 , [1(N39B)]", "M702 , 1(N01)")
    for claim in ("M701 is a volume", "M800 with M701", "M702 per M701 is 5"):
        found = judged(claim, restored)
        assert (found.verdict, found.tablets, found.baseline) == ("undecided", 0, None)


def test_a_queried_sign_is_named_but_not_counted():
    found = judged("M701 is a volume", tablet(1, "M701? , 1(N39B)", "M701? M702 , 1(N01)"))
    assert found.tablets == 0
    assert "doubt keeps out 1 place (X000001:2:num)" in found.sentence
    assert judged("M701 with M702", tablet(1, "M701? M702 , 1(N01)")).tablets == 0


@pytest.mark.parametrize(
    ("claim", "place", "outcome"),
    [
        ("M288 per M388 is 1/2", "P008787:6:num", "it still beats chance, on 9 of 10"),
        ("M036 per M050~k is 3", "P008234:8:num", "there is too little"),
    ],
)
def test_a_ratio_says_how_much_of_it_rests_on_doubtful_readings(claim, place, outcome, judge):
    found = judge(claim)
    named, _, retested = found.sentence.partition("On sure readings alone ")
    assert (found.p < 0.05, place in named, retested.startswith(outcome)) == (
        True,
        True,
        True,
    )


def test_one_long_tablet_makes_no_q_small(judge):
    repeated, spread = judge("M288 per M376 is 4"), judge("M288 per M388 is 1/2")
    assert (len(repeated.supporting), repeated.supporting_tablets) == (14, 2)
    assert spread.p < spread.q < 0.001 < repeated.p < 0.05 < repeated.q


def test_a_ratio_of_sure_readings_mentions_no_doubt(judge):
    assert "doubts" not in judge("M056~f per M288 is 5/2").sentence


def test_notes_change_no_verdict_but_new_tablets_do(base, db, atf):
    base.build(atf(SMALL))
    before = base.test("M701 is a volume")
    assert (before.supporting, before.tablets) == (["X000001:2:num", "X000001:3:num"], 1)
    base.add_note("label", "X000003:2:num", "C")
    base.add_note("assumption", "M701", "volume")
    assert base.test("M701 is a volume") == before
    base.add_note("correction", "X000001:4", "M701 , 1(N23)")
    corrected = base.test("M701 is a volume")
    assert (corrected.against, corrected.p) == ([], before.p)
    assert corrected.remarks[-1].endswith("As corrected, it now breaks the claim.")
    base.load(atf(tablet(4, "M701 , 1(N23)"), "more.atf"))
    [row] = kb_json("test", "M701 is a volume", "--db", db)
    assert row["against"] == base.test("M701 is a volume").against == ["X000004:2:num"]
    assert {"claim", "verdict", "supporting", "tablets", "baseline", "p"} <= row.keys()
    assert "M555 is not written in this store" in run_kb("test", "M555 is S", "--db", db).stderr
