from collections.abc import Callable
from datetime import date, timedelta
from functools import partial
from typing import Any

from django.http import HttpResponse
from django.urls import reverse
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext as _

from scheduling.access import Request, head_nurse_required
from scheduling.forms.base import values_of
from scheduling.forms.wards import SettingsForm
from scheduling.models import Ward
from scheduling.services.wards import ward_settings
from scheduling.views.corrections import carefully
from scheduling.views.form_pages import form_page, posted
from scheduling.words import all_of


@head_nurse_required
def change(request: Request, ward: Ward) -> HttpResponse:
    def save(typed: dict[str, Any]) -> HttpResponse:
        act = partial(ward_settings.change_settings, ward=ward, **typed)
        back = reverse("settings", args=[ward.slug])
        return carefully(request, act, ward=ward, since=typed["since"], said=_("Saved."), back=back)

    today = ward.today()
    return form_page(
        request,
        SettingsForm(posted(request), initial=values_of(ward, SettingsForm)),
        save,
        page="wards/settings.html",
        title=_("Settings"),
        earlier=_earlier(ward),
        holidays=list(ward.holidays_between(today, today + timedelta(365)).items())[:3],
    )


def _earlier(ward: Ward) -> list[tuple[date, str]]:
    """What held before each change to its calendar, with its last day."""
    words: dict[str, Callable[[Any], str]] = {
        "time_zone": lambda zone: _("The time zone is {zone}").format(zone=zone),
        "first_weekday": lambda day: _("The week starts on {day}").format(day=WEEKDAYS[day]),
        "weekend_days": lambda days: _("The weekend is {days}").format(
            days=all_of(WEEKDAYS[day] for day in days)
        ),
    }
    return sorted(
        (last, said(value))
        for fact, said in words.items()
        for _first, last, value in ward.dated(fact).stretches(date.min, date.max)
        if last < date.max
    )
