"""A change that reaches into the past first shows what it would alter."""

from collections.abc import Callable
from datetime import date

from django.http import HttpResponse
from django.shortcuts import render

from scheduling.access import Request
from scheduling.billing.facts import currency
from scheduling.models import Ward
from scheduling.services.wards.corrections import make_unless_it_alters
from scheduling.views.form_pages import done

_CONFIRMED = "confirmed"


def carefully(
    request: Request,
    act: Callable[[], object],
    *,
    ward: Ward,
    since: date | None,
    nurses: list[int] | None = None,
    said: str,
    back: str,
    button: str = "",
) -> HttpResponse:
    """`since` is the first date that `act` can alter, or None if it was given no date."""
    if since is None or since >= ward.today() or _CONFIRMED in request.POST:
        act()
    elif found := make_unless_it_alters(ward=ward, nurses=nurses, since=since, act=act):
        context = {
            "alterations": found,
            "sent": [(name, value) for name, values in request.POST.lists() for value in values],
            "closed_months": sorted(set().union(*(hers.closed_months for hers in found))),
            # One nurse's pay is not her head nurse's to see.
            "currency": currency() if request.user.is_administrator else "",
            "back": back,
            "button": button,
        }
        return render(request, "wards/correction.html", context)
    return done(request, said, back)
