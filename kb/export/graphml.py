"""The graph as GraphML, for Gephi, Cytoscape and the like.

It is written as text, since a tree of its million elements takes a gigabyte and most of the time.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from xml.sax.saxutils import escape

from kb.graph.model.appearance import APPEARANCE
from kb.graph.model.declaration import is_public
from kb.graph.tables import Row, Tables
from kb.queries.rendering import cell, fit_for_xml

# A column has one type, and under these names other nodes have numbers.
_RENAMED = {("Feature", "value"): "feature_value", ("Note", "line"): "note_line"}
_TYPES = {str: "string", int: "long", float: "double", bool: "boolean"}
_NAMESPACE = "http://graphml.graphdrawing.org/xmlns"
_OPENING = (
    "<?xml version='1.0' encoding='utf-8'?>\n"
    f'<graphml xmlns="{_NAMESPACE}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" '
    f'xsi:schemaLocation="{_NAMESPACE} {_NAMESPACE}/1.0/graphml.xsd" '
    'xmlns:kb="urn:proto-elamite-kb">'
)
_IN_QUOTES = {'"': "&quot;", "\n": "&#10;", "\r": "&#13;", "\t": "&#09;"}


class _Columns:
    """GraphML declares each name and type once, as a key that its values then refer to."""

    def __init__(self) -> None:
        self._keys: dict[tuple[str, str, type], int] = {}

    def data(self, owner: str, row: Row) -> str:
        """The values of a graph, node or edge."""
        elements = []
        for name, given in row.items():
            if given is None or not is_public(name):
                continue
            value = cell(given)
            key = self._keys.setdefault((owner, name, type(value)), len(self._keys))
            text = escape(value) if isinstance(value, str) else value
            ending = " />" if text == "" else f">{text}</data>"
            elements.append(f'<data key="d{key}"{ending}')
        return "".join(elements)

    def declarations(self) -> Iterator[str]:
        for (owner, name, kind), key in reversed(self._keys.items()):
            yield f'<key id="d{key}" for="{owner}" attr.name="{name}" attr.type="{_TYPES[kind]}" />'


def write(tables: Tables, about: Mapping[str, str], path: Path) -> None:
    columns = _Columns()
    of_the_graph = columns.data("graph", dict(about))
    elements = [*_nodes(tables, columns), *_edges(tables, columns), of_the_graph]
    with path.open("w", encoding="utf-8", newline="") as file:
        file.writelines([_OPENING, *columns.declarations(), '<graph edgedefault="directed">'])
        file.writelines(map(fit_for_xml, elements))
        file.write("</graph></graphml>")


def _nodes(tables: Tables, columns: _Columns) -> Iterator[str]:
    for label, rows in tables.nodes.items():
        for key, row in rows.items():
            named = {_RENAMED.get((label, name), name): value for name, value in row.items()}
            # Gephi takes `label` as the caption and drops its column, but a later `nodelabel` wins.
            caption = row.get(APPEARANCE[label].caption) or key
            named |= {"labels": label, "line_label": row.get("label"), "nodelabel": caption}
            yield f'<node id="{escape(key, _IN_QUOTES)}">{columns.data("node", named)}</node>'


def _edges(tables: Tables, columns: _Columns) -> Iterator[str]:
    """In the order of the nodes that they start from."""
    leaving: dict[str, dict[str, list[tuple[int, Row]]]] = defaultdict(lambda: defaultdict(list))
    typed = ((kind.type, *edge) for kind, edges in tables.edges.items() for edge in edges)
    for number, (edge_type, start, end, properties) in enumerate(typed):
        leaving[start][end].append((number, {"type": edge_type, **(properties or {})}))
    quoted = {key: escape(key, _IN_QUOTES) for rows in tables.nodes.values() for key in rows}
    between = Counter[frozenset[str]]()
    for start, source in quoted.items():
        for end, edges in leaving[start].items():
            ends = frozenset((start, end))
            for number, row in edges:
                attributes = f'source="{source}" target="{quoted[end]}" id="{number}"'
                between[ends] += 1
                # Gephi merges edges that have the same ends, unless their `label`s differ.
                if between[ends] > 1:
                    attributes += f' kb:label="parallel {between[ends]}"'
                yield f"<edge {attributes}>{columns.data('edge', row)}</edge>"
