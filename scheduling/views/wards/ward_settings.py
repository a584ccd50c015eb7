from datetime import timedelta
from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _

from scheduling.access import Request, head_nurse_required
from scheduling.forms.base import values_of
from scheduling.forms.wards import SettingsForm
from scheduling.models import Ward
from scheduling.services.wards import ward_settings
from scheduling.views.form_pages import done, form_page, posted


@head_nurse_required
def change(request: Request, ward: Ward) -> HttpResponse:
    def save(typed: dict[str, Any]) -> HttpResponse:
        ward_settings.change_settings(ward=ward, **typed)
        return done(request, _("Saved."), "settings", ward.slug)

    today = ward.today()
    return form_page(
        request,
        SettingsForm(posted(request), initial=values_of(ward, SettingsForm)),
        save,
        page="wards/settings.html",
        title=_("Settings"),
        holidays=list(ward.holidays_between(today, today + timedelta(365)).items())[:3],
    )
