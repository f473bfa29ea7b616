"""The driver. Whatever fails inside a session comes out as a KbError."""

import logging
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import neo4j
from neo4j import exceptions

from kb.graph.stores.server.failures import WAIT_SECONDS, explained, is_collision
from kb.graph.stores.server.login import Login
from kb.graph.stores.server.waiting import within

_RETRY_SECONDS = 15
_RETRIES_AFTER_A_DELETION = 3

_Work = Callable[[neo4j.ManagedTransaction], list[list[Any]]]

# The driver logs each retry; without a handler those lines would reach the terminal.
logging.getLogger("neo4j").addHandler(logging.NullHandler())


class Connection:
    def __init__(self, login: Login) -> None:
        self.login, self.uri = login, str(login.address)
        self._driver = neo4j.GraphDatabase.driver(
            self.uri,
            auth=(login.user, login.password),
            max_transaction_retry_time=_RETRY_SECONDS,
            connection_timeout=WAIT_SECONDS,
            notifications_min_severity="OFF",
            telemetry_disabled=True,
        )
        self._reached = False

    @contextmanager
    def session(self, write: bool = False) -> Iterator[neo4j.Session]:
        if not self._reached:  # a wrong address should fail now, not after the retries
            self._reach()
        try:
            with self._driver.session(
                database=self.login.database,
                default_access_mode=neo4j.WRITE_ACCESS if write else neo4j.READ_ACCESS,
                bookmark_manager=self._driver.execute_query_bookmark_manager,
            ) as session:
                yield session
        except (exceptions.Neo4jError, exceptions.DriverError) as error:
            raise explained(error, self.login, was_reached=True) from None

    def read(self, cypher: str, parameters: Mapping[str, Any] | None = None) -> list[list[Any]]:
        with self.session() as session:
            return _values_from(session.execute_read, cypher, parameters)

    def write(self, cypher: str, parameters: Mapping[str, Any] | None = None) -> list[list[Any]]:
        """One transaction, tried again after a transient failure."""
        with self.session(write=True) as session:
            return _values_from(session.execute_write, cypher, parameters)

    def close(self) -> None:
        self._driver.close()

    def _reach(self) -> None:
        try:
            # The driver's own limits leave out the server's greeting.
            within(WAIT_SECONDS, self._driver.verify_connectivity)
        # A host name that does not resolve gives a ValueError, and silence a TimeoutError.
        except (exceptions.Neo4jError, exceptions.DriverError, ValueError, OSError) as error:
            raise explained(error, self.login, was_reached=False) from None
        self._reached = True


def _values_from(
    execute: Callable[[_Work], list[list[Any]]], cypher: str, parameters: Mapping[str, Any] | None
) -> list[list[Any]]:
    def work(transaction: neo4j.ManagedTransaction) -> list[list[Any]]:
        return transaction.run(cypher, dict(parameters or {})).values()

    # The driver gives up if a matched node, such as a note, is deleted by someone else meanwhile.
    for _ in range(_RETRIES_AFTER_A_DELETION):
        try:
            return execute(work)
        except exceptions.ClientError as error:
            if not is_collision(error):
                raise
    return execute(work)
