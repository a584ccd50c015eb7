"""What the buttons of the nurse's and the head nurse's swap pages share."""

from collections.abc import Callable

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from scheduling.models import Ward
from scheduling.models.swaps import OpenShift, Swap
from scheduling.refusals import Refused


def swap_on(ward: Ward, pk: int) -> Swap:
    return get_object_or_404(
        Swap.objects.shown().select_related("period__ward"), pk=pk, period__ward=ward
    )


def open_shift_on(ward: Ward, pk: int) -> OpenShift:
    offers = OpenShift.objects.select_related("period__ward", "shift_type")
    return get_object_or_404(offers, pk=pk, period__ward=ward)


def answer(request: HttpRequest, act: Callable[[], str], to: str, ward: Ward) -> HttpResponse:
    """Somebody else is often first, so a refusal goes back to the list as it now stands."""
    try:
        messages.success(request, act())
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(to, ward.slug)


def outcome(swap: Swap) -> str:
    if swap.state == Swap.State.LAPSED:
        raise Refused(
            _("It has lapsed, and no shift has changed. {why}").format(why=swap.get_lapse_display())
        )
    words: dict[str, str] = {
        Swap.State.AGREED: _("It now goes to the head nurse. Nothing changes until she approves."),
        Swap.State.DONE: _("Done. It is in the published roster."),
        Swap.State.DECLINED: _("You have declined it."),
        Swap.State.WITHDRAWN: _("You have withdrawn it."),
    }
    return words[swap.state]
