"""What a digit of no system must be worth, if a sum or a strong ratio holds."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from kb.analysis.accounts.account import Account, Amount
from kb.analysis.accounts.findings import Finding
from kb.analysis.accounts.pairing import partners
from kb.analysis.accounts.ratios import Ratio
from kb.analysis.numerals.readings import exact, foreign_digits, read
from kb.analysis.numerals.systems import SYSTEM_IDS, UNITS_PER_N01, either
from loaders.wording import some

Term = tuple[Fraction, Amount, str]  # a factor, times an amount, in a system


def digit_values(accounts: Sequence[Account], ratios: Sequence[Ratio]) -> Iterator[Finding]:
    strong = [ratio for ratio in ratios if ratio.strong]
    for account in accounts:
        if any(not each.units and foreign_digits(each.numeral.digits) for each in account.amounts):
            yield from _from_sums(account)
            yield from _from_ratios(account, strong)


def _from_sums(account: Account) -> Iterator[Finding]:
    if not account.is_whole:
        return
    totals = [each for each in account.amounts if each.entry.role == "summary"]
    entries = [each for each in account.amounts if each.entry.role == "entry"]
    for total in totals:
        alike = [each for each in entries if each.numeral.counts == total.numeral.counts]
        terms = entries if len(totals) == 1 else alike if total.numeral.counts else []
        if len(terms) > 1:
            equations = {
                key: [(Fraction(-1), total, key), *((Fraction(1), each, key) for each in terms)]
                for key in SYSTEM_IDS
            }
            size = some(len(terms), "entry", "entries")
            yield from _findings(equations, f"{total.id} is the total of {size}")


def _from_ratios(account: Account, ratios: Sequence[Ratio]) -> Iterator[Finding]:
    neighbours = [
        (a, b)
        for a, b, is_alone in partners(account)
        if is_alone and not (a.numeral.restored or b.numeral.restored)
    ]
    for ratio in ratios:
        if ratio.only_tablet not in (None, account.id):
            continue
        for of, per in (*neighbours, *(pair[::-1] for pair in neighbours)):
            if (of.numeral.counts, per.numeral.counts) == (ratio.of, ratio.per):
                equations = {
                    per_system if of.units else of_system: terms
                    for of_system, per_system in ratio.systems()
                    if _solve(
                        terms := [(Fraction(-1), of, of_system), (ratio.value, per, per_system)]
                    )
                }
                claim = f"{ratio.of} is {ratio.value} times {ratio.per} here as elsewhere"
                yield from _findings(equations, claim)


def _findings(equations: Mapping[str, list[Term]], claim: str) -> Iterator[Finding]:
    """`equations` are by the system that the digit would belong to."""
    solutions = {system: found for system, terms in equations.items() if (found := _solve(terms))}
    if not solutions:
        return
    by_value: dict[Fraction, list[str]] = {}
    for system, (_, value) in solutions.items():
        by_value.setdefault(value, []).append(system)
    system, (digit, _) = next(iter(solutions.items()))
    worth = ", or ".join(f"{exact(value)} in {either(keys)}" for value, keys in by_value.items())
    amounts = sorted((amount for _, amount, _ in equations[system]), key=lambda a: bool(a.units))
    message = f"If {claim}, {digit} is worth {worth}. One place is no proof: check its other uses."
    yield Finding("digit-value", tuple(each.id for each in amounts), message, 0.5)


def _solve(terms: list[Term]) -> tuple[str, Fraction] | None:
    """The one foreign digit, and the positive value at which the terms add up to zero."""
    known, times, names = Fraction(), Fraction(), set()
    for factor, amount, system in terms:
        digits = amount.numeral.digits
        foreign = set(foreign_digits(digits))
        rest = read(tuple(each for each in digits if each.name not in foreign)).units.get(system)
        if rest is None or amount.numeral.damage != "none" or amount.numeral.modifier:
            return None
        known += factor * rest / UNITS_PER_N01
        times += factor * sum(each.times for each in digits if each.name in foreign)
        names |= foreign
    if len(names) != 1 or known * times >= 0:
        return None
    value = -known / times
    # Every known digit is a whole number, or one part of a whole.
    return (names.pop(), value) if 1 in value.as_integer_ratio() else None
