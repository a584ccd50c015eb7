"""What django-allauth is told about the second step and the hospital's own sign-in."""

from http import HTTPStatus
from typing import Any

from allauth.core.exceptions import ImmediateHttpResponse
from allauth.mfa.adapter import DefaultMFAAdapter
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _
from requests import RequestException

from scheduling.access import View
from scheduling.models import User
from scheduling.services import accounts, second_step


class TwoSteps(DefaultMFAAdapter):  # type: ignore[misc]
    def can_delete_authenticator(self, authenticator: Any) -> bool:
        return not second_step.is_required_of(authenticator.user)


class HospitalSignIn(DefaultSocialAccountAdapter):  # type: ignore[misc]
    """An existing account is linked only by its owner, signed in. Its email proves nothing,
    since anyone can type any address into her own."""

    def pre_social_login(self, request: HttpRequest, sociallogin: Any) -> None:
        if sociallogin.is_existing or sociallogin.state.get("process") == "connect":
            return
        for address in sociallogin.email_addresses:
            if address.verified and (user := accounts.admit_nurse(email=address.email)):
                sociallogin.connect(request, user)
                return
        page = render(request, "accounts/not_linked.html", status=HTTPStatus.FORBIDDEN)
        raise ImmediateHttpResponse(page)


class SignInMiddleware(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: View, *_rest: Any) -> HttpResponse | None:
        """A manager who must have a second step reaches none of our pages until she has one."""
        is_guarded = getattr(view, "access", "public") != "public"
        if is_guarded and isinstance(request.user, User) and second_step.is_owed_by(request.user):
            text = _("Your hospital asks managers to sign in with two steps. Set that up first.")
            if not messages.get_messages(request):
                messages.info(request, text)
            return redirect("mfa_activate_totp")
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, RequestException):  # The provider is all that is ever asked.
            page = "socialaccount/authentication_error.html"
            return render(request, page, status=HTTPStatus.BAD_GATEWAY)
        return None
