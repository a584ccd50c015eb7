"""A person's own API tokens."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from scheduling.access import Request, signed_in
from scheduling.forms.tokens import TokenForm
from scheduling.services.accounts import tokens
from scheduling.views.form_pages import confirm_page, form_page, posted


@signed_in
@never_cache
def listing(request: Request) -> HttpResponse:
    def make(typed: dict[str, Any]) -> HttpResponse:
        secret = tokens.issue(user=request.user, **typed)
        return render(request, "accounts/new_token.html", {"secret": secret, "name": typed["name"]})

    return form_page(
        request,
        TokenForm(posted(request)),
        make,
        page="accounts/tokens.html",
        title=_("API tokens"),
        intro=_("A token lets a program do what you can do here, in your name."),
        button=_("Make a token"),
        tokens=request.user.tokens.all(),
    )


@signed_in
def revoke(request: Request, token_id: int) -> HttpResponse:
    token = request.user.tokens.filter(pk=token_id).first()
    if token is None:
        raise PermissionDenied
    return confirm_page(
        request,
        lambda: tokens.revoke(token=token),
        then=reverse("tokens"),
        title=_("Revoke “{name}”?").format(name=token),
        intro=_("Any program that uses it stops working at once."),
    )
