"""Password resets and allauth's other mail: queued by the page, and written when it is sent."""

from datetime import timedelta

from allauth.account.forms import default_token_generator
from allauth.account.internal.userkit import filter_users_by_email
from allauth.account.models import EmailAddress, EmailConfirmationHMAC
from allauth.account.utils import user_pk_to_url_str
from django.conf import settings
from django.db import transaction
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _

from scheduling.models import User
from scheduling.models.messages import AccountMail

STALE = timedelta(days=1)
Kind = AccountMail.Kind


def ask_for_reset(*, address: str, site: str) -> None:
    """The same one insert, whether or not anyone has that address."""
    if settings.MAIL_IS_SET_UP:
        AccountMail.objects.create(kind=Kind.ASKED, address=address, site=site)


def ask_to_confirm(*, user: User, address: str, site: str) -> None:
    if settings.MAIL_IS_SET_UP:
        AccountMail.objects.create(
            kind=Kind.CONFIRM, to=user, address=address, site=site, mail_due=timezone.now()
        )


def queue(*, address: str, subject: str, text: str) -> None:
    """The words are stored as they are, so they must hold no secret."""
    if settings.MAIL_IS_SET_UP:
        AccountMail.objects.create(
            kind=Kind.WRITTEN, address=address, subject=subject, text=text, mail_due=timezone.now()
        )


def sort_out(*, is_down: bool) -> None:
    """Forgets what is stale, and finds whose passwords have been asked for."""
    for mail in AccountMail.objects.select_related("to").order_by("pk"):
        if mail.created_at < timezone.now() - STALE or (mail.to and not mail.to.is_active):
            mail.delete()
        elif mail.kind == Kind.ASKED:
            _look_up(mail, replaces_earlier=is_down)


def words_of(mail: AccountMail) -> tuple[str, str] | None:
    """Its subject and text, or None if there is no longer any call for it."""
    if not (user := mail.to):
        return mail.subject, mail.text
    if mail.kind == Kind.RESET:
        subject, template = _("Choose a new Wardroster password"), "messages/reset_mail.txt"
        path = _reset_path(mail, user)
    else:
        subject, template = _("Confirm your address for Wardroster"), "messages/confirm_mail.txt"
        path = _confirm_path(mail, user)
    if path is None:
        return None
    link = (settings.SITE_URL or mail.site.rstrip("/")) + path
    return subject, render_to_string(template, {"name": user.username, "link": link})


@transaction.atomic
def _look_up(asked: AccountMail, *, replaces_earlier: bool) -> None:
    if not AccountMail.objects.filter(pk=asked.pk).delete()[0]:
        return  # Another worker has it.
    for user in _owners(asked.address):
        if replaces_earlier:  # She asks again when nothing comes, and needs only one.
            AccountMail.objects.filter(kind=Kind.RESET, to=user, address=asked.address).delete()
        AccountMail.objects.create(
            kind=Kind.RESET,
            to=user,
            address=asked.address,
            site=asked.site,
            password_mark=_password_mark(user),
            created_at=asked.created_at,
            mail_due=asked.created_at,
        )


def _owners(address: str) -> list[User]:
    """As allauth's own form finds them."""
    return list(
        filter_users_by_email(address.lower(), is_active=True, prefer_verified=True, for_login=True)
    )


def _password_mark(user: User) -> str:
    return salted_hmac(__name__, user.password, algorithm="sha256").hexdigest()


def _reset_path(mail: AccountMail, user: User) -> str | None:
    """Whatever would have killed a link made when she asked, stops one being made now."""
    has_signed_in = user.last_login and user.last_login > mail.created_at
    has_changed_it = mail.password_mark != _password_mark(user)
    if has_signed_in or has_changed_it or user not in _owners(mail.address):
        return None
    key = {"uidb36": user_pk_to_url_str(user), "key": default_token_generator.make_token(user)}
    return reverse("account_reset_password_from_key", kwargs=key)


def _confirm_path(mail: AccountMail, user: User) -> str | None:
    address = EmailAddress.objects.filter(user=user, email=mail.address, verified=False).first()
    if address is None:
        return None
    return reverse("account_confirm_email", args=[EmailConfirmationHMAC(address).key])
