"""The rows of what amounts count and whose they are."""

from collections.abc import Iterable, Mapping

from kb.analysis.goods.carrying import Goods
from kb.analysis.goods.functions import SignFunction
from kb.analysis.goods.holders import Holder
from kb.analysis.goods.reading import TabletGoods
from kb.common.thresholds import DECIDED
from kb.graph.tables import Row, Tables
from kb.jobs.rows.rounding import doubted
from loaders.records import Tablet


def set_goods(
    tables: Tables, tablets: Mapping[str, Tablet], read: Mapping[str, TabletGoods]
) -> None:
    """In place of whatever the rows of the tablets that are `read` said before."""
    for key, of_tablet in read.items():
        for entry in tablets[key].entries:
            tables.set("Entry", entry.id, holder_row(entry.id, of_tablet.holders.get(entry.id)))
            is_total = {"is_total": entry.id in of_tablet.totals}
            for numeral in entry.numerals:
                tables.set(
                    "Numeral", numeral.id, goods_row(of_tablet.goods.get(numeral.id)) | is_total
                )


def goods_row(goods: Goods | None) -> Row:
    if goods is None:
        return dict.fromkeys(("goods", "goods_confidence", "goods_basis", "goods_source"))
    return {
        "goods": goods.sign,
        "goods_confidence": _rounded(goods.confidence) if goods.source else 1.0,
        "goods_basis": goods.basis,
        "goods_source": goods.source and goods.source.entry,
    }


def holder_row(entry: str, holder: Holder | None) -> Row:
    if holder is None:
        return dict.fromkeys(("holder", "holder_confidence", "holder_source"))
    return {
        "holder": holder.signs,
        "holder_confidence": _rounded(holder.confidence),
        "holder_source": holder.entry if holder.entry != entry else None,
    }


def _rounded(confidence: float) -> float:
    """Never up to being decided."""
    rounded = doubted(confidence)
    return doubted(DECIDED - 1e-4) if confidence < DECIDED <= rounded else rounded


def add_amounts_of_goods(tables: Tables) -> None:
    """Last, since notes can take these away, and a store that is being prepared only adds."""
    tables.edges_of("Numeral", "AMOUNT_OF", "Sign").extend(
        (key, row["goods"], None)
        for key, row in tables.nodes["Numeral"].items()
        if row.get("goods_confidence", 0) >= DECIDED and tables.has("Sign", row["goods"])
    )


def add_functions(tables: Tables, functions: Mapping[str, SignFunction]) -> None:
    for sign in list(tables.nodes["Sign"]):
        function = functions.get(sign) or SignFunction({}, {}, {}, {})
        lines = {
            f"{use}_lines": list(by_tablet.values()) or None
            for use, by_tablet in function._asdict().items()
        }
        tables.set("Sign", sign, lines | {"function": function.function, "function_assumed": False})


def set_assumed_functions(tables: Tables, assumed: Iterable[tuple[str, str]]) -> None:
    for sign, function in assumed:
        if tables.has("Sign", sign):
            tables.set("Sign", sign, {"function": function, "function_assumed": True})
