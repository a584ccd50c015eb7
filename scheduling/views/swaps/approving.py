"""Swaps as the head nurse sees them."""

from datetime import timedelta
from typing import Any, NamedTuple

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from scheduling.access import Request, head_nurse_required
from scheduling.forms.edits import read_edit
from scheduling.forms.swaps import RefuseForm
from scheduling.models import Record, Roster, Ward
from scheduling.models.swaps import Lapse, Swap
from scheduling.planning.review.suggestions import Effect
from scheduling.planning.swaps.offers import places_left, shortages
from scheduling.planning.swaps.swappable import SwappableRoster, swappable_rosters
from scheduling.services.swaps import open_shifts, swapping
from scheduling.views.form_pages import done, form_page, posted
from scheduling.views.swaps.answers import answer, outcome, swap_on

_RECENT = timedelta(weeks=4)
_MOST_RECENT = 30


class ToApprove(NamedTuple):
    swap: Swap
    lapse: Lapse | None
    effect: Effect | None
    records: list[Record]  # of its nurses, as they would be


def _to_approve(swappable: SwappableRoster, waiting: list[Swap]) -> list[ToApprove]:
    found, rows = [], swappable.inputs.layout.rows
    for swap, lapse in zip(waiting, swappable.lapses(waiting), strict=True):
        nurses = [pk for pk in (swap.giver_id, swap.taker_id) if pk]
        if lapse in (None, Lapse.ILLEGAL) and rows.keys() >= set(nurses):
            effect = swappable.effect(swap.after)
            records = [effect.after.records[rows[pk]] for pk in nurses]
            found.append(ToApprove(swap, lapse, effect, records))
        else:
            found.append(ToApprove(swap, lapse, None, []))
    return found


@head_nurse_required
def listing(request: Request, ward: Ward) -> HttpResponse:
    every = Swap.objects.filter(period__ward=ward).shown()
    hers, waiting = list(every.for_head_nurse()), list(every.waiting())
    ended = every.exclude(pk__in=[s.pk for s in waiting]).filter(
        changed_at__gte=timezone.now() - _RECENT
    )
    to_approve, offered, short = [], [], []
    for swappable in swappable_rosters(ward):
        to_approve += _to_approve(
            swappable, [s for s in hers if s.period_id == swappable.version.period_id]
        )
        places = places_left(swappable)
        able = open_shifts.who_may_claim(swappable, [offer for offer in places if places[offer]])
        offered += [
            (offer, swappable.who_counts(offer), places[offer], able.get(offer)) for offer in places
        ]
        short += shortages(swappable)
    context = {
        "to_approve": to_approve,
        "asked": [swap for swap in waiting if swap not in hers],
        "ended": ended.order_by("-changed_at", "-pk")[:_MOST_RECENT],
        "offered": offered,
        "gaps": [shortage for shortage in short if shortage.is_gap],
        "thin": [shortage for shortage in short if not shortage.is_gap],
    }
    return render(request, "swaps/ward.html", context)


@head_nurse_required
@require_POST
def approve(request: Request, ward: Ward, swap_id: int) -> HttpResponse:
    swap = swap_on(ward, swap_id)
    return answer(
        request, lambda: outcome(swapping.approve(swap=swap, by=request.user)), "swaps", ward
    )


@head_nurse_required
def refuse(request: Request, ward: Ward, swap_id: int) -> HttpResponse:
    swap, back = swap_on(ward, swap_id), reverse("swaps", args=[ward.slug])

    def save(typed: dict[str, Any]) -> HttpResponse:
        swapping.refuse(swap=swap, by=request.user, reason=typed["reason"])
        return done(request, _("It is not approved, and the nurses are told."), back)

    return form_page(
        request,
        RefuseForm(posted(request)),
        save,
        page="swaps/refuse.html",
        title=_("Turn this down?"),
        button=_("Turn down"),
        back=back,
        swap=swap,
    )


@head_nurse_required
@require_POST
def keep_in_draft(request: Request, draft: Roster) -> HttpResponse:
    # The planner's notice sends no revision, since edits there do not reload the page.
    revision = read_edit(request.POST)["revision"]
    swapping.keep_in_draft(draft=draft, revision=revision, by=request.user)
    then = draft.get_absolute_url() if revision is None else reverse("publish", args=[draft.pk])
    return done(request, _("The swaps are in this draft now."), then)
