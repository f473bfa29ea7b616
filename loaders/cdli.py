"""CDLI's current proto-Elamite transliterations and catalogue."""

import os
import re
from collections.abc import Callable
from pathlib import Path
from urllib.parse import urlsplit

from loaders import limits
from loaders.cache import cache_folder
from loaders.delimited import records
from loaders.download import download, pause, save
from loaders.errors import InputError
from loaders.files import File

_PAGE_SIZE = 5_000  # three times what there is, so that each export takes one request
_ROUND_PAGE = 500  # a server that allows less than was asked will allow a multiple of this
_CRAWL_DELAY = 60  # seconds, as CDLI's robots.txt is reported to ask
_MOST_PAGES = 100
_LATER = "Nothing was kept; try again later."
_CATALOGUE = "text/csv"

Wait = Callable[[float], None]


def fetch_cdli(wait: Wait = pause) -> tuple[Path, Path]:
    """Download both in full before either replaces what the cache holds."""
    site = os.environ.get("KB_CDLI_URL") or "https://cdli.earth"
    search = f"{site}/search?period=Proto-Elamite&limit={_PAGE_SIZE}"
    atf = "\n".join(_pages(f"{search}&format=atf&aspect=inscriptions", "text/x-c-atf", wait))
    if not re.search(r"^&P\d", atf, re.M):
        raise InputError(f"CDLI's answer holds no tablet. {_LATER}")
    wait(_CRAWL_DELAY)
    first, *others = _pages(f"{search}&format=csv", _CATALOGUE, wait)
    header = first.partition("\n")[0]
    if not re.search("artifact_id|id_text", header):
        raise InputError(f"CDLI's catalogue has no artifact_id column. {_LATER}")
    catalogue = first + "".join(page.removeprefix(f"{header}\n") for page in others)
    folder = cache_folder()
    return save(folder / "cdli.atf", atf.encode()), save(folder / "cdli.csv", catalogue.encode())


def _pages(first: str, media_type: str, wait: Wait) -> list[str]:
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
        if pages:
            wait(_CRAWL_DELAY)
        page = download(url, media_type, lambda seconds: wait(max(seconds, _CRAWL_DELAY)))
        if page.type != media_type:
            raise InputError(f"CDLI sent {page.type or 'no type'}, not {media_type}. {_LATER}")
        text = File(url, page.data).text()
        pages[url] = text if text.endswith("\n") or not text else f"{text}\n"
        url = page.next
    size = _records_in(text, media_type)
    if size >= _PAGE_SIZE or (size and size % _ROUND_PAGE == 0):
        raise InputError(
            f"CDLI sent a full page of {size:,} records with no link to a next one, so some are "
            "probably missing. Nothing was kept. Export them from its site, and load those files."
        )
    return list(pages.values())


def _records_in(page: str, media_type: str) -> int:
    if media_type == _CATALOGUE:
        return max(0, sum(any(record.cells) for record in records(page, ",")) - 1)
    return len(re.findall(r"^&P\d", page, re.M))
