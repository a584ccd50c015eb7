"""A ward's public holidays: the year's list, where they come from, and its own changes."""

from collections.abc import Callable
from datetime import date
from functools import partial
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from scheduling import limits
from scheduling.access import Request, head_nurse_required
from scheduling.forms.base import values_of
from scheduling.forms.holidays import CountryForm, DayForm, HolidayForm, RegionForm
from scheduling.models import Holiday, Ward, regions
from scheduling.models.holiday_calendar import Counting, State
from scheduling.services.wards import holidays
from scheduling.services.wards.holidays import IfPublished, ReachesPublished
from scheduling.views.form_pages import done, form_page, posted

_YEARS = range(limits.FIRST_DATE.year, limits.LAST_DATE.year + 1)
_CATEGORIES = {
    "public": "",
    "own": gettext_lazy("The ward’s own"),
    "de_facto": gettext_lazy("By custom"),
    "dropped": gettext_lazy("Not listed, as it falls on a weekend"),
    "bank": gettext_lazy("Banks close"),
    "government": gettext_lazy("Government offices close"),
    "half_day": gettext_lazy("Half day, but would count whole"),
    "optional": gettext_lazy("Optional holiday"),
    "unofficial": gettext_lazy("Unofficial"),
    "workday": gettext_lazy("Marked, but a working day"),
}


def _year_url(ward: Ward, year: int) -> str:
    return f"{reverse('holidays', args=[ward.slug])}?year={year}"


@head_nurse_required
def listing(request: Request, ward: Ward) -> HttpResponse:
    asked = request.GET.get("year", "").strip()
    year = int(asked) if asked in map(str, _YEARS) else ward.today().year
    days = [
        (found, _CATEGORIES.get(found.category, _("Kept by some")))
        for found in ward.holiday_calendar().year(year)
    ]
    context = {
        "year": year,
        "is_refused": asked not in ("", str(year)),
        "years": _YEARS,
        "kept": [row for row in days if row[0].state == State.COUNTS],
        "left_out": [row for row in days if row[0].state in (State.REMOVED, State.PASSED_OVER)],
        "offered": [row for row in days if row[0].state == State.OFFERED],
        "has_substitutes": any(found.stands_for for found, _category in days),
    }
    return render(request, "wards/holidays.html", context)


def _carefully(
    request: Request, change: Callable[..., None], message: str, then: str
) -> HttpResponse:
    """Makes the change, but first asks if it reaches days that are published or paid."""
    answer = request.POST.get("if_published", "")
    try:
        change(if_published=answer if answer in list(IfPublished) else IfPublished.REFUSE)
    except ReachesPublished as warning:
        context = {
            "days": warning.days,
            "is_paid": any(reached.is_closed for reached in warning.days),
            # A change to one date has nothing left to do if that date is kept.
            "can_keep": "country" in request.GET or request.POST.get("every_year"),
            "sent": [item for item in request.POST.items() if item[0] != "if_published"],
            "back": then,
        }
        return render(request, "wards/holidays_warning.html", context)
    return done(request, message, then)


@head_nurse_required
def choose(request: Request, ward: Ward) -> HttpResponse:
    back = reverse("holidays", args=[ward.slug])
    current = regions.country_of(ward.holiday_region)
    first = CountryForm(
        request.GET if "country" in request.GET else None,
        initial={"country": current or regions.country_in(ward.time_zone)},
    )
    if not first.is_valid():
        return render(request, "wards/holidays_country.html", {"form": first, "back": back})
    country = first.cleaned_data["country"]

    def save(typed: dict[str, Any]) -> HttpResponse:
        chosen = {"holiday_region": country} | typed
        change = partial(holidays.choose, ward=ward, is_confirmed=True, **chosen)
        return _carefully(request, change, _("Saved. Check the list."), back)

    initial: dict[str, Any] = {"holiday_counting": Counting.ACTUAL}
    if country == current:
        region = "" if ward.should_choose_region else regions.standard(ward.holiday_region)
        initial = values_of(ward, RegionForm) | {"holiday_region": region}
    return form_page(
        request,
        RegionForm(posted(request), country=country, today=ward.today(), initial=initial),
        save,
        page="wards/holidays_region.html",
        title=_("Public holidays"),
        country=regions.countries().get(country),
        back=back,
    )


@head_nurse_required
def add(request: Request, ward: Ward) -> HttpResponse:
    def save(typed: dict[str, Any]) -> HttpResponse:
        change = partial(holidays.add_holiday, ward=ward, **typed)
        return _carefully(request, change, _("Holiday added."), _year_url(ward, typed["day"].year))

    back = reverse("holidays", args=[ward.slug])
    return form_page(
        request, HolidayForm(posted(request)), save, title=_("Add a public holiday"), back=back
    )


def _change_day(
    request: Request, ward: Ward, change: Callable[..., None], message: str
) -> HttpResponse:
    def save(typed: dict[str, Any]) -> HttpResponse:
        day: date = typed["day"]
        said = message.format(day=date_format(day, "D j F Y"))
        if typed["every_year"]:
            said += " " + _("The same goes for that holiday in every later year.")
        then = _year_url(ward, day.year)
        return _carefully(request, partial(change, ward=ward, **typed), said, then)

    if request.method != "POST":
        return redirect("holidays", ward.slug)
    return form_page(
        request,
        DayForm(request.POST),
        save,
        page="wards/holidays_refused.html",
        back=reverse("holidays", args=[ward.slug]),
    )


@head_nurse_required
def keep_day(request: Request, ward: Ward) -> HttpResponse:
    return _change_day(request, ward, holidays.keep_day, _("{day} is a holiday."))


@head_nurse_required
def remove_day(request: Request, ward: Ward) -> HttpResponse:
    return _change_day(request, ward, holidays.remove_day, _("{day} is an ordinary day."))


@head_nurse_required
def remove_own(request: Request, holiday: Holiday) -> HttpResponse:
    back = _year_url(holiday.ward, holiday.day.year)
    change = partial(holidays.remove_holiday, holiday=holiday)
    return form_page(
        request,
        forms.Form(posted(request)),
        lambda _typed: _carefully(request, change, _("Removed."), back),
        title=_("Remove {name}?").format(name=holiday),
        intro=_("That date will have the cover and pay of an ordinary day."),
        button=_("Remove"),
        is_destructive=True,
        back=back,
    )
