"""The driver, with its failures put into users' terms."""

import logging
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any
from urllib.parse import unquote, urlsplit

import neo4j
from neo4j import exceptions

from kb.errors import KbError, QueryError
from kb.graph.server import encryption, local

_SCHEMES = ("bolt", "bolt+s", "bolt+ssc", "neo4j", "neo4j+s", "neo4j+ssc")
_CONNECT_SECONDS = 10
_RETRY_SECONDS = 15
_RETRIES_AFTER_A_DELETION = 3

_Work = Callable[[neo4j.ManagedTransaction], list[list[Any]]]

# The driver logs each retry; without a handler those lines would reach the terminal.
logging.getLogger("neo4j").addHandler(logging.NullHandler())


class Connection:
    def __init__(self, address: str) -> None:
        try:
            parts = urlsplit(address)
            port = parts.port or 7687
        except ValueError:
            raise KbError("That is not a Neo4j address. Write it as bolt://host:7687.") from None
        if parts.scheme not in _SCHEMES or not parts.hostname:
            raise KbError("--db takes a folder, or an address such as bolt://localhost:7687.")
        host = f"[{parts.hostname}]" if ":" in parts.hostname else parts.hostname
        self.uri = f"{parts.scheme}://{host}:{port}"
        self.database = os.environ.get("NEO4J_DATABASE") or None
        self.auth = (
            unquote(parts.username or "") or os.environ.get("NEO4J_USERNAME") or "neo4j",
            unquote(parts.password or "")
            or os.environ.get("NEO4J_PASSWORD")
            or local.password_for(parts.hostname, port)
            or "",
        )
        self._driver = neo4j.GraphDatabase.driver(
            self.uri,
            auth=self.auth,
            connection_timeout=_CONNECT_SECONDS,
            max_transaction_retry_time=_RETRY_SECONDS,
            notifications_min_severity="OFF",
            telemetry_disabled=True,
        )
        self._reached = False

    @contextmanager
    def session(self, write: bool = False) -> Iterator[neo4j.Session]:
        mode = neo4j.WRITE_ACCESS if write else neo4j.READ_ACCESS
        try:
            if not self._reached:  # a wrong address should fail now, not after the retries
                self._reach()
            with self._driver.session(
                database=self.database,
                default_access_mode=mode,
                bookmark_manager=self._driver.execute_query_bookmark_manager,
            ) as session:
                yield session
        except (exceptions.Neo4jError, exceptions.DriverError) as error:
            raise self._explained(error) from None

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
            self._driver.verify_connectivity()
        except (ValueError, OSError) as error:  # a host name that does not resolve
            raise exceptions.ServiceUnavailable from error
        self._reached = True

    def _explained(self, error: Exception) -> KbError:
        code = getattr(error, "code", None) or ""
        if code.startswith("Neo.ClientError.Security.") and "Forbidden" not in code:
            return KbError(
                f"Neo4j at {self.uri} refused the login. Set NEO4J_USERNAME and NEO4J_PASSWORD."
            )
        if code.endswith("DatabaseNotFound"):
            return KbError(f"{self.uri} has no database '{self.database}'. Check NEO4J_DATABASE.")
        if not code or code.endswith(("DatabaseUnavailable", "Transaction.Terminated")):
            return KbError(f"Cannot reach Neo4j at {self.uri}. {self._why_unreachable(error)}")
        if code.endswith("AccessMode"):
            return QueryError("Queries are read-only. To change the graph, use `kb query --write`.")
        reason = (getattr(error, "message", None) or code).splitlines()[0]
        if len(reason) > 300:  # a long list of expected tokens; the position comes last
            reason = f"{reason[:160]} ... {reason[-60:]}"
        if code.endswith("ParameterMissing"):
            return QueryError(f"{reason}. Pass each with -p name=value.")
        if code.startswith("Neo.ClientError.Statement."):
            return QueryError(
                f"{reason.rstrip('.')}. Mend the query; `kb schema` lists what the graph holds."
            )
        return QueryError(f"Neo4j failed: {reason}")

    def _why_unreachable(self, error: Exception) -> str:
        if self._reached:
            return (
                "See that it is running, and try again; a job that was cut off is mended by "
                "running it again."
            )
        if "looks like HTTP" in str(error):
            return "That port serves web pages. Give the Bolt port, which is usually 7687."
        return encryption.mismatch(self.uri) or (
            "See that it is running, and check the address, or start one with `kb neo4j start` "
            "or `docker compose up`."
        )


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
            if error.code != "Neo.ClientError.Statement.EntityNotFound":
                raise
    return execute(work)
