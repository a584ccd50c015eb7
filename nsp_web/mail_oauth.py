"""Access tokens for the mail server, by OAuth 2.0's client credentials grant (RFC 6749, 4.4)."""

import ipaddress
import json
import ssl
import time
from dataclasses import dataclass, field
from http.client import HTTPException
from typing import Any
from urllib import request
from urllib.error import URLError
from urllib.parse import urlencode, urlsplit

_RENEW_EARLY = 300  # seconds, so that a token does not run out on its way
_USUAL_LIFE = 600  # seconds, if the answer gives none
_LONGEST_WAIT = 15  # seconds
_LONGEST_ANSWER = 100_000  # bytes


class NoToken(OSError):
    """`code` is the provider's `error`. If it could not be asked, the cause says why."""

    def __init__(self, words: str = "", *, code: str = "") -> None:
        super().__init__(words)
        self.code = code


def is_this_machine(host: str | None) -> bool:
    try:
        return ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return host == "localhost"


@dataclass(frozen=True)
class Client:
    token_url: str
    client_id: str
    secret: str = field(repr=False)
    scope: str

    def kept_token(self) -> str | None:
        token, renew_at = _tokens.get(self, ("", 0))
        return token if time.time() < renew_at else None

    def new_token(self, *, trust: ssl.SSLContext, timeout: float) -> str:
        _tokens.pop(self, None)
        asked_at = time.time()
        status, answer = self._ask(trust, min(timeout, _LONGEST_WAIT))
        token, life = answer.get("access_token"), str(answer.get("expires_in"))
        if not (token and isinstance(token, str) and token.isascii()):
            words = str(answer.get("error_description") or answer.get("error") or f"HTTP {status}")
            raise NoToken(words.replace(self.secret, "…"), code=str(answer.get("error", "")))
        seconds = int(life) if life.isdecimal() else _USUAL_LIFE
        _tokens[self] = token, asked_at + max(seconds - _RENEW_EARLY, seconds / 2)
        return token

    def _ask(self, trust: ssl.SSLContext, timeout: float) -> tuple[int, dict[str, Any]]:
        # Put together by hand, so that it follows no redirect and returns a refusal's body.
        opener = request.OpenerDirector()
        opener.add_handler(request.HTTPSHandler(context=trust))
        opener.add_handler(request.HTTPHandler())
        if not is_this_machine(urlsplit(self.token_url).hostname):
            opener.add_handler(request.ProxyHandler())
        form = {
            "grant_type": "client_credentials",
            "client_id": self.client_id,
            "client_secret": self.secret,
            "scope": self.scope,
        }
        try:
            with opener.open(self.token_url, urlencode(form).encode(), timeout) as response:
                status, body = response.status, response.read(_LONGEST_ANSWER)
        except (OSError, HTTPException) as error:
            cause = error.reason if isinstance(error, URLError) else error
            raise NoToken(str(cause)) from (cause if isinstance(cause, Exception) else error)
        try:
            return status, dict(json.loads(body))
        except (ValueError, TypeError):
            return status, {}


# In each process's memory only, so that no token reaches the database or a backup.
_tokens: dict[Client, tuple[str, float]] = {}
