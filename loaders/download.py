"""HTTP with time-outs, a size limit and polite retries."""

import ssl
import time
from collections.abc import Callable
from email.utils import mktime_tz, parsedate_tz
from pathlib import Path
from typing import NamedTuple, TypeVar
from urllib.request import getproxies

import httpx
import tenacity
import truststore
from socksio import SOCKSError

from loaders import limits
from loaders.atomic import write_atomically
from loaders.errors import InputError

_T = TypeVar("_T")

_TIMEOUT = httpx.Timeout(120, connect=15)
_ATTEMPTS = 4
_LONGEST_PAUSE = 300
_TRY_LATER = (429, 502, 503, 504)
_NOTHING_LEFT = 416  # only ever the answer to a request for the rest of a file
_DROPPED = (httpx.ReadTimeout, httpx.ReadError, httpx.RemoteProtocolError)
_CHECK_THE_NETWORK = "Check the network and try again."
_TRUST_IT = (
    "Check this computer's date. If a proxy inspects your connections, install its certificate in "
    "the system, or on Linux name it in SSL_CERT_FILE."
)


class Page(NamedTuple):
    data: bytes
    type: str
    next: str | None


class _TryLaterError(Exception):
    """A failure that may pass. `asked` is the wait that the host asks for, in seconds."""

    def __init__(self, reason: str, cure: str, asked: float | None = None) -> None:
        super().__init__(reason)
        self.cure, self.asked = cure, asked


def pause(seconds: float) -> None:
    time.sleep(seconds)


def download(url: str, accept: str = "*/*", wait: Callable[[float], None] = pause) -> Page:
    return _retrying(url, _page, lambda: {"Accept": accept}, wait)


def download_to(path: Path, url: str, progress: Callable[[int, int], None]) -> None:
    """Goes on from what `path` holds. `progress` gets the bytes so far, and all, or else 0."""

    def held() -> int:
        return path.stat().st_size if path.exists() else 0

    def write(response: httpx.Response) -> None:
        if response.status_code == _NOTHING_LEFT:
            return
        with path.open(
            "ab" if response.status_code == httpx.codes.PARTIAL_CONTENT else "wb"
        ) as file:
            length = response.headers.get("Content-Length", "")
            size = file.tell() + int(length) if length.isdecimal() else 0
            for chunk in response.iter_raw():
                limits.require_unpacked_size(url, file.tell())
                file.write(chunk)
                progress(file.tell(), size)

    _retrying(
        url, write, lambda: {"Range": f"bytes={held()}-", "Accept-Encoding": "identity"}, pause
    )


def _retrying(
    url: str,
    read: Callable[[httpx.Response], _T],
    headers: Callable[[], dict[str, str]],
    wait: Callable[[float], None],
) -> _T:
    retrying = tenacity.Retrying(
        retry=tenacity.retry_if_exception_type(_TryLaterError),
        stop=tenacity.stop_after_attempt(_ATTEMPTS),
        wait=_seconds_to_wait,
        sleep=wait,
        reraise=True,
    )
    with _client() as client:
        try:
            return retrying(lambda: _attempt(client, url, headers(), read))
        except _TryLaterError as error:
            raise _failure(url, str(error), error.cure) from None


def _attempt(
    client: httpx.Client, url: str, headers: dict[str, str], read: Callable[[httpx.Response], _T]
) -> _T:
    try:
        with client.stream("GET", url, headers=headers) as response:
            if response.is_success or response.status_code == _NOTHING_LEFT:
                return read(response)
    except _DROPPED:
        raise _TryLaterError("the connection dropped or timed out", _CHECK_THE_NETWORK) from None
    except (httpx.HTTPError, httpx.InvalidURL, SOCKSError) as error:
        if _is_about_a_certificate(error):
            raise _failure(url, "its certificate is not trusted", _TRUST_IT) from None
        reason = "no connection through the proxy" if _proxies() else "no connection"
        raise _failure(url, reason, _CHECK_THE_NETWORK) from None
    cure = _cure_for(response)
    reason, asked = f"status {response.status_code}", _wait_asked(response)
    if response.status_code not in _TRY_LATER:
        raise _failure(url, reason, cure)
    if asked and asked > _LONGEST_PAUSE:
        raise InputError(
            f"{_host(url)} asks for a wait of {asked / 60:,.0f} minutes, which is over our limit "
            f"of {_LONGEST_PAUSE // 60}. Try again then."
        )
    raise _TryLaterError(reason, cure, asked)


def _seconds_to_wait(state: tenacity.RetryCallState) -> float:
    error = state.outcome and state.outcome.exception()
    if isinstance(error, _TryLaterError) and error.asked is not None:
        return error.asked
    return tenacity.wait_exponential()(state)


def _is_about_a_certificate(error: BaseException | None) -> bool:
    while error and not isinstance(error, ssl.SSLCertVerificationError):
        error = error.__cause__ or error.__context__
    return error is not None


def _cure_for(response: httpx.Response) -> str:
    if response.is_server_error or response.status_code == httpx.codes.TOO_MANY_REQUESTS:
        return "The fault is at that server, and not in your network. Try again later."
    if response.status_code == httpx.codes.PROXY_AUTHENTICATION_REQUIRED:
        return "Your proxy wants a login. Write it as http://USER:PASSWORD@HOST:PORT."
    return "That server has moved the file, or refuses it to us. Check any mirror that you set."


def _failure(url: str, reason: str, cure: str) -> InputError:
    return InputError(f"Cannot download from {_host(url)}: {reason}. {cure}")


def _host(url: str) -> str:
    return url.split("/")[2] if url.count("/") > 1 else url


def _client() -> httpx.Client:
    try:
        return httpx.Client(
            headers={"User-Agent": "proto-elamite-kb"},
            timeout=_TIMEOUT,
            follow_redirects=True,
            # A university's proxy is trusted by its computers, and by no bundle of certificates.
            verify=truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT),
        )
    except (ValueError, httpx.InvalidURL):
        # The address may hold a password, so it is not shown.
        raise InputError(
            f"Cannot use the proxy in {' or '.join(_proxies()) or 'the system settings'}. "
            "Write it as http://HOST:PORT or socks5://HOST:PORT."
        ) from None


def _proxies() -> list[str]:
    return [f"{key.upper()}_PROXY" for key in getproxies() if key in ("all", "http", "https")]


def _wait_asked(response: httpx.Response) -> float | None:
    """Retry-After, which is in seconds or a date."""
    asked = response.headers.get("Retry-After", "").strip()
    if asked.isdecimal():
        return float(asked)
    moment = parsedate_tz(asked)
    return moment and max(0, mktime_tz(moment) - time.time())


def _page(response: httpx.Response) -> Page:
    data = bytearray()
    for chunk in response.iter_bytes():
        data += chunk
        limits.require_file_size(str(response.url), len(data), "Download it by hand.")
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
