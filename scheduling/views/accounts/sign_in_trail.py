"""Writes down the sign-ins that django-allauth reports, and changes to the ways in."""

from typing import Any

from allauth.account import signals as account
from allauth.account.authentication import get_authentication_records
from allauth.mfa import signals as mfa
from allauth.socialaccount import signals as social
from django.contrib.auth.signals import user_login_failed
from django.db.models import Q
from django.http import HttpRequest
from django.utils.translation import gettext as _

from scheduling.models import User
from scheduling.models.audit import Area
from scheduling.services import audit
from scheduling.services.accounts import admitting, sign_ins, vouching


def listen() -> None:
    account.user_logged_in.connect(_signed_in)
    account.password_reset.connect(_password_reset)
    account.email_removed.connect(_address_removed)
    user_login_failed.connect(_password_refused)
    mfa.authentication_failed.connect(_code_refused)
    social.social_account_added.connect(_linked)
    social.social_account_removed.connect(_unlinked)


def _signed_in(request: HttpRequest, user: User, sociallogin: Any = None, **_rest: Any) -> None:
    """Sent after the second step, if she has one."""
    if sociallogin:
        what = _("Signed in by the hospital’s sign-in")
    elif any(step["method"] == "password" for step in get_authentication_records(request, user)):
        what = _("Signed in with a password")
    else:
        what = _("Signed in by a link")
    sign_ins.record(user=user, what=what)


def _password_reset(user: User, **_rest: Any) -> None:
    sign_ins.record(user=user, what=_("Chose a new password by a mailed link"))


def _password_refused(credentials: dict[str, str], **_rest: Any) -> None:
    typed = credentials.get("username") or credentials.get("email") or ""
    user = User.objects.filter(
        Q(username__iexact=typed) | Q(emailaddress__email=typed.lower())
    ).first()
    if user is None:
        sign_ins.record_failure(user=None, what=_("No account has the name that was typed"))
    elif user.is_active:
        sign_ins.record_failure(user=user, what=_("Wrong password"))
    else:
        switched_off(user)


def switched_off(user: User) -> None:
    sign_ins.record_failure(user=user, what=_("The account is switched off"))


def dead_link() -> None:
    sign_ins.record_failure(user=None, what=_("A link was used, out of date or unknown"))


def _code_refused(user: User, **_rest: Any) -> None:
    sign_ins.record_failure(user=user, what=_("Wrong code at the second step"))


def _address_removed(user: User, email_address: Any, **_rest: Any) -> None:
    admitting.note_former_address(user=user, email=email_address.email)


def _linked(sociallogin: Any, **_rest: Any) -> None:
    audit.record(Area.ROLES, _("Linked the hospital’s sign-in"), by=sociallogin.user)


def _unlinked(socialaccount: Any, **_rest: Any) -> None:
    user, address = socialaccount.user, vouching.stated(socialaccount.extra_data, "email")
    admitting.note_former_address(user=user, email=address)
    audit.record(Area.ROLES, _("Unlinked the hospital’s sign-in"), by=user)
