"""What arithmetic and co-occurrence find where there is nothing, and where it was planted."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from statistics import mean
from typing import Any, get_args

from kb.analysis.accounts.account import Account, amounts_of
from kb.analysis.accounts.additions import SumKind
from kb.analysis.accounts.arithmetic import Arithmetic, arithmetic_of
from kb.analysis.accounts.groups import GroupedBy, grouping_of
from kb.analysis.accounts.misses import totals_off_by_one
from kb.analysis.accounts.sums import find_sums
from kb.analysis.accounts.suspects import broken_ratios
from kb.analysis.chance.permutations import coin
from kb.analysis.dossiers.contrast import Contrast, Described
from kb.analysis.dossiers.links import carried_runs, carried_totals
from kb.analysis.dossiers.seals import seals_of
from kb.analysis.dossiers.traits import traits_of
from kb.analysis.names import ids
from kb.analysis.searches import search_signs
from kb.analysis.signs.cooccurrence import co_occurrences
from kb.analysis.signs.places import Places
from kb.analysis.signs.sequences import SignSequence
from kb.analysis.signs.windows import Windows
from kb.common.thresholds import SIGNIFICANT
from kb.evaluation.held_out import sample_accounts
from kb.evaluation.shuffling import shuffle_lines, shuffle_numerals, shuffle_signs, swap_totals
from loaders.records import Tablet


def shuffled_controls(accounts: Sequence[Account], seeds: int) -> list[dict[str, Any]]:
    tablets = [account.tablet for account in accounts]
    real = _discoveries(accounts, tablets)
    shuffled = [
        _discoveries(shuffle_numerals(accounts, seed), shuffle_signs(tablets, seed))
        for seed in range(seeds)
    ]
    return _against("found", real, shuffled)


def like_size_controls(accounts: Sequence[Account], seeds: int) -> list[dict[str, Any]]:
    """A harder test for sums: each total gives way to one of like size from another tablet."""
    whole = {account.id for account in accounts if can_be_added_up(account)}
    swapped = [_closings(swap_totals(accounts, seed), whole) for seed in range(seeds)]
    return _against("with_totals_swapped", _closings(accounts, whole), swapped)


def can_be_added_up(account: Account) -> bool:
    """Whether nothing is lost outside its edges, and it has a total and two amounts to add."""
    tablet, amounts = account.tablet, account.amounts
    return (
        tablet.broken_surfaces.isdisjoint(("obverse", "reverse"))
        and not any(
            entry.amount_lost or entry.break_before
            for entry in tablet.entries
            if entry.role != "edge"
        )
        and any(amount.is_exact and amount.entry.role == "summary" for amount in amounts)
        and sum(amount.entry.surface == "obverse" for amount in amounts) > 1
    )


def _closings(accounts: Sequence[Account], whole: set[str]) -> dict[str, int]:
    sums, kinds = find_sums(accounts), get_args(SumKind)
    simplest: dict[str, str] = {}
    for closed in sorted(sums, key=lambda closed: kinds.index(closed.kind)):
        if closed.is_sound and len(closed.terms) > 1 and closed.total.tablet in whole:
            simplest.setdefault(closed.total.tablet, closed.kind)
    by_kind = Counter(simplest.values())
    return {
        f"of {len(whole)} whole tablets, those that close": len(simplest),
        **{f"first by the rule {kind}": by_kind[kind] for kind in kinds if kind != "subset"},
        "accepted sums": sum(closed.accepted for closed in sums),
        "totals off by one digit": sum(1 for _ in totals_off_by_one(accounts, sums)),
    }


def order_controls(accounts: Sequence[Account], seeds: int) -> list[dict[str, Any]]:
    """Each tablet keeps its lines, in a random order. The editor's groups are left out."""

    def grouped(tablets: Iterable[Tablet]) -> dict[str, int]:
        by_kind = Counter(grouping.by for grouping in map(grouping_of, tablets) if grouping)
        return {
            f"tablets grouped by {by}": by_kind[by] for by in get_args(GroupedBy) if by != "labels"
        }

    tablets = [
        account.tablet
        for account in accounts
        if not (g := grouping_of(account.tablet)) or g.by != "labels"
    ]
    shuffled = [grouped(shuffle_lines(tablet, seed) for tablet in tablets) for seed in range(seeds)]
    return _against("with_lines_shuffled", grouped(tablets), shuffled)


def _against(
    title: str, real: Mapping[str, int], shuffled: Sequence[Mapping[str, int]]
) -> list[dict[str, Any]]:
    return [
        {
            title: name,
            "as_written": count,
            "shuffled_mean": round(mean(counts[name] for counts in shuffled), 2),
            "shuffled_most": max(counts[name] for counts in shuffled),
            "shuffles_with_any": sum(bool(counts[name]) for counts in shuffled),
        }
        for name, count in real.items()
    ]


def _discoveries(accounts: Sequence[Account], tablets: Sequence[Tablet]) -> dict[str, int]:
    sums, ratios, rates, *_ = arithmetic_of(accounts)
    pairs, sequences = search_signs(tablets)
    return {
        "accepted sums": sum(closed.accepted for closed in sums),
        "significant ratios": sum(ratio.q <= SIGNIFICANT for ratio in ratios),
        "supported rates": sum(rate.supported for rate in rates),
        "significant sign pairs": sum(pair.q <= SIGNIFICANT for pair in pairs),
        "pairs together in the line": sum(pair.q_within <= SIGNIFICANT for pair in pairs),
        "significant sequences": sum(sequence.q <= SIGNIFICANT for sequence in sequences),
        "marks of the commonest seal": _marks_of_a_seal(tablets, sequences),
        "carried totals": sum(1 for _ in carried_totals(accounts)),
        "carried runs": sum(1 for _ in carried_runs(accounts)),
        "totals off by one digit": sum(1 for _ in totals_off_by_one(accounts, sums)),
    }


def _marks_of_a_seal(tablets: Sequence[Tablet], sequences: Sequence[SignSequence]) -> int:
    """Among the signs and their sequences, which are what has been shuffled in `tablets`."""
    seals = seals_of(tablets)
    traits = traits_of([Account(tablet, ()) for tablet in tablets], Arithmetic(), sequences, seals)
    contrast = Contrast({tablet.id: Described.of(tablet, traits[tablet.id]) for tablet in tablets})
    bearing = (
        tablets_with
        for trait, tablets_with in contrast.tablets_with.items()
        if trait.startswith("seal ")
    )
    chosen = max(bearing, key=len, default=[])
    marks = contrast.of(chosen).search(lambda item: ids.label_of(item) == "Seal")
    return sum(mark.tested.is_found for mark in marks)


def halves_control(tablets: Sequence[Tablet], splits: int = 10) -> list[dict[str, Any]]:
    """Whether the pairs that are found in half of the tablets have a p under 0.05 in the rest."""
    again = []
    for split in range(splits):
        first, second = (
            Places(tablet for tablet in tablets if coin(tablet.id, toss=split) == side)
            for side in (True, False)
        )
        in_first = [pair[:2] for pair in co_occurrences(first) if pair.tested.is_found]
        again += [tested.p < SIGNIFICANT for tested in Windows.for_pairs(second).test(in_first)]
    return [{"splits": splits, "pairs_found_in_half": len(again), "seen_again": sum(again)}]


def planted_controls() -> list[dict[str, Any]]:
    """An error is recovered if its finding suggests the very notation that was miscopied."""
    accounts, generated = sample_accounts()
    sums, ratios, *_ = arithmetic_of(accounts)
    significant = {(ratio.of, ratio.per, ratio.value) for ratio in ratios if ratio.q <= SIGNIFICANT}
    rows = [_recovery("ratios", set(generated.ratios), significant)]
    totals = {amount.id for amount in amounts_of(accounts) if amount.entry.role == "summary"}
    for name, findings, in_total in (
        ("errors in ratios", broken_ratios(accounts, ratios), False),
        ("errors in totals", totals_off_by_one(accounts, sums), True),
    ):
        planted = {error for error in generated.errors.items() if (error[0] in totals) == in_total}
        rows.append(
            _recovery(
                name, planted, {(finding.about[0], finding.suggestion) for finding in findings}
            )
        )
    return rows


def _recovery(name: str, planted: set[Any], recovered: set[Any]) -> dict[str, Any]:
    return {
        "synthetic": name,
        "planted": len(planted),
        "recovered": len(planted & recovered),
        "false_alarms": len(recovered - planted),
    }
