"""What a nurse may ask for or claim. Nothing here looks at wishes, so no order betrays one."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.models import CoverNeed, Nurse, ShiftType
from scheduling.models.swaps import OpenShift, Swap
from scheduling.planning.board import Board
from scheduling.refusals import Refused
from scheduling.words import short_day


def shift_to_swap(board: Board, nurse: Nurse, day: date) -> ShiftType:
    """Her shift on that day, if she may part with it at all."""
    layout = board.plan.layout
    row, column = layout.rows.get(nurse.pk), layout.day(day)
    if row is None or not (shift := board.shift_of(row, column)):
        text = _("You have no shift on {day} in the published roster. Choose another.")
    elif board.start(day, shift) <= timezone.now():
        text = _("Your shift on {day} has begun, so it can no longer be swapped.")
    elif board.review.shift_ids[row][column] is None:
        text = _("You are down as away on {day}. The head nurse finds cover for that shift.")
    elif not board.is_movable(row, column):
        text = _("Your shift on {day} is fixed. Ask the head nurse if you need to change it.")
    else:
        return shift
    raise Refused(text.format(day=short_day(day)))


def swaps_for(board: Board, nurse: Nurse, day: date) -> list[Swap]:
    """Every legal swap and give-away of her shift, unsaved, by colleague."""
    return board.possible(_conceivable(board, nurse, day, shift_to_swap(board, nurse, day)))


def _conceivable(board: Board, giver: Nurse, day: date, shift: ShiftType) -> Iterator[Swap]:
    plan, start = board.plan, board.start(day, shift)
    row, column = plan.layout.rows[giver.pk], plan.layout.day(day)
    her_days_off = [other for other in plan.days if not board.shift_of(row, other)]

    def swap(taker: int, return_column: int | None = None) -> Swap:
        made = Swap(period=board.version.period, giver=giver, taker=plan.contracts[taker].nurse)
        made.day, made.shift_type, made.times, made.starts_at = (
            day,
            shift,
            board.times(shift),
            start,
        )
        if return_column is not None and (returned := board.shift_of(taker, return_column)):
            made.return_day, made.return_shift_type = plan.dates[return_column], returned
            made.return_times = board.times(returned)
            made.starts_at = min(start, board.start(plan.dates[return_column], returned))
        return made

    for taker in plan.nurses:
        if not (hers := board.shift_of(taker, column)):
            yield swap(taker)
            yield from (swap(taker, d) for d in her_days_off if board.shift_of(taker, d))
        elif hers != shift:
            yield swap(taker, column)


def bars_to_giving_away(board: Board, nurse: Nurse, day: date) -> list[str]:
    """The must-rules of her own that she would break by working one shift fewer."""
    row = board.plan.layout.rows[nurse.pk]
    blockers = board.effect({(nurse.pk, day): None}).blockers
    return [finding.sentence for finding in blockers if finding.violation.nurse == row]


def claims_on(board: Board, offers: Sequence[OpenShift], nurses: Sequence[Nurse]) -> list[Swap]:
    """The legal claims that these nurses could make on these open shifts, unsaved."""
    claims = Swap.objects.filter(period=board.version.period, giver=None)
    turned_down = set(claims.filter(state=Swap.State.REFUSED).values_list("taker", "open_shift"))
    claiming = set(claims.live().values_list("taker", "day"))
    return board.possible(
        Swap(
            period=board.version.period,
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


def places_left(board: Board) -> dict[OpenShift, int]:
    """Of each open shift yet to begin. A claim holds a place while it waits for approval."""
    period = board.version.period
    held = Counter(
        period.swaps.filter(state=Swap.State.AGREED).values_list("open_shift", flat=True)
    )
    offers = period.open_shifts.filter(closed_at=None, starts_at__gt=timezone.now())
    return {
        offer: max(missing - held[offer.pk], 0)
        for offer in offers.select_related("shift_type")
        if (missing := board.missing(offer))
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


def shortages(board: Board) -> list[Shortage]:
    """Those that are not on offer, soonest first."""
    plan, now = board.plan, timezone.now()
    offered = {(offer.need_id, offer.day) for offer in places_left(board)}
    found = []
    for demand in board.review.brief.demands:
        on_duty, shift, day = (
            board.on_duty(demand),
            plan.shifts[demand.choice],
            plan.dates[demand.day],
        )
        aim = demand.least if on_duty < demand.least else demand.wanted
        if on_duty < aim and (demand.need.pk, day) not in offered and board.start(day, shift) > now:
            found.append(
                Shortage(demand.need, day, shift, aim, aim - on_duty, on_duty < demand.least)
            )
    return sorted(found, key=lambda shortage: board.start(shortage.day, shortage.shift))
