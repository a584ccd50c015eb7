from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.access import Request, head_nurse_required
from scheduling.forms.base import values_of
from scheduling.forms.staff import PriorityForm
from scheduling.forms.wards import WishPolicyForm
from scheduling.models import Roster, Ward
from scheduling.planning.fairness.loads import loads, twelve_months
from scheduling.planning.fairness.standings import standings
from scheduling.planning.review.standing import snapshot_of
from scheduling.services.wards import staff, ward_settings
from scheduling.views.form_pages import done, form_page, posted


@head_nurse_required
def overview(request: Request, ward: Ward) -> HttpResponse:
    def save(typed: dict[str, Any]) -> HttpResponse:
        ward_settings.change_settings(ward=ward, **typed)
        needs_order = ward.wish_policy == Ward.WishPolicy.PRIORITY and not ward.contracts.exclude(
            priority=None
        )
        return done(request, _("Saved."), "priority" if needs_order else "fairness", ward.slug)

    form = WishPolicyForm(posted(request), initial=values_of(ward, WishPolicyForm))
    published = Roster.objects.filter(period__ward=ward, is_current=True).order_by(
        "period__first_day"
    )
    latest = published.filter(period__last_day__gte=ward.today()).first() or published.last()
    context: dict[str, Any] = {"standings": standings(ward), "latest": latest}
    return form_page(request, form, save, page="wards/fairness.html", **context)


@head_nurse_required
def charts(request: Request, roster: Roster) -> HttpResponse:
    snapshot, _broken = snapshot_of(roster)
    context = {
        "roster": roster,
        "this_period": loads(snapshot.records),
        "year": twelve_months(roster.ward),
    }
    return render(request, "wards/fairness_charts.html", context)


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
