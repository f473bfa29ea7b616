"""Whom to log in as, and where: from an address, a file of credentials, or the environment."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from io import StringIO
from pathlib import Path

from kb.common.errors import KbError
from kb.graph.stores.server.addresses import Address, parse_address
from kb.graph.stores.server.local import password_for
from loaders.errors import InputError
from loaders.files import File

_COMPOSE = "bolt://localhost:7687"
_COMPOSE_DIFFERS = (
    "Compose may have given the server another: it reads a $ in a password as a variable unless "
    "the password is in single quotes, and it prefers NEO4J_PASSWORD in the shell to that file. "
    "The server keeps the first password that it was given."
)
_IN_THE_ADDRESS = "the address"
_LARGEST_FILE = 100_000
_SPACES = {" ": "a space", "\t": "a tab", "\r": "a carriage return", "\n": "a line end"}
_OTHER_NAMES = {"NEO4J_URL": "NEO4J_URI", "NEO4J_USER": "NEO4J_USERNAME"}
_NAMES = {"NEO4J_URI", "NEO4J_USERNAME", "NEO4J_PASSWORD", "NEO4J_DATABASE", "NEO4J_AUTH"}


@dataclass(frozen=True)
class Login:
    address: Address
    user: str
    password: str = field(repr=False)
    database: str | None
    source: str  # of the password
    is_for_compose: bool = False

    def why_refused(self) -> str:
        for name, text in (("password", self.password), ("user name", self.user)):
            for end, mark in (("starts", text[:1]), ("ends", text[-1:])):
                if mark.isspace():
                    return f"The {name} {end} with {_SPACES.get(mark, 'a space')}. Remove it."
            if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"":
                return f"The {name} has quotes around it. Remove them."
        if not self.password:
            return "Set NEO4J_PASSWORD, or name a file of credentials with --db."
        if self.source == _IN_THE_ADDRESS:
            return "Check the login in the address, or leave it out and set NEO4J_PASSWORD."
        cure = f"Check NEO4J_USERNAME, and the password in {self.source}."
        return f"{cure} {_COMPOSE_DIFFERS}" if self.is_for_compose else cure


def login_to(text: str, file: Mapping[str, str] | None = None, file_name: str = "") -> Login:
    """The address goes before the file, and the file before the environment."""
    address, user, password = parse_address(text)
    given = {**os.environ, **(file or {})}
    passwords = {
        _IN_THE_ADDRESS: password,
        file_name: (file or {}).get("NEO4J_PASSWORD"),
        "NEO4J_PASSWORD": os.environ.get("NEO4J_PASSWORD"),
    }
    source = next((name for name, password in passwords.items() if password), None)
    return Login(
        address,
        user or given.get("NEO4J_USERNAME") or "neo4j",
        (passwords[source] if source else password_for(address.host, address.port)) or "",
        given.get("NEO4J_DATABASE") or None,
        source or "the folder of `kb neo4j start`",
    )


def login_in(path: Path) -> Login:
    """Aura's file of credentials, or the `.env` that compose reads."""
    values = _values_in(path)
    if not values:
        raise KbError(
            f"{path} is not a store, and sets no NEO4J_URI, NEO4J_PASSWORD or NEO4J_AUTH. "
            "Name a folder, an address or a file of credentials with --db."
        )
    if (auth := values.get("NEO4J_AUTH", "none")) != "none":
        user, slash, password = auth.partition("/")
        if not slash:
            raise KbError(f"{path}: write NEO4J_AUTH as user/password, or as none.")
        values = {"NEO4J_USERNAME": user, "NEO4J_PASSWORD": password} | values
    try:
        login = login_to(values.get("NEO4J_URI", _COMPOSE), values, str(path))
    except KbError as error:
        raise KbError(f"{path}, NEO4J_URI: {error}") from None
    return replace(login, is_for_compose="NEO4J_URI" not in values)


def _values_in(path: Path) -> dict[str, str]:
    from dotenv import dotenv_values
    from dotenv.parser import parse_stream

    try:
        with path.open("rb") as file:
            text = File(str(path), file.read(_LARGEST_FILE)).text()
    except OSError as error:
        raise KbError(f"Cannot read {path}: {error.strerror}. Check what --db names.") from None
    except InputError:  # its message may quote the line
        raise KbError(f"{path} is neither a store nor plain text in UTF-8. Check --db.") from None
    readable = []
    for entry in parse_stream(StringIO(text)):
        line = entry.original.string
        if not entry.error:
            readable.append(line)
        elif "NEO4J_" in line:
            number = entry.original.line + line[: line.index("NEO4J_")].count("\n")
            raise KbError(f"{path}:{number}: write NAME=value, and close any quotes.")
    values = dotenv_values(stream=StringIO("".join(readable)))
    named = {_OTHER_NAMES.get(name, name): value for name, value in values.items() if value}
    return {name: value for name, value in named.items() if name in _NAMES}
