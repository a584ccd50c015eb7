"""Reads a service's URL from the environment, with its password typed as it is or escaped."""

import os
import re
from urllib.parse import quote, urlsplit

from django.core.exceptions import ImproperlyConfigured

_QUERY = re.compile(r"\?[\w.-]+=")
# All that may stand between the password and the query.
_PLACE = re.compile(r"(\[[\w:.%]+\]|[\w.%,~-]*)(:\d*)?(/[^@#?]*)?")


def read(name: str) -> str:
    """The variable as a well-formed URL, or "" if it is unset. No error quotes the value."""
    url = os.environ.get(name, "").strip()
    scheme, separator, rest = url.partition("://")
    if not separator or rest.startswith("/"):  # It names a file or a socket, and no user.
        return url
    credentials, at, place = _split(rest)
    user, colon, password = credentials.partition(":")
    url = f"{scheme}://{_escaped(user)}{colon}{_escaped(password)}{at}{place}"
    try:
        parts = urlsplit(url)
        if "," not in parts.netloc:  # PostgreSQL takes a list of hosts.
            parts.port  # noqa: B018
    except ValueError:
        raise ImproperlyConfigured(
            f"{name} must look like {scheme}://USER:PASSWORD@HOST:PORT, with a number for the port."
        ) from None
    return url


def _split(rest: str) -> tuple[str, str, str]:
    """At the last @, unless that one is in the query, as in `host/db?user=me@example.org`."""
    for query in _QUERY.finditer(rest):
        credentials, at, place = rest[: query.start()].rpartition("@")
        if _PLACE.fullmatch(place):
            return credentials, at, place + rest[query.start() :]
    return rest.rpartition("@")


def _escaped(text: str) -> str:
    """What is escaped already stays so, and any other % is itself."""
    return quote(re.sub(r"%(?![0-9A-Fa-f]{2})", "%25", text), safe="%")
