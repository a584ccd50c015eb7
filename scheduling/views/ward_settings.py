from datetime import timedelta
from typing import Any

from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.access import Request, head_nurse_required
from scheduling.forms.base import values_of
from scheduling.forms.wards import HolidayForm, SettingsForm
from scheduling.models import Holiday, Ward
from scheduling.services import wards
from scheduling.views.form_pages import confirm_page, done, form_page, posted


@head_nurse_required
def change(request: Request, ward: Ward) -> HttpResponse:
    def save(typed: dict[str, Any]) -> HttpResponse:
        wards.change_settings(ward=ward, **typed)
        return done(request, _("Saved."), "settings", ward.slug)

    today = ward.today()
    own = {holiday.day: holiday for holiday in ward.own_holidays.filter(day__gte=today)}
    coming = ward.holidays_between(today, max([today + timedelta(365), *own]))
    return form_page(
        request,
        SettingsForm(posted(request), initial=values_of(ward, SettingsForm)),
        save,
        page="wards/settings.html",
        title=_("Settings"),
        holidays=[(day, name, own.get(day)) for day, name in coming.items()],
    )


@head_nurse_required
def add_holiday(request: Request, ward: Ward) -> HttpResponse:
    back = reverse("settings", args=[ward.slug])

    def save(typed: dict[str, Any]) -> HttpResponse:
        wards.add_holiday(ward=ward, **typed)
        return done(request, _("Holiday added."), back)

    return form_page(
        request, HolidayForm(posted(request)), save, title=_("Add a public holiday"), back=back
    )


@head_nurse_required
def remove_holiday(request: Request, holiday: Holiday) -> HttpResponse:
    return confirm_page(
        request,
        lambda: wards.remove_holiday(holiday=holiday),
        then=reverse("settings", args=[holiday.ward.slug]),
        title=_("Remove {name}?").format(name=holiday),
        intro=_("That date will have the cover of an ordinary day."),
    )
