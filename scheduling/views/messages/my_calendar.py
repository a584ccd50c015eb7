"""A nurse's private calendar feed, and the page where she gets or revokes its address."""

from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from scheduling.access import Request, contracts_of, nurse_required, public
from scheduling.files import calendar
from scheduling.models import Ward
from scheduling.services.messages import calendars
from scheduling.views.form_pages import done, form_page, posted


@nurse_required
@never_cache
def my_calendar(request: Request, ward: Ward) -> HttpResponse:
    context = {}
    if token := calendars.feed_of(request.user).token:
        address = request.build_absolute_uri(reverse("calendar-feed", args=[token]))
        context = {"address": address, "subscribe": f"webcal://{address.partition('://')[2]}"}
    return render(request, "messages/my_calendar.html", context)


@nurse_required
@require_POST
def renew(request: Request, ward: Ward) -> HttpResponse:
    calendars.renew(user=request.user)
    return done(request, _("You have a new link."), "my-calendar", ward.slug)


@nurse_required
def revoke(request: Request, ward: Ward) -> HttpResponse:
    back = reverse("my-calendar", args=[ward.slug])

    def save(_typed: dict[str, Any]) -> HttpResponse:
        calendars.revoke(user=request.user)
        return done(request, _("The link no longer works."), back)

    return form_page(
        request,
        forms.Form(posted(request)),
        save,
        title=_("Revoke your calendar link?"),
        intro=_("Every calendar that uses it stops getting your shifts. You can make a new link."),
        button=_("Revoke"),
        is_destructive=True,
        back=back,
    )


@public
@require_safe
@never_cache
def feed(request: HttpRequest, token: str) -> HttpResponse:
    """It ends with her last contract, since she could then no longer revoke it."""
    found = calendars.find(token)
    contract = contracts_of(found.user).first() if found else None
    if found is None or contract is None:
        raise Http404
    return HttpResponse(
        calendar.feed(contract.nurse, namespace=found.namespace),
        content_type="text/calendar; charset=utf-8",
        headers={"Content-Disposition": 'inline; filename="shifts.ics"', "X-Robots-Tag": "noindex"},
    )
