"""Reads and checks the variables that say how mail is sent: docs/mail.md."""

import os
import re
import ssl
from email.utils import parseaddr
from typing import Any
from urllib.parse import urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

from nsp_web.mail_oauth import Client, is_this_machine

_DJANGOS_SMTP = "django.core.mail.backends.smtp.EmailBackend"
_MICROSOFT_HOSTS = {"smtp.office365.com", "outlook.office365.com", "smtp-legacy.office365.com"}
_MICROSOFT_RATE = 30  # messages a minute from one mailbox
_MICROSOFT_SCOPE = "https://outlook.office365.com/.default"
_MICROSOFT_TOKENS = "https://login.microsoftonline.com/{tenant}/oauth2/v2.0/token"


def configure(url: str, *, sender: str) -> dict[str, Any]:
    """Django's EMAIL_* settings, and ours."""
    if url and url.partition("://")[0] not in environ.Env.EMAIL_SCHEMES:
        raise ImproperlyConfigured(
            "EMAIL_URL must look like smtp+tls://USER:PASSWORD@HOST:587, or be left unset."
        )
    config: dict[str, Any] = environ.Env.email_url_config(url or "dummymail://")
    config |= {"EMAIL_RATE": _rate(config["EMAIL_HOST"]), "EMAIL_CA_FILE": "", "EMAIL_OAUTH": None}
    if config["EMAIL_BACKEND"] != _DJANGOS_SMTP:
        return config
    config |= {"EMAIL_BACKEND": "nsp_web.smtp.EmailBackend", "EMAIL_CA_FILE": _ca_file()}
    if client := _oauth_client():
        is_encrypted = config.get("EMAIL_USE_TLS") or config.get("EMAIL_USE_SSL")
        if not (is_encrypted or is_this_machine(config["EMAIL_HOST"])):
            raise ImproperlyConfigured(
                "With OAuth, EMAIL_URL must start with smtp+tls:// or smtp+ssl://, "
                "so that the token is not sent in the clear."
            )
        config |= {
            "EMAIL_OAUTH": client,
            "EMAIL_HOST_USER": config["EMAIL_HOST_USER"] or parseaddr(sender)[1],
            "EMAIL_HOST_PASSWORD": "",
        }
    return config


def _read(name: str) -> str:
    return os.environ.get(name, "").strip()


def _rate(host: str | None) -> int:
    rate = _read("EMAIL_RATE") or str(_MICROSOFT_RATE if host in _MICROSOFT_HOSTS else 0)
    if not rate.isdecimal():
        raise ImproperlyConfigured(
            "EMAIL_RATE must be a whole number of messages a minute, or 0 for no limit."
        )
    return int(rate)


def _ca_file() -> str:
    if path := _read("EMAIL_CA_FILE"):
        try:
            ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(path)
        except OSError:
            raise ImproperlyConfigured(
                f"EMAIL_CA_FILE must name a readable file of PEM certificates. {path} is not one."
            ) from None
    return path


def _oauth_client() -> Client | None:
    tenant, url = _read("EMAIL_OAUTH_TENANT"), _read("EMAIL_OAUTH_TOKEN_URL")
    client_id, secret = _read("EMAIL_OAUTH_CLIENT_ID"), _read("EMAIL_OAUTH_CLIENT_SECRET")
    scope = _read("EMAIL_OAUTH_SCOPE")
    if not (tenant or url or client_id or secret):
        return None
    if not (client_id and secret) or bool(tenant) == bool(url):
        raise ImproperlyConfigured(
            "OAuth for mail needs EMAIL_OAUTH_CLIENT_ID, EMAIL_OAUTH_CLIENT_SECRET, and either "
            "EMAIL_OAUTH_TENANT or EMAIL_OAUTH_TOKEN_URL."
        )
    if not re.fullmatch(r"[A-Za-z0-9.-]*", tenant):
        raise ImproperlyConfigured(
            "EMAIL_OAUTH_TENANT must be the directory (tenant) ID, or the tenant's domain name."
        )
    url = url or _MICROSOFT_TOKENS.format(tenant=tenant)
    if not _is_private(url):
        raise ImproperlyConfigured(
            "EMAIL_OAUTH_TOKEN_URL must look like https://HOST/PATH, "
            "so that the secret is not sent in the clear."
        )
    return Client(url, client_id, secret, scope or _MICROSOFT_SCOPE)


def _is_private(url: str) -> bool:
    try:
        scheme, host = urlsplit(url).scheme, urlsplit(url).hostname
    except ValueError:
        return False
    return bool(host) and (scheme == "https" or (scheme == "http" and is_this_machine(host)))
