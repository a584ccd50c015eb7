"""The test message on Status, and what it says of each way to get the set-up wrong."""

import socket
import threading

import pytest
from aiosmtpd.smtp import AuthResult
from cryptography import x509

from scheduling.services.messages import mailing
from tests.messages.mail.sending import configure, tell
from tests.views.browsing import Visitor

TRIAL = "scheduling.services.messages.mail.trial"


@pytest.fixture
def send(administrator, server, settings):
    def send(url="smtp://", **variables):
        configure(settings, EMAIL_URL=f"{url}127.0.0.1:{server.port}", **variables)
        return Visitor(administrator).open("status").click("Send a test").press("Send it")

    return send


def by_password(server, session, envelope, mechanism, given):
    return AuthResult(success=given.password == b"opensesame", handled=False)


def test_it_goes_to_her_own_address_and_lets_waiting_mail_go(head, server, send):
    server.stop()
    tell(head)
    mailing.send_waiting()
    server.start()
    page = send()
    assert "took the message for administrator@example.org" in page.text
    assert "No mail is going out" not in page.text
    assert "Mail has gone out since the last failure" in page.text
    mailing.send_waiting()
    assert server.subjects == ["Test message from Wardroster", "Hello"]


def test_a_mistyped_address_does_not_stop_other_mail(head, server, send):
    server.refusals["administrator@example.org"] = "550 5.1.1 User unknown"
    tell(head)
    assert "refused the recipient" in send().errors
    assert mailing.status() == (True, 1, "", None, False)


@pytest.mark.parametrize(
    ("scheme", "option"), [("smtp+tls://", "tls_context"), ("smtp+ssl://", "ssl_context")]
)
def test_certificates_are_checked_and_a_private_authority_can_be_named(
    server, send, authority, scheme, option
):
    trust = {"EMAIL_CA_FILE": str(authority.file)}
    server.start(**{option: authority.server_context(name=x509.DNSName("other.example.org"))})
    assert "is for another name" in send(scheme, **trust).errors
    server.start(**{option: authority.server_context(until=2001)})
    assert "is out of date" in send(scheme, **trust).errors
    server.start(**{option: authority.server_context()})
    assert "set EMAIL_CA_FILE" in send(scheme).errors
    assert server.received == []
    assert not send(scheme, **trust).errors
    assert len(server.received) == 1


def test_each_wrong_tls_mode_is_named(server, send, authority, monkeypatch):
    assert "does not offer STARTTLS" in send("smtp+tls://").errors
    assert "use smtp+tls:// for port 587" in send("smtp+ssl://").errors
    server.start(tls_context=authority.server_context(), require_starttls=True)
    assert "wants an encrypted connection" in send().errors
    server.start(ssl_context=authority.server_context())
    monkeypatch.setattr(f"{TRIAL}._PATIENCE", 0.3)
    assert "start EMAIL_URL with smtp+ssl://" in send("smtp+tls://").errors


def test_a_password_that_is_missing_wrong_or_unwanted_is_named(server, send, authority):
    trust, context = {"EMAIL_CA_FILE": str(authority.file)}, authority.server_context()
    server.start(tls_context=context, auth_required=True, authenticator=by_password)
    assert "wants Wardroster to sign in" in send("smtp+tls://", **trust).errors
    assert "does not offer this way of signing in" in send("smtp://me:opensesame@").errors
    page = send("smtp+tls://me:mistyped@", **trust)
    assert "refused the user name or password" in page.errors
    assert "me, with a password" in page.text
    assert "mistyped" not in page.html
    assert not send("smtp+tls://me:opensesame@", **trust).errors


def test_a_refused_sender_relay_or_connection_is_named(server, send):
    server.refusals["*"] = "554 5.7.1 <b>Relay access denied</b>"
    page = send()
    assert "will not relay" in page.errors
    assert "<b>Relay" not in page.html
    server.sender_refusal = "550 5.7.60 Client does not have permissions"
    assert "Set EMAIL_FROM" in send().errors
    server.stop()
    assert f"127.0.0.1 refused the connection on port {server.port}" in send().errors


def test_a_name_that_is_not_found_is_named(send, monkeypatch):
    def not_found(*_):
        raise socket.gaierror(socket.EAI_NONAME, "Name or service not known")

    monkeypatch.setattr(socket, "getaddrinfo", not_found)
    assert "The name 127.0.0.1 was not found" in send().errors


def test_the_page_answers_though_connecting_never_ends(send, monkeypatch):
    def hang(*_):
        ended.wait()
        raise socket.gaierror

    ended = threading.Event()
    monkeypatch.setattr(socket, "getaddrinfo", hang)
    monkeypatch.setattr(f"{TRIAL}.LONGEST_WAIT", 0.2)
    try:
        assert "did not answer in time" in send().errors
    finally:
        ended.set()


def test_with_no_mail_set_up_it_says_so(administrator):
    assert "Send a test" not in Visitor(administrator).open("status").text
    assert "Set EMAIL_URL" in Visitor(administrator).open("try-mail").press("Send it").errors
