"""Keeps a nurse's invitation from being used in the browser that made it, after signing out.

Another browser gets round this. An administrator then sees who made the link, and can unlink.
"""

from http import HTTPStatus

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from scheduling.models import User
from scheduling.services.accounts import invitations, sign_ins
from scheduling.views.accounts import sign_in_trail

_COOKIE = "invited_by"


def mark(response: HttpResponse, *, by: User) -> HttpResponse:
    age = invitations.LIFETIME
    response.set_cookie(_COOKIE, str(by.pk), age, path="/join/", httponly=True, samesite="Lax")
    return response


def check(request: HttpRequest, token: str) -> HttpResponse | None:
    invitation = invitations.find(token)
    if invitation is None:
        sign_in_trail.dead_link()
    elif invitation.nurse and request.COOKIES.get(_COOKIE) == str(invitation.created_by_id):
        what = _("A nurse’s invitation was opened in the browser that made it")
        sign_ins.record_failure(user=invitation.created_by, what=what)
        context = {"nurse": invitation.nurse}
        return render(request, "accounts/own_link.html", context, status=HTTPStatus.FORBIDDEN)
    return None
