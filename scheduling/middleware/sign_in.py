"""Checks on the way in: the second step, invitation links and a provider that answers badly."""

from http import HTTPStatus
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _
from requests import RequestException

from scheduling.access import View
from scheduling.models import User
from scheduling.services.accounts import second_step
from scheduling.views.accounts import own_links, provider_calls, sign_in_trail
from scheduling.views.accounts.sign_in import failed

# django-allauth reads the provider's JSON unchecked, so a missing or odd part raises one of these.
_BAD_ANSWERS = (RequestException, KeyError, TypeError, ValueError, AttributeError)


class SignInMiddleware(MiddlewareMixin):
    def __init__(self, get_response: Any) -> None:
        super().__init__(get_response)
        sign_in_trail.listen()

    def process_view(
        self, request: HttpRequest, view: View, _args: Any, arguments: dict[str, Any]
    ) -> HttpResponse | None:
        """A manager who must have a second step reaches none of our pages until she has one."""
        if _route(request) == "join":
            return own_links.check(request, arguments["token"])
        is_guarded = getattr(view, "access", "public") != "public"
        if is_guarded and isinstance(request.user, User) and second_step.is_owed_by(request.user):
            text = _("Your hospital asks managers to sign in with two steps. Set that up first.")
            if not messages.get_messages(request):
                messages.info(request, text)
            return redirect("mfa_activate_totp")
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if _route(request).startswith("openid_connect") and isinstance(error, _BAD_ANSWERS):
            # Its stack is logged, in case the fault is ours and not the provider's.
            ours = None if isinstance(error, RequestException) else error
            return failed(request, provider_calls.fault_of(error), HTTPStatus.BAD_GATEWAY, ours)
        return None


def _route(request: HttpRequest) -> str:
    return request.resolver_match.view_name if request.resolver_match else ""
