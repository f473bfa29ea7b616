"""The driver's and the server's failures, in users' terms."""

import socket
import ssl
from urllib.parse import urlsplit

from neo4j import exceptions

from kb.common.errors import KbError, QueryError
from kb.graph.stores.server.login import Login

WAIT_SECONDS = 10
READ_ONLY = "Queries are read-only. To change the graph, use `kb query --write`."
_MENDED = "A job that was cut off is mended by running it again."
_ENDED = f"ended the transaction, at an administrator's word or to shut down. {_MENDED}"
_AURA_SLEEPS = (
    "Aura pauses an instance that is idle, so resume it in Aura's console. It also deletes a free "
    "instance that stays idle, with your notes in it, so back them up with `kb note export`."
)
# By the last part of Neo4j's code.
_CAUSES = {
    "CredentialsExpired": "wants a new password: this one has expired. Set one in Neo4j Browser.",
    "AuthenticationRateLimit": "has locked this user out after too many failed logins. Wait some "
    "seconds, and check the password before you try again.",
    "Terminated": _ENDED,
    "LockClientStopped": _ENDED,
    "DatabaseUnavailable": f"has the database stopped, or is still starting. {_MENDED}",
}

_TLS_WAIT_SECONDS = 3


def code_of(error: Exception) -> str:
    return getattr(error, "code", None) or ""


def is_about_memory(error: Exception) -> bool:
    return "Memory" in code_of(error)


def is_collision(error: Exception) -> bool:
    """With someone else's write, such as the removal of a note. A new try may pass."""
    return code_of(error).endswith(("DeadlockDetected", "EntityNotFound", "Outdated"))


def explained(error: Exception, login: Login, was_reached: bool) -> KbError:
    if not (code := code_of(error)):
        return _of_the_driver(error, login, was_reached)
    kind, server = code.rpartition(".")[2], f"Neo4j at {login.address}"
    reason = (getattr(error, "message", None) or code).splitlines()[0]
    if len(reason) > 300:  # a long list of expected tokens; the position comes last
        reason = f"{reason[:160]} ... {reason[-60:]}"
    reason = reason.rstrip(".")
    if kind in _CAUSES:
        return KbError(f"{server} {_CAUSES[kind]}")
    if kind == "Unauthorized":
        return KbError(f"{server} refused the login. {login.why_refused()}")
    if kind == "DatabaseNotFound":
        if login.database and login.database.lower() in reason.lower():
            return KbError(f"{server} has no database '{login.database}'. Check NEO4J_DATABASE.")
        return QueryError(f"{reason}. Check the name after USE; SHOW DATABASES lists them.")
    if kind == "AccessMode":
        return QueryError(READ_ONLY)
    if kind == "ParameterMissing":
        return QueryError(f"{reason}. Pass each with -p name=value.")
    if is_about_memory(error):
        return QueryError(
            f"{server} ran out of memory. Ask for less, or raise server.memory.heap.max_size."
        )
    if code.startswith("Neo.ClientError.Statement."):
        return QueryError(f"{reason}. Mend the query; `kb schema` lists what the graph holds.")
    return QueryError(f"Neo4j failed: {reason}.")


def _of_the_driver(error: Exception, login: Login, was_reached: bool) -> KbError:
    if isinstance(error, exceptions.BrokenRecordError):
        return QueryError(
            f"Python cannot hold a value in the answer: {error.__cause__}. "
            "Return it as text, with toString()."
        )
    # It cannot take the driver's settings, or shares no protocol with it.
    if isinstance(error, exceptions.ConfigurationError) and not was_reached:
        return KbError(f"Neo4j at {login.address} is older than 5.7. Upgrade it to 5.26.")
    cure = f"See that it is running, and try again. {_MENDED}"
    if login.address.is_aura:
        cure = _AURA_SLEEPS
    elif not was_reached:
        cure = _why_unreachable(error, str(login.address))
    return KbError(f"Cannot reach Neo4j at {login.address}. {cure}")


def _why_unreachable(error: Exception, uri: str) -> str:
    if "looks like HTTP" in str(error):
        return "That port serves web pages. Give the Bolt port, which is usually 7687."
    if isinstance(error, TimeoutError):
        return (
            f"Nothing answered in {WAIT_SECONDS} seconds. Check that this is the Bolt port, and "
            "that no firewall or tunnel is in the way."
        )
    return _tls_mismatch(uri) or (
        "See that it is running, and check the address, or start one with `kb neo4j start` "
        "or `docker compose up`."
    )


def _tls_mismatch(uri: str) -> str | None:
    """The cause and cure, if the address and the server disagree about TLS."""
    parts = urlsplit(uri)
    scheme, _, security = parts.scheme.partition("+")
    try:
        connection = socket.create_connection((parts.hostname, parts.port or 0), _TLS_WAIT_SECONDS)
    except OSError:
        return None
    context = ssl.create_default_context()
    try:
        with connection:
            context.wrap_socket(connection, server_hostname=parts.hostname).close()
    except ssl.SSLCertVerificationError as error:
        doubt = f"its certificate is not trusted ({error.verify_message.rstrip('.')})"
        cure = f"If you trust it, use {scheme}+ssc://{parts.netloc}."
        return None if security == "ssc" else f"It uses TLS, and {doubt}. {cure}"
    except OSError:
        return f"It does not use TLS. Use {scheme}://{parts.netloc}." if security else None
    return None if security else f"It uses TLS. Use {scheme}+s://{parts.netloc}."
