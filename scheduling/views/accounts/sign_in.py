"""What django-allauth is told about the second step and the hospital's own sign-in."""

import logging
from http import HTTPStatus
from typing import Any

from allauth.core.exceptions import ImmediateHttpResponse
from allauth.mfa.adapter import DefaultMFAAdapter
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.providers.oauth2.client import OAuth2Error
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from requests import Session

from scheduling.services.accounts import admitting, second_step, sign_ins, users, vouching
from scheduling.services.accounts.admitting import Bar
from scheduling.views.accounts import provider_calls, sign_in_trail
from scheduling.views.accounts.provider_calls import Fault

log = logging.getLogger(__name__)


class TwoSteps(DefaultMFAAdapter):  # type: ignore[misc]
    def can_delete_authenticator(self, authenticator: Any) -> bool:
        return not second_step.is_required_of(authenticator.user)


class HospitalSignIn(DefaultSocialAccountAdapter):  # type: ignore[misc]
    """An existing account is linked only by its owner, signed in. Its email proves nothing,
    since anyone can type any address into her own."""

    def get_requests_session(self) -> Session:
        return provider_calls.prepare(super().get_requests_session())

    def pre_social_login(self, request: HttpRequest, sociallogin: Any) -> None:
        stored = sociallogin.account.extra_data
        id_token, userinfo = vouching.claims_of(stored)
        if id_token and userinfo and str(id_token.get("sub")) != str(userinfo.get("sub")):
            raise OAuth2Error("UserInfo is about someone else")  # OpenID Connect Core, 5.3.2
        if sociallogin.is_existing and not sociallogin.user.is_active:
            sign_in_trail.switched_off(sociallogin.user)
        if sociallogin.is_existing or sociallogin.state.get("process") == "connect":
            return
        email, name = vouching.vouched_address(stored), vouching.stated(stored, "name")
        if isinstance(email, Bar):
            raise ImmediateHttpResponse(_no_account(request, email))
        if not (user := users.admit_nurse(email=email, name=name)):
            found = admitting.nurse_for(email=email, name=name)
            bar = found if isinstance(found, Bar) else Bar.NOT_ON_STAFF
            raise ImmediateHttpResponse(_no_account(request, bar))
        sociallogin.connect(request, user)

    def on_authentication_error(
        self,
        request: HttpRequest,
        provider: Any,
        error: str | None = None,
        exception: Exception | None = None,
        extra_context: dict[str, Any] | None = None,
    ) -> None:
        status = HTTPStatus.UNAUTHORIZED
        if exception:
            fault, status = provider_calls.fault_of(exception), HTTPStatus.BAD_GATEWAY
        elif "state" in (extra_context or {}):
            answer = f"{request.GET.get('error')} {request.GET.get('error_description')}"
            fault = provider_calls.refusal(answer, step="authorization")
        else:
            text = _("The sign-in took too long, or was begun in another browser.")
            fault = Fault("state", text, {})
        raise ImmediateHttpResponse(failed(request, fault, status))


def failed(
    request: HttpRequest, fault: Fault, status: HTTPStatus, error: Exception | None = None
) -> HttpResponse:
    what = _("The hospital’s sign-in failed. {why}").format(why=fault.sentence)
    log.warning(what, exc_info=error, extra={"facts": {"reason": fault.reason, **fault.facts}})
    sign_ins.record_failure(user=None, what=what)
    context = {"why": fault.sentence}
    return render(request, "socialaccount/authentication_error.html", context, status=status)


def _no_account(request: HttpRequest, bar: Bar) -> HttpResponse:
    why, advice = _explained(bar)
    what = _("The hospital’s sign-in gave someone no account. {why}").format(why=why)
    log.warning(what, extra={"facts": {"reason": bar.value}})
    sign_ins.record_failure(user=None, what=what)
    context = {"why": why, "advice": advice}
    return render(request, "accounts/not_linked.html", context, status=HTTPStatus.FORBIDDEN)


def _explained(bar: Bar) -> tuple[str, str]:
    """The cause, and what she can do about it."""
    invitation = _("Ask your head nurse for an invitation.")
    return {
        Bar.NO_ADDRESS: (_("The provider sent no email address."), invitation),
        Bar.UNVERIFIED: (
            _("The provider does not vouch for the email address."),
            _(
                "Ask your head nurse for an invitation, or an administrator to check the mail "
                "domains of the hospital’s sign-in."
            ),
        ),
        Bar.GUEST: (_("The account is a guest from another organisation."), invitation),
        Bar.NOT_ON_STAFF: (
            _("No nurse on the staff has that email address."),
            _("Ask your head nurse to invite you, or to put your work address on the staff list."),
        ),
        Bar.SHARED_ADDRESS: (
            _("Several nurses have that email address on the staff list."),
            _("Ask your head nurse to invite you, or to correct the staff list."),
        ),
        Bar.HAS_ACCOUNT: (
            _("That email address, or its nurse, has an account already."),
            _("If you did not make that account, tell an administrator, who can unlink it."),
        ),
        Bar.HEAD_NURSE: (
            _("The name or email address is that of a head nurse of the same ward."),
            _("If you are on that ward’s roster, ask an administrator to link your account."),
        ),
    }[bar]
