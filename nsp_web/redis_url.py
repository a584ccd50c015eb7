"""Checks REDIS_URL, and has `rediss://` verify the server unless the URL says otherwise."""

import ssl
from urllib.parse import parse_qsl, urlencode

from django.core.exceptions import ImproperlyConfigured

_LEVELS = ("required", "optional", "none", "CERT_REQUIRED", "CERT_OPTIONAL", "CERT_NONE")


def for_broker(url: str) -> str:
    if url.startswith("redis://"):
        return url
    if not url.startswith("rediss://"):
        raise ImproperlyConfigured(
            "REDIS_URL must look like redis://HOST:6379/0, or be left unset."
        )
    place, _, query = url.partition("?")
    # Given no option, kombu accepts any certificate.
    options = {"ssl_cert_reqs": "required"} | dict(parse_qsl(query))
    if options["ssl_cert_reqs"] not in _LEVELS:
        raise ImproperlyConfigured("In REDIS_URL, ssl_cert_reqs must be required or none.")
    is_verified = not options["ssl_cert_reqs"].lower().endswith("none")
    options.setdefault("ssl_check_hostname", str(is_verified).lower())
    if file := options.get("ssl_ca_certs"):
        _check_authority(file)
    return f"{place}?{urlencode(options)}"


def _check_authority(file: str) -> None:
    try:
        ssl.create_default_context(cafile=file)
    except OSError as error:
        raise ImproperlyConfigured(
            f"In REDIS_URL, ssl_ca_certs names {file}, which cannot be used: {error.strerror}. "
            "Give the full path of your certificate authority's PEM file."
        ) from None
