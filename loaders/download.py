"""HTTP with time-outs, a size limit and polite retries."""

import time
from pathlib import Path
from typing import NamedTuple

import httpx

from loaders import limits
from loaders.atomic import write_atomically
from loaders.errors import InputError

_TIMEOUT = httpx.Timeout(120, connect=15)
_PAUSES = (1, 2, 4)
_LONGEST_PAUSE = 60
_TRY_LATER = (429, 502, 503, 504)
_DROPPED = (httpx.ReadTimeout, httpx.ReadError, httpx.RemoteProtocolError)


class Page(NamedTuple):
    data: bytes
    type: str
    next: str | None


def download(url: str, accept: str = "*/*") -> Page:
    host = url.split("/")[2] if url.count("/") > 1 else url
    headers = {"Accept": accept, "User-Agent": "proto-elamite-kb"}
    for pause in (*_PAUSES, None):
        asked = ""
        try:
            with httpx.stream(
                "GET", url, headers=headers, timeout=_TIMEOUT, follow_redirects=True
            ) as response:
                if response.is_success:
                    return _page(response)
                reason, asked = (
                    f"status {response.status_code}",
                    response.headers.get("Retry-After", ""),
                )
                if response.status_code not in _TRY_LATER:
                    break
        except _DROPPED:
            reason = "the connection dropped or timed out"
        except (httpx.HTTPError, httpx.InvalidURL):
            reason = "no connection"
            break
        if pause is not None:
            time.sleep(min(int(asked), _LONGEST_PAUSE) if asked.isdecimal() else pause)
    raise InputError(f"Cannot download from {host}: {reason}. Check the network and try again.")


def _page(response: httpx.Response) -> Page:
    data = bytearray()
    for chunk in response.iter_bytes():
        data += chunk
        if len(data) > limits.FILE_BYTES:
            size = limits.FILE_BYTES // limits.MEGABYTE
            raise InputError(f"{response.url} is over the limit of {size} MB. Download it by hand.")
    link = response.links.get("next", {}).get("url")
    media_type = response.headers.get("Content-Type", "").partition(";")[0].strip().lower()
    return Page(bytes(data), media_type, str(response.url.join(link)) if link else None)


def save(path: Path, data: bytes) -> Path:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, data)
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror}. Set KB_CACHE to another folder."
        ) from None
    return path
