"""Sums, ratios and rates as rows."""

from collections.abc import Iterable, Mapping

from kb.analysis.accounts.arithmetic import Arithmetic
from kb.analysis.accounts.rates import Rate
from kb.analysis.accounts.ratios import AmountPair, Ratio
from kb.analysis.accounts.sums import Sum
from kb.analysis.labelling.combine import Label
from kb.analysis.numerals.systems import UNITS_PER_N01
from kb.graph.tables import Row, Tables, present
from kb.jobs.rows.rounding import brief, figures


def add_arithmetic(tables: Tables, arithmetic: Arithmetic, labels: Mapping[str, Label]) -> None:
    set_sums(tables, arithmetic.sums, labels)
    for closed in arithmetic.sums:
        for edge, members in (("TOTAL", closed.totals), ("TERM", closed.terms)):
            tables.edges_of("Sum", edge, "Numeral").extend(
                (closed.id, member.id, None) for member in members
            )
    for ratio in arithmetic.ratios:
        _add_ratio(tables, ratio)
    for rate in arithmetic.rates:
        _add_rate(tables, rate)


def set_sums(tables: Tables, sums: Iterable[Sum], labels: Mapping[str, Label]) -> None:
    """Each is written out in the system that its total's label favours."""
    for closed in sums:
        tables.set("Sum", closed.id, _sum_row(closed, labels.get(closed.total.id)))


def _sum_row(closed: Sum, label: Label | None) -> Row:
    p = label.p if label else {}  # a correction may have removed its total
    system = max(closed.systems, key=lambda system: p.get(system, 0))
    return {
        "tablet": closed.total.tablet,
        "kind": closed.kind,
        "systems": list(closed.systems),
        "total": closed.total.units[system] / UNITS_PER_N01,
        "equation": closed.equation(system),
        "chance": brief(closed.chance),
        "chance_alone": brief(closed.chance_alone),
        "accepted": closed.accepted,
        "skips": closed.skips,
        "restored": closed.is_restored or closed.as_corrected == "fits",
        "as_corrected": closed.as_corrected,
    }


def ratio_row(ratio: Ratio) -> Row:
    return figures(ratio.tested) | {
        "exact": str(ratio.value),
        "value": float(ratio.value),
        "measures": [f"{of} per {per}" for of, per in ratio.measures],
        "tablets": ratio.tested.seen,
        "tablets_tried": ratio.tested.tablets,
        "holds_on": list(ratio.holds_on) or None,
        "pairs": len(ratio.pairs),
        "distinct_pairs": ratio.distinct_pairs,
        "exceptions": len(ratio.exceptions),
        "strong": ratio.strong,
    }


def _add_ratio(tables: Tables, ratio: Ratio) -> None:
    tables.set("Ratio", ratio.id, ratio_row(ratio))
    tables.edges_of("Ratio", "OF", "Sign").append((ratio.id, ratio.of, None))
    tables.edges_of("Ratio", "PER", "Sign").append((ratio.id, ratio.per, None))
    seen = tables.edges_of("Ratio", "SEEN_IN", "Numeral")
    for number, pair in enumerate((*ratio.pairs, *ratio.exceptions)):
        for side, amount, system in zip(
            ("of", "per"), pair.amounts, _shown_in(ratio, pair), strict=True
        ):
            value = amount.units[system] / UNITS_PER_N01 if system else None
            edge = present(pair=number, side=side, holds=number < len(ratio.pairs), value=value)
            seen.append((ratio.id, amount.id, edge))


def _shown_in(ratio: Ratio, pair: AmountPair) -> tuple[str | None, str | None]:
    readable = (
        (of, per) for of, per in ratio.systems() if of in pair.of.units and per in pair.per.units
    )
    return next(iter(ratio.fitting(pair) or readable), (None, None))


def rate_row(rate: Rate) -> Row:
    return figures(rate.tested) | {
        "kind": rate.kind,
        "sign": rate.sign,
        "exact": str(rate.value),
        "value": float(rate.value),
        "tablets": rate.tested.seen,
        "tablets_tried": rate.tested.tablets,
        "supported": rate.supported,
    }


def _add_rate(tables: Tables, rate: Rate) -> None:
    tables.set("Rate", rate.id, rate_row(rate))
    sides = {
        "RATE_OF": {shown_at.volume.numeral.counts for shown_at in rate.places},
        "RATE_PER": {count.numeral.counts for shown_at in rate.places for count in shown_at.counts},
    }
    for edge, signs in sides.items():
        tables.edges_of("Rate", edge, "Sign").extend(
            (rate.id, sign, None) for sign in sorted(filter(None, signs))
        )
    shown = tables.edges_of("Rate", "SHOWN_BY", "Numeral")
    for place, shown_at in enumerate(rate.places):
        shown.append(
            (
                rate.id,
                shown_at.volume.id,
                {"place": place, "side": "volume", "equation": shown_at.equation},
            )
        )
        shown += (
            (rate.id, count.id, {"place": place, "side": "count"}) for count in shown_at.counts
        )
