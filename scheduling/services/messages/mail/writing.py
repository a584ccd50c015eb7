"""A queued row as the mail that is sent."""

from datetime import datetime
from email.utils import format_datetime, parseaddr

from django.conf import settings
from django.core.mail import EmailMessage
from django.template.loader import render_to_string

from scheduling.models.messages import AccountMail, Message
from scheduling.services.messages.mail import account_mail


def mail_of(row: Message | AccountMail) -> EmailMessage | None:
    """None if it is no longer to be sent."""
    if isinstance(row, AccountMail):
        words = account_mail.words_of(row)
        return write(row.address, *words, at=row.created_at, key=f"a{row.pk}") if words else None
    if not (row.to.is_active and row.to.email):
        return None
    text = render_to_string("messages/mail.txt", {"message": row, "site": settings.SITE_URL})
    return write(row.to.email, str(row), text, at=row.created_at, key=str(row.pk))


def write(address: str, subject: str, text: str, *, at: datetime, key: str) -> EmailMessage:
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    return EmailMessage(
        subject=" ".join(subject.split()),
        body=text,
        to=[address],
        headers={
            # The same on every try, so a mailbox can drop a copy from a worker that died mid-send.
            "Message-ID": f"<{at:%Y%m%d%H%M%S%f}.{key}@{domain}>",
            "Date": format_datetime(at),
            "Auto-Submitted": "auto-generated",
        },
    )
