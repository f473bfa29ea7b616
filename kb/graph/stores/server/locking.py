"""One job at a time on a server, and the constraints that this and the jobs rest on."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from neo4j.exceptions import ClientError

from kb.common.errors import BusyError
from kb.graph.migrations import OLD_CONSTRAINTS
from kb.graph.model import constraints
from kb.graph.stores.server.connection import Connection
from kb.graph.stores.server.failures import code_of

# Never committed: its unique id makes a second job wait, and a dead job's lock goes with it.
_TAKE_LOCK = "CREATE (:Build {id: 'a running job'})"
_WAIT_SECONDS = 3


@contextmanager
def held_lock(connection: Connection) -> Iterator[Callable[[], object]]:
    """Yields a function that fails if the lock went with its connection."""
    ensure_constraints(connection, ["Build"])
    with connection.session(write=True) as session:
        try:
            with session.begin_transaction(timeout=_WAIT_SECONDS) as probe:
                probe.run(_TAKE_LOCK).consume()
                probe.rollback()
        except ClientError as error:
            if code_of(error).startswith("Neo.ClientError.Transaction."):
                raise BusyError(connection.uri) from None
            raise
        lock = session.begin_transaction(timeout=0)
        try:
            lock.run(_TAKE_LOCK).consume()
            yield lambda: lock.run("RETURN 1").consume()
        finally:
            lock.close()


def ensure_constraints(connection: Connection, labels: Iterable[str]) -> None:
    held = {name for [name] in connection.read("SHOW CONSTRAINTS YIELD name")}
    statements = [statement for name, statement in constraints(labels).items() if name not in held]
    statements += [f"DROP CONSTRAINT {name} IF EXISTS" for name in OLD_CONSTRAINTS if name in held]
    if statements:
        with connection.session(write=True) as session:
            session.execute_write(
                lambda tx: [tx.run(statement).consume() for statement in statements]
            )
