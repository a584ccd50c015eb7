from typing import Any

from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.access import Request, head_nurse_required
from scheduling.forms.base import values_of
from scheduling.forms.staff import PriorityForm
from scheduling.forms.wards import WishPolicyForm
from scheduling.models import Ward
from scheduling.planning.standings import standings
from scheduling.services import staff, wards
from scheduling.views.form_pages import done, form_page, posted


@head_nurse_required
def overview(request: Request, ward: Ward) -> HttpResponse:
    def save(typed: dict[str, Any]) -> HttpResponse:
        wards.change_settings(ward=ward, **typed)
        needs_order = ward.wish_policy == Ward.WishPolicy.PRIORITY and not ward.contracts.exclude(
            priority=None
        )
        return done(request, _("Saved."), "priority" if needs_order else "fairness", ward.slug)

    form = WishPolicyForm(posted(request), initial=values_of(ward, WishPolicyForm))
    return form_page(request, form, save, page="wards/fairness.html", standings=standings(ward))


@head_nurse_required
def priority(request: Request, ward: Ward) -> HttpResponse:
    back = reverse("fairness", args=[ward.slug])

    def save(typed: dict[str, Any]) -> HttpResponse:
        staff.set_priorities(ward=ward, places={int(pk): place for pk, place in typed.items()})
        return done(request, _("The order is saved."), back)

    contracts = list(ward.contracts.between(ward.today()).select_related("nurse"))
    if "seniority" in request.GET:
        contracts.sort(key=lambda contract: contract.first_day)
    else:
        contracts.sort(key=lambda contract: (contract.priority is None, contract.priority))
    form = PriorityForm(
        posted(request), contracts=contracts, by_seniority="seniority" in request.GET
    )
    return form_page(
        request, form, save, page="wards/priority.html", title=_("Priority order"), back=back
    )
