"""The first graph in a database: nothing to compare, so it is sent while the job still labels."""

from collections import defaultdict

from kb.graph.stores.background import BackgroundWriter
from kb.graph.stores.digests import digest
from kb.graph.stores.server.transaction import Transaction
from kb.graph.tables import Row, Tables, batches

_AT_ONCE = 30_000


class Filling(BackgroundWriter):
    def __init__(self, transaction: Transaction) -> None:
        super().__init__()
        self._transaction = transaction
        self._sent = Tables()
        self._elements: dict[str, dict[str, str]] = defaultdict(dict)

    def _write(self, new: Tables) -> None:
        for label, rows in new.nodes.items():
            if label != "Build":
                self._write_nodes(label, rows)
        for kind, edges in new.edges.items():
            for batch in batches(edges, _AT_ONCE):
                if self.is_abandoned:
                    return
                self._transaction.link_new_nodes(kind, batch, self._elements)

    def _write_nodes(self, label: str, rows: dict[str, Row]) -> None:
        sent, elements = self._sent.nodes[label], self._elements[label]
        changes = [
            [elements[key], _difference(sent[key], row)] for key, row in rows.items() if key in sent
        ]
        for some in batches(changes, _AT_ONCE):
            self._transaction.for_each(
                some, "MATCH (n) WHERE elementId(n) = row[0] SET n += row[1]"
            )
        for batch in batches([row for key, row in rows.items() if key not in sent], _AT_ONCE):
            elements.update(self._transaction.create_nodes(label, batch))
        sent.update(rows)


def _difference(old: Row, new: Row) -> Row:
    changed = {name: value for name, value in new.items() if old.get(name) is not value}
    return dict.fromkeys(old.keys() - new.keys()) | changed | {"_kb": digest(new)}
