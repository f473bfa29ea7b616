"""CDLI's current proto-Elamite transliterations and catalogue."""

import os
import re
import time
from pathlib import Path
from urllib.parse import urlsplit

from loaders import limits
from loaders.cache import cache_folder
from loaders.decoding import decode
from loaders.download import download, save
from loaders.errors import InputError

_PAGE_SIZE = 1_000
_SECONDS_BETWEEN_PAGES = 5
_MOST_PAGES = 1_000
_LATER = "Nothing was kept; try again later."


def fetch_cdli() -> tuple[Path, Path]:
    """Download both in full before either replaces what the cache holds."""
    site = os.environ.get("KB_CDLI_URL") or "https://cdli.earth"
    search = f"{site}/search?period=Proto-Elamite&limit={_PAGE_SIZE}"
    atf = "\n".join(_pages(f"{search}&format=atf&aspect=inscriptions", "text/x-c-atf"))
    if not re.search(r"^&P\d", atf, re.M):
        raise InputError(f"CDLI's answer holds no tablet. {_LATER}")
    time.sleep(_SECONDS_BETWEEN_PAGES)
    first, *others = _pages(f"{search}&format=csv", "text/csv")
    header = first.partition("\n")[0]
    if not re.search("artifact_id|id_text", header):
        raise InputError(f"CDLI's catalogue has no artifact_id column. {_LATER}")
    catalogue = first + "".join(page.removeprefix(f"{header}\n") for page in others)
    folder = cache_folder()
    return save(folder / "cdli.atf", atf.encode()), save(folder / "cdli.csv", catalogue.encode())


def _pages(first: str, media_type: str) -> list[str]:
    pages: dict[str, str] = {}
    url: str | None = first
    while url:
        if (
            url in pages
            or len(pages) >= _MOST_PAGES
            or sum(map(len, pages.values())) > limits.FILE_BYTES
        ):
            raise InputError(
                f"CDLI's pages do not come to an end within the limits of {_MOST_PAGES:,} pages "
                f"and {limits.FILE_BYTES // limits.MEGABYTE} MB. {_LATER}"
            )
        if urlsplit(url).netloc != urlsplit(first).netloc:
            raise InputError(f"CDLI's next page is on another host. {_LATER}")
        time.sleep(_SECONDS_BETWEEN_PAGES if pages else 0)
        page = download(url, media_type)
        if page.type != media_type:
            raise InputError(f"CDLI sent {page.type or 'no type'}, not {media_type}. {_LATER}")
        text = decode(page.data, url)
        pages[url] = text if text.endswith("\n") or not text else f"{text}\n"
        url = page.next
    return list(pages.values())
