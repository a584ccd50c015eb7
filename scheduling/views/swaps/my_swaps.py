"""A nurse's swaps, give-aways and open shifts."""

from collections import defaultdict
from datetime import date, timedelta
from typing import Any

from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from scheduling.access import Request, nurse_required
from scheduling.forms.swaps import AskForm
from scheduling.models import Ward
from scheduling.models.swaps import Swap
from scheduling.planning.swaps import offers
from scheduling.planning.swaps.swappable import swappable_roster
from scheduling.services.swaps import open_shifts, swapping
from scheduling.timeline import Timeline
from scheduling.views.form_pages import done, form_page, posted
from scheduling.views.swaps.answers import answer, open_shift_on, outcome, swap_on
from scheduling.words import short_day

_RECENT = timedelta(weeks=4)
_MOST_RECENT = 20
_FIT_UNFOLDED = 6  # offers on other days


@nurse_required
def listing(request: Request, ward: Ward) -> HttpResponse:
    nurse, now = request.user.nurse, timezone.now()
    hers = Swap.objects.filter(Q(giver=nurse) | Q(taker=nurse), period__ward=ward).shown()
    waiting = list(hers.waiting())
    to_answer = [s for s in waiting if s.taker_id == nurse.pk and s.state == Swap.State.ASKED]
    ended = hers.exclude(pk__in=[s.pk for s in waiting]).filter(changed_at__gte=now - _RECENT)
    timeline = Timeline.of(nurse.pk, ward.today(), date.max)
    coming = (
        d for d in timeline.duties_on(ward) if d.times.starts_at > now and not (d.void or d.record)
    )
    context = {
        "nurse": nurse,
        "to_answer": to_answer,
        "waiting": [swap for swap in waiting if swap not in to_answer],
        "ended": ended.order_by("-changed_at", "-pk")[:_MOST_RECENT],
        "open_shifts": open_shifts.open_to(nurse, ward),
        "shifts": [
            {"day": d.day, "shift_type": timeline.staff.shift_types[d.shift_type_id]}
            for d in coming
        ],
    }
    return render(request, "swaps/mine.html", context)


@nurse_required
def ask(request: Request, ward: Ward, day: str) -> HttpResponse:
    try:
        when = date.fromisoformat(day)
    except ValueError:
        raise Http404 from None
    contract = request.contract
    swappable = swappable_roster(swapping.published_period(ward, when))
    shift = offers.shift_to_swap(swappable, contract.nurse, when)
    asked = swapping.asked_for(contract, when)
    asked_keys = {swap.key for swap in asked}
    by_day = defaultdict(list)
    for offer in offers.swaps_for(swappable, contract.nurse, when):
        if offer.key not in asked_keys:
            by_day[offer.return_day].append(offer)
    has_offers, give_aways, same_day = bool(by_day), by_day.pop(None, []), by_day.pop(when, [])

    def send(typed: dict[str, Any]) -> HttpResponse:
        swapping.ask(contract=contract, day=when, keys=typed["offers"], note=typed["note"])
        text = ngettext(
            "Your request is sent. The shift is yours until it goes through.",
            "Your requests are sent. The shift is yours until one of them goes through.",
            len(set(typed["offers"])),
        )
        return done(request, text, "my-swaps", ward.slug)

    ticked = set(request.POST.getlist("offers"))
    without_account = ward.contracts.exclude(nurse__user__is_active=True)
    return form_page(
        request,
        AskForm(posted(request)),
        send,
        page="swaps/ask.html",
        title=_("Swap {shift}, {day}").format(
            shift=swappable.name(contract.nurse_id, when), day=short_day(when)
        ),
        back=reverse("my-swaps", args=[ward.slug]),
        times=swappable.times(shift, when),
        asked=asked,
        has_offers=has_offers,
        same_day=same_day,
        other_days=[(d, by_day[d]) for d in swappable.inputs.dates if d in by_day],
        has_few_days=len(by_day) == 1 or sum(map(len, by_day.values())) <= _FIT_UNFOLDED,
        give_aways=give_aways,
        bars=[] if give_aways else offers.bars_to_giving_away(swappable, contract.nurse, when),
        ticked=ticked,
        days_ticked={d for d, some in by_day.items() if any(o.key in ticked for o in some)},
        without_account=set(without_account.values_list("nurse", flat=True)),
    )


@nurse_required
@require_POST
def accept(request: Request, ward: Ward, swap_id: int) -> HttpResponse:
    swap = swap_on(ward, swap_id)
    return answer(
        request, lambda: outcome(swapping.accept(swap=swap, by=request.user)), "my-swaps", ward
    )


@nurse_required
@require_POST
def decline(request: Request, ward: Ward, swap_id: int) -> HttpResponse:
    swap = swap_on(ward, swap_id)
    return answer(
        request, lambda: outcome(swapping.decline(swap=swap, by=request.user)), "my-swaps", ward
    )


@nurse_required
@require_POST
def withdraw(request: Request, ward: Ward, swap_id: int) -> HttpResponse:
    swap = swap_on(ward, swap_id)
    return answer(
        request, lambda: outcome(swapping.withdraw(swap=swap, by=request.user)), "my-swaps", ward
    )


@nurse_required
@require_POST
def claim(request: Request, ward: Ward, open_shift_id: int) -> HttpResponse:
    offer = open_shift_on(ward, open_shift_id)
    return answer(
        request,
        lambda: outcome(open_shifts.claim(open_shift=offer, by=request.user)),
        "my-swaps",
        ward,
    )
