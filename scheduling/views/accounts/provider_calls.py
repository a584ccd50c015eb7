"""Calls to the hospital's OpenID Connect provider, and what it means when one fails."""

import re
import ssl
from typing import Any, NamedTuple

import jwt
import requests
from django.conf import settings
from django.utils.translation import gettext as _
from requests.adapters import HTTPAdapter

# RFC 6749 and OpenID Connect Core. Any other word could be anything, so it is not logged.
_ERROR_WORD = re.compile(
    r"\b(?:invalid_(?:request|client|grant|scope|token)|unauthorized_client|access_denied"
    r"|unsupported_(?:grant|response)_type|server_error|temporarily_unavailable"
    r"|(?:interaction|login|consent)_required)\b"
)
_ENTRA_NUMBER = re.compile(r"AADSTS(\d{5,7})\b")


class Fault(NamedTuple):
    """Only fixed words and numbers: a provider's own text often names the person."""

    reason: str
    sentence: str
    facts: dict[str, str | int]


class _PrivateAuthority(HTTPAdapter):
    """Trusts OIDC_CA_FILE too. Requests adds the public authorities to the same context."""

    def build_connection_pool_key_attributes(self, *args: Any, **kwargs: Any) -> Any:
        host, pool = super().build_connection_pool_key_attributes(*args, **kwargs)
        return host, {
            **pool,
            "ssl_context": ssl.create_default_context(cafile=settings.OIDC_CA_FILE),
        }


def prepare(session: requests.Session) -> requests.Session:
    if settings.OIDC_CA_FILE:
        session.mount("https://", _PrivateAuthority())
    # django-allauth would keep only the text of a refused token request.
    session.hooks["response"].append(lambda response, **_rest: response.raise_for_status())
    return session


def fault_of(error: Exception) -> Fault:
    facts: dict[str, str | int] = {}
    if isinstance(error, requests.RequestException) and error.request is not None:
        facts["step"] = _step(error.request)
    if isinstance(error, requests.HTTPError) and error.response is not None:
        return refusal(error.response.text, **facts, status=error.response.status_code)
    return Fault(*_explained(error), facts)


def refusal(answer: str, **facts: str | int) -> Fault:
    if word := _ERROR_WORD.search(answer):
        facts["error"] = word[0]
    if number := _ENTRA_NUMBER.search(answer):
        facts["aadsts"] = int(number[1])
    if facts.get("error") in ("invalid_client", "unauthorized_client"):
        text = _(
            "The provider refused Wardroster. Check OIDC_CLIENT_ID, and that OIDC_CLIENT_SECRET "
            "is right and has not expired."
        )
        return Fault("client", text, facts)
    if facts["step"] == "discovery":
        return Fault("discovery", _("The provider gave no description. Check OIDC_ISSUER."), facts)
    return Fault("refused", _("The provider refused the sign-in. Its own log says why."), facts)


def _explained(error: Exception) -> tuple[str, str]:
    if isinstance(error, requests.exceptions.SSLError):
        return "certificate", _(
            "The provider’s certificate is not trusted. Check its name and dates, and put a "
            "private authority in OIDC_CA_FILE."
        )
    if isinstance(error, requests.Timeout):
        return "timeout", _("The provider did not answer in time.")
    if isinstance(error, requests.ConnectionError):
        return "unreachable", _(
            "The provider could not be reached. Check OIDC_ISSUER and any proxy."
        )
    if isinstance(error.__cause__, jwt.InvalidIssuerError):
        return "issuer", _(
            "The ID token is from another issuer. For Microsoft Entra ID, put the tenant ID in "
            "OIDC_ISSUER, not common or organizations."
        )
    if isinstance(error.__cause__, jwt.ExpiredSignatureError):
        return "expired", _("The ID token has expired. Check this server’s clock.")
    if isinstance(error.__cause__, jwt.PyJWTError):
        return "id_token", _("The ID token is malformed, or meant for another client.")
    return "malformed", _("The provider’s answer is not OpenID Connect. Check OIDC_ISSUER.")


def _step(request: requests.Request | requests.PreparedRequest) -> str:
    if request.method == "POST":
        return "token"
    if "Authorization" in request.headers:
        return "userinfo"
    return "discovery" if "/.well-known/openid-configuration" in str(request.url) else "keys"
