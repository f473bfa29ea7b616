"""Telling a server that wants other encryption from one that is not there."""

import socket
import ssl
from urllib.parse import urlsplit

_WAIT_SECONDS = 3


def mismatch(uri: str) -> str | None:
    """The cause and cure, if the address and the server disagree about TLS."""
    parts = urlsplit(uri)
    scheme, _, security = parts.scheme.partition("+")
    try:
        connection = socket.create_connection((parts.hostname, parts.port or 0), _WAIT_SECONDS)
    except OSError:
        return None
    try:
        with connection:
            ssl.create_default_context().wrap_socket(
                connection, server_hostname=parts.hostname
            ).close()
    except ssl.SSLCertVerificationError as error:
        doubt = f"its certificate is not trusted ({error.verify_message.rstrip('.')})"
        cure = f"If you trust it, use {scheme}+ssc://{parts.netloc}."
        return None if security == "ssc" else f"It uses TLS, and {doubt}. {cure}"
    except OSError:
        return f"It does not use TLS. Use {scheme}://{parts.netloc}." if security else None
    return None if security else f"It uses TLS. Use {scheme}+s://{parts.netloc}."
