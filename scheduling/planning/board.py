"""A period's current version as a place to trade shifts, judged by today's rules and leave."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cached_property

import numpy as np
from django.db.models import Min
from django.utils import timezone

from scheduling.models import Period, Roster, ShiftType, Ward
from scheduling.models.swaps import Cells, Lapse, OpenShift, Swap
from scheduling.planning.cover import Demand
from scheduling.planning.plan import Plan
from scheduling.planning.review import Review, review_of
from scheduling.planning.screening import Change, changed, legal
from scheduling.planning.suggestions import Effect
from solvers import OFF


@dataclass(frozen=True, eq=False)
class Board:
    version: Roster
    published: Review

    @property
    def plan(self) -> Plan:
        return self.published.brief.plan

    @cached_property
    def review(self) -> Review:
        """Without the shifts of nurses who have since gone absent: they cover nothing."""
        sheet, plan = self.published.sheet, self.plan
        choices = np.where(plan.is_away, plan.layout.away, sheet.choices)
        for nurse, day in plan.leave:
            if day - 1 in plan.days and is_lost_night(
                plan, nurse, day - 1, choices[nurse, day - 1]
            ):
                choices[nurse, day - 1] = OFF
        return replace(self.published, sheet=replace(sheet, choices=choices))

    def times(self, shift: ShiftType) -> str:
        """As published, since a swap gives nobody's shift new times."""
        assert self.version.snapshot is not None
        shown = self.version.snapshot["shifts"].get(str(shift.pk))
        return str(shown["times"]) if shown else shift.times

    @cached_property
    def _starts(self) -> dict[tuple[date, int | None], datetime]:
        shifts = self.version.assignments.values_list("day", "shift_type")
        return {(day, pk): start for day, pk, start in shifts.annotate(Min("starts_at"))}

    def start(self, day: date, shift: ShiftType) -> datetime:
        return self._starts.get((day, shift.pk)) or shift.on(day).starts_at

    def shift_of(self, nurse: int, day: int) -> ShiftType | None:
        return self.plan.shifts.get(int(self.published.sheet.choices[nurse, day]))

    def is_movable(self, nurse: int, day: int) -> bool:
        """Pins and office days are the head nurse's own doing."""
        sheet = self.review.sheet
        return sheet.choices[nurse, day] in self.plan.open_shifts and not sheet.pinned[nurse, day]

    def on_duty(self, demand: Demand) -> int:
        column = self.review.sheet.choices[:, demand.day]
        return int((column.take(demand.nurses) == demand.choice).sum())

    def demand_of(self, offer: OpenShift) -> Demand | None:
        """None if the ward no longer asks for that cover."""
        layout, brief = self.plan.layout, self.published.brief
        need = next((need for need in self.plan.needs if need.pk == offer.need_id), None)
        if need is None or need.shift_type_id != offer.shift_type_id:
            return None
        return brief.demand.get((need.source, layout.day(offer.day)))

    def who_counts(self, offer: OpenShift) -> str:
        demand = self.demand_of(offer)
        return demand.need.who if demand else ""

    def missing(self, offer: OpenShift) -> int:
        """How many more nurses an open shift takes."""
        demand = self.demand_of(offer)
        if demand is None or offer.closed_at:
            return 0
        return max(min(offer.aim, demand.wanted) - self.on_duty(demand), 0)

    def lapses(self, swaps: Sequence[Swap]) -> list[Lapse | None]:
        """For each, why it cannot be done now, or None if it can."""
        found = [self._obstacle(swap) for swap in swaps]
        left = [index for index, lapse in enumerate(found) if lapse is None]
        changes = [self._change(swaps[index].after) for index in left]
        verdicts = legal(self.review.brief, self.review.sheet.choices, changes)
        for index, is_legal in zip(left, verdicts, strict=True):
            found[index] = None if is_legal else Lapse.ILLEGAL
        return found

    def possible(self, swaps: Iterable[Swap]) -> list[Swap]:
        swaps = list(swaps)
        return [swap for swap, lapse in zip(swaps, self.lapses(swaps), strict=True) if not lapse]

    def _obstacle(self, swap: Swap) -> Lapse | None:
        plan, layout = self.plan, self.plan.layout
        if swap.starts_at <= timezone.now():
            return Lapse.STARTED
        if swap.open_shift and not self.missing(swap.open_shift):
            return Lapse.CLOSED
        if any(pk not in layout.rows for pk, _day in swap.before):
            return Lapse.ILLEGAL
        before, returned = self._change(swap.before), swap.return_shift_type
        if (
            any(
                layout.shift_id[self.published.sheet.choices[c]] != layout.shift_id[choice]
                for c, choice in before.items()
            )
            or swap.times != self.times(swap.shift_type)
            or (returned and swap.return_times != self.times(returned))
        ):
            return Lapse.CHANGED
        demand = self.demand_of(swap.open_shift) if swap.open_shift else None
        if (
            any(plan.is_away[cell] for cell in before)
            or not all(self.is_movable(*c) for c, choice in before.items() if choice in plan.shifts)
            or any(_runs_into_leave(plan, *c, new) for c, new in self._change(swap.after).items())
            or (demand and layout.rows[swap.taker_id] not in demand.nurses)
        ):
            return Lapse.ILLEGAL
        return None

    def _change(self, cells: Cells) -> Change:
        layout = self.plan.layout
        return {
            (layout.rows[pk], layout.day(when)): layout.choices[shift_id]
            for (pk, when), shift_id in cells.items()
        }

    def _with(self, review: Review, cells: Cells) -> Review:
        choices = changed(review.sheet.choices, self._change(cells))
        return replace(review, sheet=replace(review.sheet, choices=choices))

    def effect(self, cells: Cells) -> Effect:
        return Effect(self.review, self._with(self.review, cells))

    def to_publish(self, swap: Swap) -> Review:
        """The version with this swap and no other change."""
        return self._with(self.published, swap.after)


def _runs_into_leave(plan: Plan, nurse: int, day: int, choice: int) -> bool:
    shift = plan.shifts.get(choice)
    return bool(shift and shift.runs_past_midnight and (nurse, day + 1) in plan.leave)


def is_lost_night(plan: Plan, nurse: int, day: int, choice: int) -> bool:
    """Whether leave that was entered later has taken this night from her."""
    return (
        _runs_into_leave(plan, nurse, day, choice)
        and plan.leave[nurse, day + 1].lost_night == plan.dates[day]
    )


def board_of(period: Period) -> Board:
    version = period.rosters.get(is_current=True)
    return Board(version, review_of(version))


def boards_of(ward: Ward) -> list[Board]:
    """Those of its published periods that have staff and are not over."""
    versions = Roster.objects.filter(
        period__ward=ward, is_current=True, period__last_day__gte=ward.today()
    )
    return [
        Board(version, review_of(version))
        for version in versions.select_related("period__ward").order_by("period__first_day")
        if has_staff(version.period)
    ]


def has_staff(period: Period) -> bool:
    """With none there is no plan, and so no board."""
    return period.ward.contracts.between(period.first_day, period.last_day).exists()
