"""Data for the histograms and networks, which charts.js draws."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from kb.analysis.names import ids
from kb.common.thresholds import SIGNIFICANT
from kb.graph.model.appearance import APPEARANCE
from kb.graph.results import Node, Relationship
from kb.graph.tables import Row
from kb.queries.record import Record
from kb.views.sign import Amount, Neighbour
from kb.web.glyphs import Glyphs
from kb.web.links import address_of
from kb.web.site import site

MOST_NODES = 300
_MOST_WITH_DRAWINGS = 60  # more would cover the edges
_UNJOINED = 3  # how far apart, in edges, nodes are drawn that no path joins
_BIN_EDGES = (0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 5000, math.inf)


class Histogram(Record, frozen=True):
    measure: str
    bins: list[str]
    certain: list[int]
    inferred: list[int]


def histograms(amounts: Sequence[Amount]) -> list[Histogram]:
    """One for counts and one for volumes, which must never share an axis."""
    lows = (0, *_BIN_EDGES)
    labels = [f"{low:g}\u2013{high:g}" for low, high in zip(lows, _BIN_EDGES[:-1], strict=False)]
    labels.append(f"{_BIN_EDGES[-2]:g}+")
    by_measure = []
    for measure, _ in Counter(amount.measure for amount in amounts).most_common():
        counts = Counter(
            (sum(amount.value >= edge for edge in _BIN_EDGES), amount.certain)
            for amount in amounts
            if amount.measure == measure
        )
        bins = range(min(counts)[0], max(counts)[0] + 1)
        certain, inferred = ([counts[size, way] for size in bins] for way in (True, False))
        by_measure.append(Histogram(measure, [labels[size] for size in bins], certain, inferred))
    return by_measure


def histogram_rows(by_measure: Sequence[Histogram]) -> list[Row]:
    return [
        {"measure": histogram.measure, "amounts": name, "certain": certain, "inferred": inferred}
        for histogram in by_measure
        for name, certain, inferred in zip(
            histogram.bins, histogram.certain, histogram.inferred, strict=True
        )
    ]


def neighbourhood(sign: str, neighbours: Sequence[Neighbour], glyphs: Glyphs) -> Row:
    """What stands before a sign on its left, and what follows on its right.

    The drawings are inside it, so that a downloaded figure has them too.
    """
    nodes, edges = [_drawn(sign, sign, 0, 0, glyphs) | {"href": None}], []
    for side, direction in (("before", -1), ("after", 1)):
        on_side = [neighbour for neighbour in neighbours if neighbour.side == side]
        for index, neighbour in enumerate(on_side):
            y, key = 70 * (index - (len(on_side) - 1) / 2), f"{side} {neighbour.sign}"
            node = _drawn(key, neighbour.sign, direction * (260 - abs(y) / 3), y, glyphs)
            nodes.append(node | {"name": f"{neighbour.sign} ({neighbour.tablets})"})
            source, target = (key, sign) if side == "before" else (sign, key)
            edges.append({"source": source, "target": target, "isSure": neighbour.q <= SIGNIFICANT})
    return {"nodes": nodes, "edges": edges, "focus": sign}


def _drawn(key: str, sign: str, x: float, y: float, glyphs: Glyphs) -> Row:
    node = _with_drawing(_node(key, "Sign", sign), glyphs) | {"x": round(x), "y": round(y)}
    return node | {"href": site().at(f"{address_of(sign)}#neighbourhood")}


def drawing_of(rows: Iterable[Row], glyphs: Glyphs) -> Row | None:
    """The nodes and relationships in a result, or None if it has none."""
    nodes: dict[str, Row] = {}
    edges: dict[str, Row] = {}
    for element in _graph_values(list(rows)):
        if isinstance(element, Node):
            name = element["properties"].get("id")
            key, label = str(name or element), next(iter(element["labels"]), "")
            nodes[key] = _node(key, label, name)
        else:
            edge = {
                "source": str(element["start"]),
                "target": str(element["end"]),
                "name": element["type"],
            }
            if element["start"] is not None and element["end"] is not None:
                edges[str(element)] = edge
                for end in (edge["source"], edge["target"]):
                    nodes.setdefault(end, _node(end, ids.label_of(end) or "", end))
    shown = dict(list(nodes.items())[:MOST_NODES])
    if len(shown) <= _MOST_WITH_DRAWINGS:
        shown = {key: _with_drawing(node, glyphs) for key, node in shown.items()}
    links = [edge for edge in edges.values() if edge["source"] in shown and edge["target"] in shown]
    return {"nodes": _placed(shown, links), "edges": links, "all": len(nodes)} if nodes else None


def _placed(nodes: Mapping[str, Row], edges: Sequence[Row]) -> list[Row]:
    """Laid out here, so that an address always gives the same figure. Edges get room for a name."""
    import networkx as nx

    graph: nx.Graph[str] = nx.Graph()
    graph.add_nodes_from(nodes)
    graph.add_edges_from((edge["source"], edge["target"]) for edge in edges)
    steps = dict(nx.shortest_path_length(graph))
    apart = {start: {end: steps[start].get(end, _UNJOINED) for end in graph} for start in graph}
    places = nx.kamada_kawai_layout(graph, dist=apart)
    # In about pixels, since ECharts snaps lines to whole units. A figure is wider than it is tall.
    return [
        nodes[key] | {"x": round(340 * x), "y": round(190 * y)} for key, (x, y) in places.items()
    ]


def _node(key: str, kind: str, name: object) -> Row:
    colour = APPEARANCE.get(kind, APPEARANCE["Build"]).colour
    return {
        "id": key,
        "colour": colour,
        "name": str(name or kind),
        "href": site().at(address_of(name)),
    }


def _with_drawing(node: Row, glyphs: Glyphs) -> Row:
    image = glyphs.data_address(node["name"]) if ids.label_of(node["name"]) == "Sign" else None
    return node | {"image": image} if image else node


def _graph_values(value: Any) -> Iterator[Node | Relationship]:
    if isinstance(value, Node | Relationship):
        yield value
    elif isinstance(value, list | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _graph_values(item)
