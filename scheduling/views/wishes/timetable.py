from typing import Any

from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.access import Request, head_nurse_required
from scheduling.forms.base import values_of
from scheduling.forms.wishes import WishSettingsForm
from scheduling.models import Ward
from scheduling.services.wards import ward_settings
from scheduling.views.form_pages import done, form_page, posted


@head_nurse_required
def change(request: Request, ward: Ward) -> HttpResponse:
    back = reverse("settings", args=[ward.slug])

    def save(typed: dict[str, Any]) -> HttpResponse:
        ward_settings.change_settings(ward=ward, **typed)
        return done(request, _("Saved."), back)

    form = WishSettingsForm(posted(request), initial=values_of(ward, WishSettingsForm))
    return form_page(
        request, form, save, page="wishes/settings.html", title=_("Timetable and stars"), back=back
    )
