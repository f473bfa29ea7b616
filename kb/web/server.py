"""Serving the explorer."""

import contextlib
import ipaddress
import logging
import socket
from collections.abc import Callable, Sequence

from waitress.server import create_server

from kb.common.errors import KbError
from kb.common.remarks import Remarks
from kb.web.app import create_app
from kb.web.guards import LOOPBACK_NAMES
from kb.web.keys import Keys, users_key
from kb.web.site import Site

_THREADS = 12

_log = logging.getLogger("kb")


def serve(
    site: Site,
    host: str,
    port: int,
    other_hosts: Sequence[str],
    on_ready: Callable[[str, str], None],
) -> None:
    """Runs until interrupted. `on_ready` is given the address to print, and that to open."""
    site.workspace.current(remarks := Remarks(are_logged=True))
    site.workspace.mend(remarks)
    is_ipv6 = ":" in host
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if is_ipv6 else socket.AF_INET
        )
    except OSError:
        raise KbError(f"Cannot listen on {host}:{port}. Choose another --port or --host.") from None
    # Requests waiting their turn are normal, and no news to a scholar.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    is_private = ipaddress.ip_address(listener.getsockname()[0]).is_loopback and not other_hosts
    if site.is_writable and not is_private:
        _log.warning("Others can reach this explorer, so it is read-only.")
        site = site._replace(is_writable=False)
    keys = Keys(users_key()) if site.is_writable else None
    app = create_app(site, [name.lower() for name in (*LOOPBACK_NAMES, host, *other_hosts)], keys)
    server = create_server(app, sockets=[listener], threads=_THREADS)
    address = f"http://{f'[{host}]' if is_ipv6 else host}:{listener.getsockname()[1]}/"
    if keys:
        on_ready(f"{address}?key={keys.lasting}", f"{address}?key={keys.for_one_use}")
    else:
        on_ready(address, address)
    with contextlib.suppress(KeyboardInterrupt):
        server.run()
