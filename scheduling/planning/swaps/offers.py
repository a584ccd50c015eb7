"""What a nurse may ask for or claim. Nothing here looks at wishes, so no order betrays one."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.models import CoverNeed, Nurse, ShiftType
from scheduling.models.swaps import OpenShift, Swap
from scheduling.planning.swaps.swappable import SwappableRoster
from scheduling.refusals import Refused
from scheduling.words import short_day


def shift_to_swap(swappable: SwappableRoster, nurse: Nurse, day: date) -> ShiftType:
    """Her shift on that day, if she may part with it at all."""
    layout = swappable.inputs.layout
    row, column = layout.rows.get(nurse.pk), layout.day(day)
    if row is None or not (shift := swappable.shift_of(row, column)):
        text = _("You have no shift on {day} in the published roster. Choose another.")
    elif swappable.start(day, shift) <= timezone.now():
        text = _("Your shift on {day} has begun, so it can no longer be swapped.")
    elif swappable.review.shift_ids[row][column] is None:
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
        if return_column is not None and (returned := swappable.shift_of(taker, return_column)):
            made.return_day, made.return_shift_type = inputs.dates[return_column], returned
            made.return_times = swappable.times(returned, made.return_day)
            made.starts_at = min(start, swappable.start(inputs.dates[return_column], returned))
        return made

    for taker in inputs.nurses:
        if not (hers := swappable.shift_of(taker, column)):
            yield swap(taker)
            yield from (swap(taker, d) for d in her_days_off if swappable.shift_of(taker, d))
        elif hers != shift:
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
        )
        for offer in offers
        for nurse in nurses
        if (nurse.pk, offer.pk) not in turned_down and (nurse.pk, offer.day) not in claiming
    )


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
        on_duty, shift, day = (
            swappable.on_duty(demand),
            inputs.shifts[demand.choice],
            inputs.dates[demand.day],
        )
        aim = demand.least if on_duty < demand.least else demand.wanted
        if (
            on_duty < aim
            and (demand.need.pk, day) not in offered
            and swappable.start(day, shift) > now
        ):
            found.append(
                Shortage(demand.need, day, shift, aim, aim - on_duty, on_duty < demand.least)
            )
    return sorted(found, key=lambda shortage: swappable.start(shortage.day, shortage.shift))
