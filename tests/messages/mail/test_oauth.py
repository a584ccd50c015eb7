"""Against a token endpoint that answers as Microsoft Entra's does, and a real SMTP server."""

import json
import threading
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl

import pytest
from django.core.exceptions import ImproperlyConfigured

from scheduling.services.messages import mailing
from tests.messages.mail.sending import configure, keep_sending, read_settings, tell
from tests.processes.installation import free_port

SECRET = "s3cret~with+odd&signs"
CLIENT = {"EMAIL_OAUTH_CLIENT_ID": "app", "EMAIL_OAUTH_CLIENT_SECRET": SECRET}
MICROSOFT = CLIENT | {
    "EMAIL_URL": "smtp+tls://smtp.office365.com:587",
    "EMAIL_FROM": "Rosters <roster@example.org>",
    "EMAIL_OAUTH_TENANT": "example.org",
}


class Endpoint(BaseHTTPRequestHandler):
    def do_POST(self):
        provider = self.server
        form = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        provider.asked.append(form)
        status, answer = provider.answer or self._judge(form)
        self.send_response(status)
        self.send_header("Location", "/elsewhere")
        self.end_headers()
        self.wfile.write(json.dumps(answer).encode())

    def _judge(self, form):
        if form["client_secret"] != SECRET:
            words = "AADSTS7000215: Invalid client secret provided."
            return 401, {"error": "invalid_client", "error_description": words}
        token = f"{len(self.server.asked)}".ljust(self.server.token_length, "x")
        self.server.honoured.add(token)
        return 200, {"token_type": "Bearer", "expires_in": 3599, "access_token": token}

    def log_message(self, *_):
        pass


@pytest.fixture
def provider(server, authority, settings):
    server.start(tls_context=authority.server_context(), require_starttls=True, auth_required=True)
    with HTTPServer(("127.0.0.1", 0), Endpoint) as made:
        made.socket = authority.server_context().wrap_socket(made.socket, server_side=True)
        made.asked, made.answer, made.honoured, made.token_length = [], None, server.tokens, 1800
        made.variables = CLIENT | {
            "EMAIL_URL": f"smtp+tls://roster@example.org@127.0.0.1:{server.port}",
            "EMAIL_OAUTH_TOKEN_URL": f"https://127.0.0.1:{made.server_port}/{id(made)}/token",
            "EMAIL_CA_FILE": str(authority.file),
        }
        configure(settings, **made.variables)
        threading.Thread(target=made.serve_forever, args=[0.01], daemon=True).start()
        yield made
        made.shutdown()


@pytest.mark.parametrize("length", [100, 1800])
def test_a_token_is_fetched_kept_and_renewed_before_it_ends(head, server, provider, clock, length):
    provider.token_length, fetched = length, []
    for minutes in (0, 50, 7):
        tell(head)
        keep_sending(clock, 1, timedelta(minutes=minutes))
        fetched.append(len(provider.asked))
    assert (fetched, len(server.received)) == ([1, 1, 2], 3)
    assert server.signed_in == ["user=roster@example.org"] * 3
    assert provider.asked[0] == {
        "grant_type": "client_credentials",
        "client_id": "app",
        "client_secret": SECRET,
        "scope": "https://outlook.office365.com/.default",
    }


def test_a_revoked_token_is_replaced_at_once(head, server, provider):
    for _message in range(2):
        server.tokens.clear()
        tell(head)
        mailing.send_waiting()
    assert (len(server.received), mailing.status().last_failure) == (2, "")


@pytest.mark.parametrize(
    ("fault", "advice"),
    [
        ("secret", "secret is wrong or has expired"),
        ("permission", "SMTP.SendAsApp"),
        ("unreachable", "127.0.0.1 cannot be reached"),
        ("certificate", "set EMAIL_CA_FILE"),
        ((400, {"error": "invalid_scope"}), "EMAIL_OAUTH_SCOPE"),
        ((400, {"error": "invalid_request", "error_description": SECRET}), "EMAIL_OAUTH_TENANT"),
        ((307, ""), "HTTP 307"),
        ((200, [1]), "No token was issued"),
    ],
)
def test_a_failure_is_an_outage_with_its_cause(head, server, provider, settings, fault, advice):
    changes = {}
    if fault == "secret":
        changes = {"EMAIL_OAUTH_CLIENT_SECRET": "old"}
    elif fault == "permission":
        provider.honoured = set()
    elif fault == "unreachable":
        changes = {"EMAIL_OAUTH_TOKEN_URL": f"https://127.0.0.1:{free_port()}/token"}
    elif fault == "certificate":  # the token endpoint's, since the mail server shows none
        server.start(auth_require_tls=False)
        changes = {"EMAIL_CA_FILE": "", "EMAIL_URL": f"smtp://127.0.0.1:{server.port}"}
    else:
        provider.answer = fault
    configure(settings, **provider.variables | changes)
    tell(head)
    mailing.send_waiting()
    status = mailing.status()
    assert (status.is_down, server.received) == (True, [])
    assert advice in status.last_failure
    assert SECRET not in status.last_failure


def test_no_token_is_fetched_for_a_server_that_drops_starttls(head, server, provider):
    server.start(auth_require_tls=False)
    tell(head)
    mailing.send_waiting()
    assert (provider.asked, server.received) == ([], [])


def test_microsofts_endpoint_and_rate_follow_from_the_tenant_and_host():
    read = read_settings(**MICROSOFT)
    endpoint = "https://login.microsoftonline.com/example.org/oauth2/v2.0/token"
    assert (read["EMAIL_OAUTH"].token_url, read["EMAIL_RATE"]) == (endpoint, 30)
    assert read["EMAIL_HOST_USER"] == "roster@example.org"
    assert SECRET not in repr(read["EMAIL_OAUTH"])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"EMAIL_URL": "smtp://mail.example.org:587"}, "token is not sent in the clear"),
        (
            {"EMAIL_OAUTH_TENANT": "", "EMAIL_OAUTH_TOKEN_URL": "http://id.example.org/token"},
            "secret is not sent in the clear",
        ),
        ({"EMAIL_OAUTH_CLIENT_SECRET": ""}, "needs EMAIL_OAUTH_CLIENT_ID"),
        ({"EMAIL_OAUTH_TENANT": "https://example.org/"}, "directory"),
        ({"EMAIL_RATE": "30/m"}, "whole number"),
        ({"EMAIL_CA_FILE": __file__}, "PEM certificates"),
    ],
)
def test_bad_settings_are_refused_at_the_start(changes, words):
    with pytest.raises(ImproperlyConfigured, match=words):
        read_settings(**MICROSOFT | changes)
