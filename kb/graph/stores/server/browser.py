"""A copy of Neo4j Browser that starts with our style sheet and favourites."""

import json
import shutil
from collections.abc import Mapping
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from kb.common.errors import KbError
from kb.graph.model.appearance import APPEARANCE
from kb.graph.stores.server.distribution import browser_jar


def install(folder: Path, favourites: Mapping[str, str]) -> None:
    """Browser keeps both in the visitor's own storage, so a script of ours puts them there."""
    shutil.rmtree(folder, ignore_errors=True)
    page = folder / "browser/index.html"
    try:
        with ZipFile(browser_jar()) as jar:
            jar.extractall(folder, [name for name in jar.namelist() if name.startswith("browser/")])
        html = page.read_bytes()
    except (BadZipFile, FileNotFoundError):
        raise KbError(f"Neo4j Browser is damaged. Delete {browser_jar().parent}.") from None
    given = json.dumps({"favourites": favourites, "style": _style()})
    script = Path(__file__).with_name("browser.js").read_text("utf-8")
    (folder / "browser/kb.js").write_text(f"{script}\nstartWith({given});\n", "utf-8")
    page.write_bytes(html.replace(b"</head>", b'<script src="kb.js"></script></head>'))


def _style() -> dict[str, dict[str, str]]:
    return {
        f"node.{label}": {
            "caption": f"{{{caption}}}",
            "color": colour,
            "border-color": colour,
            "text-color-internal": "#ffffff",
            "diameter": "80px",
        }
        for label, (colour, caption) in APPEARANCE.items()
    }
