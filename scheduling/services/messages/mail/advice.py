"""Why mail failed and what to change, in words for an administrator. They name no recipient."""

import smtplib
import socket
import ssl
from urllib.parse import urlsplit

from django.conf import settings
from django.utils.translation import gettext as _

from nsp_web.mail_oauth import NoToken
from scheduling.services.messages.mail.replies import About, Reply, without_addresses

_LONGEST_QUOTE = 200
_WRONG_NAME = {62, 64}  # OpenSSL's X509_V_ERR_HOSTNAME_MISMATCH and _IP_ADDRESS_MISMATCH
_OUT_OF_DATE = {9, 10}  # X509_V_ERR_CERT_NOT_YET_VALID and _CERT_HAS_EXPIRED


class BadSender(ValueError):
    """EMAIL_FROM is not an address."""


class Unanswered(OSError):
    """The server was given the whole message, and did not say whether it took it."""


def explain(error: Exception) -> str:
    if isinstance(error, NoToken):
        return _of_token(error)
    if reply := Reply.of(error):
        is_sign_in = isinstance(error, smtplib.SMTPAuthenticationError)
        return _quoting(_of_credentials() if is_sign_in else _of_refusal(reply.about), str(reply))
    return _of_connection(error).format(host=settings.EMAIL_HOST, port=settings.EMAIL_PORT or 25)


def _quoting(advice: str, words: str) -> str:
    quote = without_addresses(words)
    quote = quote if len(quote) <= _LONGEST_QUOTE else f"{quote[:_LONGEST_QUOTE]}…"
    return _("{advice} The answer was “{quote}”.").format(advice=advice, quote=quote)


def _of_credentials() -> str:
    if settings.EMAIL_OAUTH:
        return _(
            "A token was issued, but the mail server refused it. Check that the application has "
            "the SMTP.SendAsApp permission and access to the mailbox in EMAIL_URL, and that the "
            "mailbox may use SMTP AUTH."
        )
    return _(
        "The mail server refused the user name or password. Check them in EMAIL_URL. If it no "
        "longer takes passwords, as with Microsoft 365, set up OAuth or a relay."
    )


def _of_refusal(about: About) -> str:
    return {
        About.MAILBOX: _(
            "The mail server refused the recipient. Check that the address is right and its "
            "mailbox is not full."
        ),
        About.CONTENT: _(
            "The mail server refused the message’s size or content. Ask its administrator why."
        ),
        About.ENCRYPTION: _(
            "The mail server wants an encrypted connection. Start EMAIL_URL with smtp+tls://."
        ),
        About.SIGN_IN: _(
            "The mail server wants Wardroster to sign in. Put a user name and password in "
            "EMAIL_URL, or set up OAuth."
        ),
        About.SENDER: _(
            "The mail server refused the sender. Set EMAIL_FROM to an address that this account "
            "may send as, and check that the account is not blocked."
        ),
        About.RELAY: _(
            "The mail server will not relay Wardroster’s mail. Ask its administrator to allow "
            "this machine, or put a user name and password in EMAIL_URL."
        ),
        About.LIMIT: _(
            "The mail server says that a quota or sending rate is used up. Lower EMAIL_RATE, "
            "empty the sender’s mailbox, or ask for a higher limit."
        ),
        About.THROTTLE: _(
            "Microsoft has stopped this mailbox for a while, after many refusals. Mend the cause "
            "that it names, and wait."
        ),
        About.UNKNOWN: _("The mail server refused to send. Show its administrator the answer."),
    }[about]


def _of_connection(error: Exception) -> str:
    """With places for {host} and {port}."""
    match error:
        case BadSender():
            return _("EMAIL_FROM is not a mail address. Set it to one, such as the mailbox’s own.")
        case Unanswered():
            return _(
                "The mail server was given the message but did not say in time whether it took "
                "it, so it may still arrive. Ask its administrator to look in its log."
            )
        case socket.gaierror():
            return _(
                "The name {host} was not found. Check its spelling in EMAIL_URL, and this "
                "machine’s DNS."
            )
        case ConnectionRefusedError():
            return _(
                "{host} refused the connection on port {port}. Check the host and port in "
                "EMAIL_URL, and that the mail server is running."
            )
        case ssl.SSLCertVerificationError():
            return _of_certificate(error)
        case ssl.SSLError():
            return _(
                "TLS could not be agreed with {host} on port {port}. In EMAIL_URL, use "
                "smtp+tls:// for port 587 or 25, and smtp+ssl:// for port 465. The server needs "
                "TLS 1.2 or later."
            )
        case TimeoutError():
            return _(
                "{host} did not answer in time on port {port}. Check the host and port in "
                "EMAIL_URL, and that no firewall is in the way."
            )
        case smtplib.SMTPServerDisconnected():
            return _(
                "{host} went silent or hung up on port {port}. If that port expects TLS from the "
                "start, as 465 does, start EMAIL_URL with smtp+ssl://. Otherwise the server is "
                "too busy, or does not allow this machine."
            )
        case smtplib.SMTPNotSupportedError() if "STARTTLS" in str(error):
            return _(
                "{host} does not offer STARTTLS on port {port}. Use a port that does, usually "
                "587. For a relay with no encryption, start EMAIL_URL with smtp://."
            )
        case smtplib.SMTPException():
            return _(
                "{host} does not offer this way of signing in. Most servers offer it only with "
                "smtp+tls:// in EMAIL_URL. A relay may want no user name, and no OAuth."
            )
        case ValueError():
            return _("An address is not well formed. Check the account’s, and EMAIL_URL’s host.")
    return _("{host} cannot be reached on port {port}. Check EMAIL_URL and this machine’s network.")


def _of_certificate(error: ssl.SSLCertVerificationError) -> str:
    if error.verify_code in _WRONG_NAME:
        return _("The certificate of {host} is for another name. Use the name that is on it.")
    if error.verify_code in _OUT_OF_DATE:
        return _(
            "The certificate of {host} is out of date. Have it renewed, or check this machine’s "
            "clock."
        )
    return _(
        "The certificate of {host} is not from an authority that this machine trusts. If the "
        "hospital has its own, set EMAIL_CA_FILE to that authority’s certificate."
    )


def _of_token(error: NoToken) -> str:
    host = urlsplit(settings.EMAIL_OAUTH.token_url).hostname if settings.EMAIL_OAUTH else ""
    if isinstance(error.__cause__, ssl.SSLCertVerificationError):
        return _of_certificate(error.__cause__).format(host=host)
    if error.__cause__:
        return _(
            "No token could be fetched, because {host} cannot be reached. Allow this machine to "
            "reach it, or set HTTPS_PROXY."
        ).format(host=host)
    if error.code == "invalid_client":
        advice = _(
            "No token was issued, because the client secret is wrong or has expired. Set "
            "EMAIL_OAUTH_CLIENT_SECRET to a current secret’s value, not its ID."
        )
    elif error.code == "invalid_scope":
        advice = _("No token was issued for that scope. Check EMAIL_OAUTH_SCOPE.")
    else:
        advice = _(
            "No token was issued. Check EMAIL_OAUTH_CLIENT_ID, and EMAIL_OAUTH_TENANT or "
            "EMAIL_OAUTH_TOKEN_URL."
        )
    return _quoting(advice, str(error))
