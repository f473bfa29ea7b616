"""Drawings of signs and digits, found by name in a folder of PNG files."""

import base64
from pathlib import Path
from urllib.parse import unquote

from kb.common.errors import KbError
from loaders.atf import names
from loaders.cache import glyph_folder

_MOST_REPEATS = 10


def _key(name: str) -> str:
    """`M243~c` is drawn in `M243-C.png`, and `1(N14@c)` in `1(N14").png`."""
    return name.upper().replace("~", "-").replace('"', "@C")


class Glyphs:
    def __init__(self, folder: Path | None) -> None:
        paths = sorted((folder or glyph_folder()).resolve().rglob("*.png"))
        if folder and not paths:
            raise KbError(f"{folder} holds no PNG drawing. Check it, or run `kb fetch --glyphs`.")
        self._paths = {_key(unquote(path.stem)): path for path in paths}

    def __bool__(self) -> bool:
        return bool(self._paths)

    def path(self, name: str) -> Path | None:
        return self._paths.get(_key(name))

    def data_address(self, name: str) -> str | None:
        """The drawing itself, for a file that must stand alone."""
        path = self.path(name)
        if path is None:
            return None
        return f"data:image/png;base64,{base64.b64encode(path.read_bytes()).decode()}"

    def drawings(self, name: str) -> list[str]:
        """The names of the drawings that show `name`. A variant never borrows its base's."""
        if self.path(name):
            return [name]
        if " " in name:
            # With one sign left out, a sequence would look like another.
            signs = name.split()
            return signs if all(map(self.path, signs)) else []
        digit = names.digit(name)
        if (
            digit
            and digit.times <= _MOST_REPEATS
            and self.path(one := str(digit._replace(times=1)))
        ):
            return [one] * digit.times
        return []
