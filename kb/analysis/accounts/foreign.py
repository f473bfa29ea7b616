"""What must a digit of no system be worth, if a sum or a strong ratio holds?

Here the total exceeds the other entry by a fifth, so that is what N99 would be:

>>> from kb.analysis.examples import account
>>> invented = account("M700 , 1(N99)", "M700 , 2(N39B)", "@reverse", "M700 , 3(N39B)")
>>> [finding] = digit_values([invented], ratios=[])
>>> print(finding.message.partition(". ")[0])
If X000001:5:num is the total of 2 entries, N99 is worth 0.2 in C
"""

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
        unread = (amount for amount in account.amounts if not amount.units)
        if any(foreign_digits(amount.numeral.digits) for amount in unread):
            yield from _from_sums(account)
            yield from _from_ratios(account, strong)


def _from_sums(account: Account) -> Iterator[Finding]:
    if not account.is_whole:
        return
    totals = [amount for amount in account.amounts if amount.entry.role == "summary"]
    entries = [amount for amount in account.amounts if amount.entry.role == "entry"]
    for total in totals:
        alike = [entry for entry in entries if entry.numeral.counts == total.numeral.counts]
        # One total is of everything, and each of several is of its own object.
        if len(totals) > 1 and not total.numeral.counts:
            continue
        terms = entries if len(totals) == 1 else alike
        if len(terms) > 1:
            equations = {
                key: [(Fraction(-1), total, key), *((Fraction(1), term, key) for term in terms)]
                for key in SYSTEM_IDS
            }
            size = some(len(terms), "entry", "entries")
            yield from _findings(equations, f"{total.id} is the total of {size}")


def _from_ratios(account: Account, ratios: Sequence[Ratio]) -> Iterator[Finding]:
    neighbours = [
        (first, second)
        for first, second, is_alone in partners(account)
        if is_alone and not (first.numeral.restored or second.numeral.restored)
    ]
    for ratio in ratios:
        if ratio.only_tablet not in (None, account.id):
            continue
        for of, per in (*neighbours, *(pair[::-1] for pair in neighbours)):
            if (of.numeral.counts, per.numeral.counts) == (ratio.of, ratio.per):
                claim = f"{ratio.of} is {ratio.value} times {ratio.per} here as elsewhere"
                yield from _findings(_equations_of_ratio(ratio, of, per), claim)


def _equations_of_ratio(ratio: Ratio, of: Amount, per: Amount) -> dict[str, list[Term]]:
    equations = {}
    for of_system, per_system in ratio.systems():
        terms = [(Fraction(-1), of, of_system), (ratio.value, per, per_system)]
        if _solve(terms):
            equations[per_system if of.units else of_system] = terms
    return equations


def _findings(equations: Mapping[str, list[Term]], claim: str) -> Iterator[Finding]:
    """`equations` are by the system that the digit would belong to."""
    solutions = {system: solved for system, terms in equations.items() if (solved := _solve(terms))}
    if not solutions:
        return
    by_value: dict[Fraction, list[str]] = {}
    for system, (_, value) in solutions.items():
        by_value.setdefault(value, []).append(system)
    system, (digit, _) = next(iter(solutions.items()))
    worth = ", or ".join(f"{exact(value)} in {either(keys)}" for value, keys in by_value.items())
    amounts = [amount for _, amount, _ in equations[system]]
    amounts.sort(key=lambda amount: bool(amount.units))  # the one with the digit comes first
    message = f"If {claim}, {digit} is worth {worth}. One place is no proof: check its other uses."
    yield Finding("digit-value", tuple(amount.id for amount in amounts), message, 0.5)


def _solve(terms: list[Term]) -> tuple[str, Fraction] | None:
    """The one foreign digit, and the positive value at which the terms add up to zero."""
    known, times, names = Fraction(), Fraction(), set()
    for factor, amount, system in terms:
        digits = amount.numeral.digits
        foreign = set(foreign_digits(digits))
        rest = read(tuple(digit for digit in digits if digit.name not in foreign)).units.get(system)
        if rest is None or amount.numeral.damage != "none" or amount.numeral.modifier:
            return None
        known += factor * rest / UNITS_PER_N01
        times += factor * sum(digit.times for digit in digits if digit.name in foreign)
        names |= foreign
    if len(names) != 1 or known * times >= 0:
        return None
    value = -known / times
    # Every known digit is a whole number, or one part of a whole.
    return (names.pop(), value) if 1 in value.as_integer_ratio() else None
