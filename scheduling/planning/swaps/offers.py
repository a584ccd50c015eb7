"""What a nurse may ask for or claim. Nothing here looks at wishes, so no order betrays one."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.models import CoverNeed, Nurse, ShiftType
from scheduling.models.plans import PlanId
from scheduling.models.swaps import OpenShift, Swap
from scheduling.planning.review.candidates import ways_to_count
from scheduling.planning.swaps.swappable import SwappableRoster
from scheduling.refusals import Refused
from scheduling.words import short_day
from solvers import OFF


def shift_to_swap(swappable: SwappableRoster, nurse: Nurse, day: date) -> ShiftType:
    """Her shift on that day, if she may part with it at all."""
    layout = swappable.inputs.layout
    row, column = layout.rows.get(nurse.pk), layout.day(day)
    if row is None or not (shift := swappable.shift_of(row, column)):
        text = _("You have no shift on {day} in the published roster. Choose another.")
    elif swappable.start(day, shift) <= timezone.now():
        text = _("Your shift on {day} has begun, so it can no longer be swapped.")
    elif swappable.review.plan_ids[row][column] is None:
        text = _("You are down as away on {day}. The head nurse finds cover for that shift.")
    elif not swappable.is_movable(row, column):
        text = _("Your shift on {day} is fixed. Ask the head nurse if you need to change it.")
    else:
        return shift
    raise Refused(text.format(day=short_day(day)))


def swaps_for(swappable: SwappableRoster, nurse: Nurse, day: date) -> list[Swap]:
    """Every legal swap and give-away of her shift, unsaved, by colleague."""
    return swappable.possible(
        _conceivable(swappable, nurse, day, shift_to_swap(swappable, nurse, day))
    )


def _conceivable(
    swappable: SwappableRoster, giver: Nurse, day: date, shift: ShiftType
) -> Iterator[Swap]:
    inputs, start = swappable.inputs, swappable.start(day, shift)
    row, column = inputs.layout.rows[giver.pk], inputs.layout.day(day)
    choices = swappable.published.matrix.choices
    her_days_off = [other for other in inputs.days if not swappable.shift_of(row, other)]

    def swap(taker: int, return_column: int | None = None) -> Swap:
        made = Swap(
            period=swappable.version.period, giver=giver, taker=inputs.contracts[taker].nurse
        )
        made.day, made.shift_type, made.times, made.starts_at = (
            day,
            shift,
            swappable.times(shift, day),
            start,
        )
        cells = {"day": (row, column)} | (
            {} if return_column is None else {"return": (taker, return_column)}
        )
        richer = {key: swappable.richer(choices[cell]) for key, cell in cells.items()}
        made.plans = {key: plan for key, plan in richer.items() if plan}
        if return_column is not None and (returned := swappable.shift_of(taker, return_column)):
            made.return_day, made.return_shift_type = inputs.dates[return_column], returned
            made.return_times = swappable.times(returned, made.return_day)
            made.starts_at = min(start, swappable.start(inputs.dates[return_column], returned))
        return made

    for taker in inputs.nurses:
        if not swappable.shift_of(taker, column):
            yield swap(taker)
            yield from (swap(taker, d) for d in her_days_off if swappable.shift_of(taker, d))
        elif choices[taker, column] != choices[row, column]:
            yield swap(taker, column)


def bars_to_giving_away(swappable: SwappableRoster, nurse: Nurse, day: date) -> list[str]:
    """The must-rules of her own that she would break by working one shift fewer."""
    row = swappable.inputs.layout.rows[nurse.pk]
    blockers = swappable.effect({(nurse.pk, day): None}).blockers
    return [finding.sentence for finding in blockers if finding.violation.nurse == row]


def claims_on(
    swappable: SwappableRoster, offers: Sequence[OpenShift], nurses: Sequence[Nurse]
) -> list[Swap]:
    """The legal claims that these nurses could make on these open shifts, unsaved."""
    claims = Swap.objects.filter(period=swappable.version.period, giver=None)
    turned_down = set(claims.filter(state=Swap.State.REFUSED).values_list("taker", "open_shift"))
    claiming = set(claims.live().values_list("taker", "day"))
    return swappable.possible(
        Swap(
            period=swappable.version.period,
            open_shift=offer,
            taker=nurse,
            day=offer.day,
            shift_type=offer.shift_type,
            times=offer.times,
            starts_at=offer.starts_at,
            plans=_claimed(swappable, offer, nurse),
        )
        for offer in offers
        for nurse in nurses
        if (nurse.pk, offer.pk) not in turned_down and (nurse.pk, offer.day) not in claiming
    )


def _claimed(swappable: SwappableRoster, offer: OpenShift, nurse: Nurse) -> dict[str, list[PlanId]]:
    """With its role, and beside what she has that day if the ward allows the pair."""
    inputs, demand = swappable.inputs, swappable.demand_of(offer)
    row, day = inputs.layout.rows.get(nurse.pk), inputs.layout.day(offer.day)
    if row is None or demand is None or not inputs.plans.richer:
        return {}
    hers, holding = (
        swappable.published.matrix.choices[row],
        inputs.plans.holding(offer.shift_type_id),
    )
    ways = ways_to_count(swappable.published.compiled, demand, hers)
    choice = next((c for d, c in ways if d == day and c in holding), OFF)
    if not (plan := swappable.richer(choice)):
        return {}
    had = inputs.plans.by_choice.get(int(hers[day]))
    new = inputs.plans.by_choice[choice]
    is_added = (
        had
        and had != new
        and {*had.shift_ids} <= {*new.shift_ids}
        and had.role_id in (None, new.role_id)
    )
    return {"day": plan} | ({"had": [had.id]} if had and is_added else {})


def places_left(swappable: SwappableRoster) -> dict[OpenShift, int]:
    """Of each open shift yet to begin. A claim holds a place while it waits for approval."""
    period = swappable.version.period
    held = Counter(
        period.swaps.filter(state=Swap.State.AGREED).values_list("open_shift", flat=True)
    )
    offers = period.open_shifts.filter(closed_at=None, starts_at__gt=timezone.now())
    return {
        offer: max(missing - held[offer.pk], 0)
        for offer in offers.select_related("shift_type")
        if (missing := swappable.missing(offer))
    }


@dataclass(frozen=True)
class Shortage:
    """A coming shift that is under its minimum, which is a gap, or under its preferred number."""

    need: CoverNeed
    day: date
    shift: ShiftType
    aim: int
    missing: int
    is_gap: bool

    @property
    def key(self) -> str:
        return f"{self.need.pk}:{self.day}"


def shortages(swappable: SwappableRoster) -> list[Shortage]:
    """Those that are not on offer, soonest first."""
    inputs, now = swappable.inputs, timezone.now()
    offered = {(offer.need_id, offer.day) for offer in places_left(swappable)}
    found = []
    for demand in swappable.review.compiled.demands:
        on_duty, counted = swappable.on_duty(demand), inputs.plans.shifts_for(demand.need)
        aim = demand.least if on_duty < demand.least else demand.wanted
        usable = (c for c in demand.choices if c in inputs.open_shifts and on_duty < aim)
        shifts = [s for c in usable for s in inputs.plans.parts[c] if s.pk in counted]
        # Where several would do, the shortest is offered.
        if shift := min(shifts, key=lambda shift: shift.length, default=None):
            key = demand.need.pk, (day := inputs.dates[demand.day])
            if key not in offered and swappable.start(day, shift) > now:
                offered.add(key)
                is_gap = on_duty < demand.least
                found.append(Shortage(demand.need, day, shift, aim, aim - on_duty, is_gap))
    return sorted(found, key=lambda shortage: swappable.start(shortage.day, shortage.shift))
