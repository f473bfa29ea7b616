"""Each table and checkable claim of the paper, beside what this corpus and code give."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from statistics import mean

import numpy as np

from kb.analysis.accounts.account import Account, amounts_of
from kb.analysis.accounts.sums import find_sums
from kb.analysis.labelling.bootstrap import Bootstrap, bootstrap, paper_design, settings_for
from kb.analysis.labelling.design import Floats, possible_systems
from kb.analysis.numerals.systems import SYSTEM_IDS
from kb.analysis.numerals.wording import percent
from kb.analysis.results import Results
from kb.analysis.signs.patterns import Signs
from kb.common.processes import Workers, processes
from kb.common.remarks import Remarks
from kb.common.settings import Bootstrapping, Selection
from kb.common.thresholds import DECIDED
from kb.evaluation import counted_claims
from kb.evaluation.comparison import PAPER, Comparison, figure, verdict
from kb.evaluation.held_out import HeldOut
from kb.evaluation.labels import EXPERT_LABELS, read_labels
from kb.evaluation.metrics import Answers, scores
from kb.workbench.claims.judging import Judge
from kb.workbench.claims.language import Amounts, SizeClaim

_Variant = tuple[Bootstrapping, Selection]

_FEW_LABELS = 0.01
_NO_STOPPING_RULE = "the paper gives no stopping rule"
_FORMS: dict[Bootstrapping, str] = {
    "full": "our default form is the cause: unlabelled numerals keep most rules under the "
    "threshold, so either selection labels the same few, and the last round then takes every rule",
    "basic": "this form shows the paper's difference, though it scores well below the paper",
}


def reproduce(results: Results, seeds: int, progress: Callable[[str], None]) -> list[Comparison]:
    """`found` is under the default settings."""
    as_theirs = list(map(counted_claims.as_the_paper_reads, results.accounts))
    truth = read_labels(EXPERT_LABELS, results.accounts, None, Remarks())
    progress("Scoring the classifiers")
    with processes() as workers:
        running = _start_bootstraps(as_theirs, seeds, workers) if truth else {}
        of_counts = [
            *counted_claims.readings(as_theirs),
            *counted_claims.mixed_systems(as_theirs),
            *counted_claims.multi_system_signs(as_theirs),
            *counted_claims.sums(as_theirs, find_sums(as_theirs)),
        ]
        of_signs = [
            *_predictive_signs(results),
            *_magnitudes(results, Judge(results)),
            *_ratios(results),
        ]
        runs = {variant: list(by_seed) for variant, by_seed in running.items()}
    of_classifiers = _classifiers(as_theirs, results, truth, runs) if truth else ()
    return [*of_counts, *of_classifiers, *of_signs]


def _start_bootstraps(
    accounts: Sequence[Account], seeds: int, workers: Workers
) -> dict[_Variant, Iterator[Bootstrap]]:
    classify = partial(bootstrap, possible_systems(amounts_of(accounts)), paper_design(accounts))
    return {
        (form, selection): workers.map(
            partial(classify, selection, settings_for(form, selection)), range(seeds)
        )
        for form in _FORMS
        for selection in PAPER["classifier"]
    }


def _classifiers(
    as_theirs: Sequence[Account],
    results: Results,
    truth: Mapping[str, str],
    runs: Mapping[_Variant, list[Bootstrap]],
) -> Iterator[Comparison]:
    score = HeldOut(as_theirs, truth).scorer()

    def accuracy(answers: list[Answers]) -> float:
        return round(
            mean(
                float(scores(answer.confusion_by_tablet().sum(axis=0)).accuracy)
                for answer in answers
            ),
            2,
        )

    remark = f"ours is accuracy, on {len(truth)} of the paper's 48 items"
    for selection, paper in PAPER["classifier"].items():
        topic = f"bootstrap by {selection}"
        full, basic = (runs[form, selection] for form in _FORMS)
        answers = [score(run.prediction) for run in full]
        yield figure(topic, "4-way score", paper["four_way"], accuracy(answers), remark)
        of_basic = accuracy([score(run.prediction) for run in basic])
        yield figure(topic, "4-way score, basic form", paper["four_way"], of_basic)
        yield figure(
            topic,
            "2-way score",
            paper["two_way"],
            accuracy([answer.two_way() for answer in answers]),
        )
        for claim, by_seed in (("iterations", full), ("iterations, basic form", basic)):
            iterations = round(mean(run.iterations for run in by_seed))
            yield figure(topic, claim, paper["iterations"], iterations, _NO_STOPPING_RULE)
    for form, why in _FORMS.items():
        yield _between_selections(form, runs[form, "frequency"], runs[form, "confidence"], why)
    best = PAPER["classifier"]["confidence"]["four_way"]
    ours = HeldOut(results.accounts, truth).scorer()(results.fitted.decisions.alone)
    yield figure("joint model alone", "4-way score", best, accuracy([ours]))


def _between_selections(
    form: str, by_frequency: Sequence[Bootstrap], by_confidence: Sequence[Bootstrap], why: str
) -> Comparison:
    pairs = zip(by_frequency, by_confidence, strict=True)
    differing = [
        (one.prediction.winners() != other.prediction.winners()).sum() for one, other in pairs
    ]
    share = float(np.mean(differing)) / len(by_frequency[0].prediction.p)
    return Comparison(
        "the two selections",
        f"labels that differ, {form} form",
        "enough to change the score",
        f"{np.mean(differing):.0f} ({percent(share)})",
        verdict(share > _FEW_LABELS),
        why,
    )


def _predictive_signs(results: Results) -> Iterator[Comparison]:
    theta = dict(zip(results.fitted.paper_design.names, results.fitted.paper.theta, strict=True))
    by_object = defaultdict(list)
    for amount, p in zip(amounts_of(results.accounts), results.combined.prediction.p, strict=True):
        by_object[amount.numeral.counts].append(p)
    for system, signs in PAPER["predicts"].items():
        for sign in signs:
            rule = _leader(theta.get(f"OBJECT={sign}", np.zeros(len(SYSTEM_IDS))))
            labelled = by_object[sign]
            remark = (
                f"all evidence: {_leader(np.mean(labelled, axis=0))} of {len(labelled)} numerals"
                if labelled
                else ""
            )
            yield Comparison(
                "signs that predict a system",
                sign,
                system,
                rule,
                verdict(rule.startswith(system)),
                remark,
            )


def _leader(shares: Floats) -> str:
    return f"{SYSTEM_IDS[shares.argmax()]} {shares.max():.2f}" if np.ptp(shares) else "no rule"


def _magnitudes(results: Results, judge: Judge) -> Iterator[Comparison]:
    for claim in PAPER["magnitudes"]:
        name = f"by {claim['by']}, {claim['larger']} over {claim['smaller']}"
        by = "object" if claim["by"] == "object" else "first"
        profile = None if by == "first" else results.profiles.get(claim["smaller"])
        if profile and profile.p_volume <= 1 - DECIDED:
            yield _counted(name, claim["smaller"], results)
            continue
        tested = judge(
            SizeClaim(*(Amounts(by, Signs(claim[side])) for side in ("larger", "smaller")))
        )
        outcome = verdict(tested.verdict == "supported") if tested.compared else "not comparable"
        yield Comparison("magnitudes", name, "larger", tested.verdict, outcome, tested.sentence)


def _counted(claim: str, sign: str, results: Results) -> Comparison:
    """A comparison of volumes says nothing of a sign whose amounts are mostly counts."""
    labelled = zip(amounts_of(results.accounts), results.combined.labels, strict=True)
    quantities = [label.quantity for amount, label in labelled if amount.numeral.counts == sign]
    decided = Counter(
        quantity.measure for quantity in quantities if quantity and quantity.confidence >= DECIDED
    )
    _, evidence, by_arithmetic = results.profiles[sign]
    shares = f"{decided['count']} counts and {decided['volume']} volumes of {len(quantities)}"
    ours = f"{sign} is mostly counted: {shares}"
    remark = (
        "its small volumes in the paper are, by our labels, small numbers of things; "
        f"it has a fraction on {evidence.volume_tablets} of {evidence.tablets} tablets, and "
        f"arithmetic makes it a count in {len(by_arithmetic['count'])} places"
    )
    return Comparison("magnitudes", claim, "larger", ours, "not comparable", remark)


def _ratios(results: Results) -> Iterator[Comparison]:
    ranked = {ratio.id: (rank, ratio) for rank, ratio in enumerate(results.arithmetic.ratios, 1)}
    for ratio_id in PAPER["ratios"]["ids"]:
        if ratio_id not in ranked:
            yield Comparison("ratios", ratio_id, "holds", "not found", "differs")
            continue
        rank, ratio = ranked[ratio_id]
        ours = f"holds in {len(ratio.pairs)} of {len(ratio.pairs) + len(ratio.exceptions)} pairs"
        yield Comparison(
            "ratios",
            ratio_id,
            "holds",
            ours,
            verdict(ratio.tested.beats_chance),
            f"rank {rank}, p = {ratio.tested.p:.2g}, q = {ratio.q:.2g}"
            if ratio.distinct_pairs > 1
            else "always the same two amounts, which we do not count as a ratio",
        )
    slip = PAPER["ratios"]["slip"]
    suggested = [
        finding.suggestion for finding in results.findings if finding.about[0] == slip["numeral"]
    ]
    yield Comparison(
        "ratios",
        f"{slip['numeral']} should read",
        slip["notation"],
        next(iter(suggested), None),
        verdict(slip["notation"] in suggested),
    )
