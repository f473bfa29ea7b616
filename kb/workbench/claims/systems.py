"""`M376 is S`: a system or a measure for a sign, or for the tablets under a header."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from kb.accounts.account import Account, Amount, header_of
from kb.accounts.arithmetic import Arithmetic
from kb.labelling.combine import MOST_DOUBT
from kb.notes.assumptions import Assumption
from kb.notes.subjects import systems_of
from kb.queries.rendering import some
from kb.workbench.claims.verdict import Outcome, Tally, Verdict, Witness

# A rule may fail on this share of tablets, through slips and stray uses.
_SLIPS = 0.1

Established = Mapping[str, frozenset[str]]


def established(accounts: Sequence[Account], arithmetic: Arithmetic) -> Established:
    """By numeral, the systems that digits and arithmetic leave. A restoration is no evidence."""
    amounts = [each for account in accounts for each in account.amounts if each.in_account]
    by_digits = {a.id: frozenset(a.units) for a in amounts if a.units and not a.numeral.restored}
    restored = {s.id for s in arithmetic.sums if s.is_restored}
    left = dict(by_digits)
    for amount, systems, doubt, _, source in arithmetic.all_constraints():
        if doubt <= MOST_DOUBT and amount.id in left and source not in restored:
            left[amount.id] &= frozenset(systems)
    # Where pieces of arithmetic disagree, only the digits stand.
    return {key: systems or by_digits[key] for key, systems in left.items()}


def judge_system(claim: Assumption, accounts: Sequence[Account], known: Established) -> Verdict:
    claimed, (signs, is_header) = frozenset(systems_of(claim.system_or_measure)), claim.subject
    own: dict[str, list[Amount]] = defaultdict(list)
    others: dict[tuple[str, str | None], list[Amount]] = defaultdict(list)
    for account in accounts:
        header = header_of(account.tablet)
        for amount in (each for each in account.amounts if each.id in known):
            sign = header if is_header else amount.numeral.counts
            if signs.include(sign):
                own[account.id].append(amount)
            elif sign or is_header:
                others[account.id, sign].append(amount)

    def witnesses(groups: Iterable[list[Amount]], chance: float) -> Tally:
        found = []
        for amounts in groups:
            supporting = [each.id for each in amounts if known[each.id] <= claimed]
            against = [each.id for each in amounts if known[each.id].isdisjoint(claimed)]
            if supporting or against:
                found.append(Witness(supporting, against, not against, chance))
        return Tally(found)

    usual = witnesses(others.values(), 0)
    tally = witnesses(own.values(), (usual.holding + 1) / (len(usual.witnesses) + 2))
    outcome: Outcome = "undecided"
    if tally.fails_more_than(_SLIPS):
        outcome = "contradicted"
    elif tally.beats_chance() and tally.failing <= _SLIPS * len(tally.witnesses):
        outcome = "supported"
    more = ""
    if outcome == "contradicted":
        more = f"It fails on {tally.failing:,}, too many to be slips. "
    elif tally.failing > _SLIPS * len(tally.witnesses):
        more = f"It fails on {tally.failing:,}, so it is no clear rule. "
    elif tally.failing:
        more = f"It fails on {tally.failing:,}. "
    if silent := len(own) - len(tally.witnesses):
        more += f"On {some(silent, 'other tablet')} the numerals allow it but do not show it."
    return tally.verdict(claim, outcome, "where digits or arithmetic can tell", more)
