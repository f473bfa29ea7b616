"""A server's address as people write it. No message here repeats a login."""

import re
from pathlib import Path
from typing import NamedTuple
from urllib.parse import parse_qs, unquote, urlsplit

from kb.common.errors import KbError

BOLT_PORT = 7687
_WEB_PORTS = (7473, 7474)
_SCHEMES = ("bolt", "bolt+s", "bolt+ssc", "neo4j", "neo4j+s", "neo4j+ssc")
_AURA = ".databases.neo4j.io"
# A Path drops one slash of the two, and a password may hold any mark.
_PARTS = re.compile(
    r"((?P<scheme>[a-z][a-z0-9+]+):/{1,2})?((?P<user>[^:/]*)(:(?P<password>.*))?@)?(?P<place>.*)",
    re.IGNORECASE | re.DOTALL,
)
_SERVER_WITHOUT_SCHEME = re.compile(
    rf"([\w.-]{{2,}}|\[[\w:]+\]):\d{{2,5}}(/|/browser\b.*)?|localhost|\d+(\.\d+){{3}}|[\w-]+{_AURA}"
)


class Address(NamedTuple):
    scheme: str
    host: str
    port: int

    @property
    def is_aura(self) -> bool:
        return self.host.endswith(_AURA)

    def __str__(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{self.scheme}://{host}:{self.port}"


def is_meant_for_a_server(text: str) -> bool:
    """A folder of such a name is still a store, if it exists."""
    if "://" in text:
        return True
    parts = _parts(text)
    scheme = parts["scheme"].lower()
    looks_so = scheme in (*_SCHEMES, "http", "https") or (
        not scheme and _SERVER_WITHOUT_SCHEME.fullmatch(parts["place"])
    )
    return bool(looks_so) and not Path(text).is_dir()


def parse_address(text: str) -> tuple[Address, str, str]:
    """With its user and password, which may be empty."""
    parts = _parts(text.strip())
    try:
        place = urlsplit(f"//{parts['place']}")
        address = Address(parts["scheme"].lower(), place.hostname or "", place.port or BOLT_PORT)
    except ValueError:
        address = None
    if not (address and address.host):
        raise KbError("That is not a Neo4j address. Write it as bolt://host:7687.")
    if address.scheme not in _SCHEMES or "://" not in text:
        raise _refusal(address, text)
    return address, unquote(parts["user"]), unquote(parts["password"])


def _parts(text: str) -> dict[str, str]:
    # The query of Browser's address holds another address, with a login of its own.
    match = _PARTS.fullmatch(re.sub(r"\?(.*&)?(dbms|connectURL)=.*", "", text))
    return match.groupdict("") if match else {}


def _refusal(address: Address, text: str) -> KbError:
    is_web = address.scheme in ("http", "https") or address.port in _WEB_PORTS
    if is_web:
        return KbError(
            f"That is the address of Neo4j Browser. Use {_behind_browser(address, text)}."
        )
    if address.scheme == "bolt+routing":
        return KbError(f"Neo4j 5 has no bolt+routing. Use {address._replace(scheme='neo4j')}.")
    if address.scheme in _SCHEMES:
        return KbError(f"An address has two slashes, and is no Path in Python. Use {address}.")
    usual = address._replace(scheme="neo4j+s" if address.is_aura else "bolt")
    if address.scheme:
        return KbError(
            f"--db takes a folder, a file of credentials, or an address such as {usual}."
        )
    return KbError(
        f"That looks like a server. Use {usual}, or put ./ before the name of a new folder."
    )


def _behind_browser(page: Address, text: str) -> Address:
    query = parse_qs(text.partition("?")[2])
    for given in (*query.get("dbms", ()), *query.get("connectURL", ())):
        if "://" in given:
            return parse_address(given.replace(" ", "+"))[0]
    is_secure = page.scheme == "https" or page.is_aura
    return Address("neo4j+s" if is_secure else "bolt", page.host, BOLT_PORT)
