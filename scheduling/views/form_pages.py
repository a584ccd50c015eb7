"""The shape that every page with a form has."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from scheduling.refusals import Refused


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def form_page(
    request: HttpRequest,
    form: forms.Form,
    save: Callable[[dict[str, Any]], HttpResponse],
    *,
    page: str = "form_page.html",
    **context: Any,
) -> HttpResponse:
    """Saves a valid form, or shows it again with what was typed and why it was refused."""
    if form.is_valid():
        try:
            return save(form.cleaned_data)
        except Refused as refusal:
            form.add_error(refusal.field if refusal.field in form.fields else None, str(refusal))
    return render(request, page, {"form": form, "button": _("Save"), **context})


def confirm_page(
    request: HttpRequest,
    act: Callable[[], None],
    *,
    then: str,
    title: str,
    intro: str,
    back: str = "",
    button: str = "",
    said: str = "",
) -> HttpResponse:
    """Asks before a removal that cannot be undone."""

    def remove(_typed: dict[str, Any]) -> HttpResponse:
        act()
        return done(request, said or _("Removed."), then)

    words = {"title": title, "intro": intro, "button": button or _("Remove"), "back": back or then}
    return form_page(request, forms.Form(posted(request)), remove, is_destructive=True, **words)


def done(request: HttpRequest, message: str, to: Any, *args: Any) -> HttpResponse:
    messages.success(request, message)
    return redirect(to, *args)
