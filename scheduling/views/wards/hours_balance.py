"""A nurse's hours balance, opened to its arithmetic."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.access import Request, head_nurse_required
from scheduling.forms.terms import BalanceForm
from scheduling.models import Contract
from scheduling.services.wards import hours_balance
from scheduling.timeline.hours import steps_of
from scheduling.timeline.terms import post_of
from scheduling.views.form_pages import confirm_page, done, form_page, posted


@head_nurse_required
def page(request: Request, contract: Contract) -> HttpResponse:
    def save(typed: dict[str, Any]) -> HttpResponse:
        hours_balance.adjust(contract=contract, by=request.user, **typed)
        return done(request, _("Saved."), request.path)

    return form_page(
        request,
        BalanceForm(posted(request), initial={"day": contract.ward.today()}),
        save,
        page="wards/hours_balance.html",
        title=_("Hours balance of {nurse}").format(nurse=contract),
        back=reverse("nurse", args=[contract.pk]),
        contract=contract,
        steps=steps_of(post_of(contract)),
    )


@head_nurse_required
def remove(request: Request, contract: Contract, adjustment_id: int) -> HttpResponse:
    adjustment = get_object_or_404(contract.adjustments, pk=adjustment_id)
    return confirm_page(
        request,
        lambda: hours_balance.remove(adjustment=adjustment),
        then=reverse("hours-balance", args=[contract.pk]),
        title=_("Remove this from the balance?"),
        intro=adjustment.reason,
    )
