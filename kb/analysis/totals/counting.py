"""What does a total add, where some of its entries are lost?

Each amount counts once. So the total adds only what the surviving entries leave of it:

>>> from kb.analysis.totals.terms import Guess, Term, Value
>>> def sheep(numeral, units):
...     return Term(numeral, (Value("count", units, 1),), (Guess("M720", 1),))
>>> counted = with_lost_entries([sheep("entry", 4)], [sheep("total", 10)], is_a_total_lost=False)
>>> [(term.numeral, term.value.units) for term in counted]
[('entry', 4), ('total', 6)]

Where it is unclear whether a total takes an entry in, it is taken to. To leave an amount out is
safer than to count it twice.
"""

from collections.abc import Sequence

from kb.analysis.totals.terms import Term, Value
from kb.common.thresholds import DECIDED


def with_lost_entries(
    entries: Sequence[Term], totals: Sequence[Term], is_a_total_lost: bool
) -> list[Term]:
    """The smallest total speaks first, since a larger one may take it in."""
    counted = list(entries)
    for total in sorted(totals, key=lambda total: total.value.units):
        others = [other for other in totals if other is not total and _may_share_unit(other, total)]
        under = [term for term in counted if _may_include(total, term, others, is_a_total_lost)]
        # A total that is sure of its goods knows more than entries that are not.
        doubtful = [term for term in under if total.is_decided and not term.is_decided]
        rest = _less(total, [term for term in under if not total.is_decided or term.is_decided])
        if rest.value.units:
            replaced = _replaced_by(rest, doubtful)
            counted = [term for term in counted if term.numeral not in replaced] + [rest]
    return counted


def _may_include(total: Term, term: Term, others: Sequence[Term], is_a_total_lost: bool) -> bool:
    """A total may name a wider class than its lines, unless those can have a total of their own."""
    goods = term.decided_goods
    if goods is None or total.decided_goods in (goods, None):
        return True
    if len(others) > 1 and total.value.units == sum(other.value.units for other in others):
        return True  # it is a grand total
    return not (is_a_total_lost or any(other.decided_goods in (goods, None) for other in others))


def _may_share_unit(term: Term, total: Term) -> bool:
    return _chance_of(total.value.unit, term) > 1 - DECIDED


def _chance_of(unit: str, term: Term) -> float:
    return sum(value.probability for value in term.values if value.unit == unit)


def _units_in(unit: str, term: Term) -> int:
    return next((value.units for value in term.values if value.unit == unit), 0)


def _less(total: Term, terms: Sequence[Term]) -> Term:
    """In each of its readings. If the total is misread, so are the entries that share its unit."""

    def rest_of(value: Value) -> Value:
        taken = sum(
            _units_in(value.unit, term)
            for term in terms
            if _chance_of(value.unit, term) > 1 - DECIDED or _may_share_unit(term, total)
        )
        units = max(0, value.units - taken)
        return value._replace(units=units, untested_units=min(units, value.untested_units))

    is_noted = total.is_noted or any(term.is_noted for term in terms)
    return total._replace(
        values=tuple(map(rest_of, total.values)),
        holder=None,
        is_certain=total.is_certain and not is_noted,
        is_noted=is_noted,
        is_total=True,
    )


def _replaced_by(rest: Term, doubtful: Sequence[Term]) -> set[str]:
    """As many of the doubtful entries as it can stand for, the likeliest of its goods first."""
    unit, units = rest.value.unit, rest.value.units
    fitting = [term for term in doubtful if term.value.unit == unit and term.value.units <= units]
    fitting.sort(key=lambda term: -dict(term.goods).get(rest.goods[0].signs, 0))
    replaced, covered = set(), 0
    for term in fitting:
        if covered >= units:
            break
        replaced.add(term.numeral)
        covered += term.value.units
    return replaced
