"""A period's current version as a place to trade shifts, judged by today's rules and leave."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cached_property
from itertools import groupby
from operator import attrgetter

from django.utils import timezone

from scheduling.models import Period, Roster, ShiftType, Ward
from scheduling.models.plans import PlanId
from scheduling.models.swaps import Cells, Lapse, OpenShift, Swap
from scheduling.models.wards import ShiftTimes
from scheduling.planning.problem.demands import Demand
from scheduling.planning.problem.inputs import PeriodInputs
from scheduling.planning.review.findings import choice_name
from scheduling.planning.review.judging import Review, review_of
from scheduling.planning.review.screening import Change, changed, legal
from scheduling.planning.review.suggestions import Effect
from scheduling.timeline.absences import runs_into
from scheduling.words import clock_times


@dataclass(frozen=True, eq=False)
class SwappableRoster:
    version: Roster
    published: Review

    @property
    def inputs(self) -> PeriodInputs:
        return self.published.compiled.inputs

    @cached_property
    def review(self) -> Review:
        """Without the shifts of nurses who have since gone absent: they cover nothing."""
        return self.published.without_clashes

    def times(self, shift: ShiftType, day: date | None = None) -> str:
        """As published, since a swap gives nobody's shift new times."""
        day = day or self.version.period.last_day
        if times := self._published_times.get((day, shift.pk)):
            return clock_times(times, self.inputs.ward.zone_on(day))
        assert self.version.snapshot is not None
        shown = self.version.snapshot["shifts"].get(str(shift.pk), {})
        is_same_all_period = shown and "earlier" not in shown
        return str(shown["times"]) if is_same_all_period else shift.as_on(day).times

    @cached_property
    def _published_times(self) -> dict[tuple[date, int], ShiftTimes]:
        own = self.inputs.one_off_cells
        duties = (d for cell, hers in self.inputs.duties.items() if cell not in own for d in hers)
        return {(d.day, d.planned.shift_type_id): d.planned.times for d in duties if d.planned}

    def start(self, day: date, shift: ShiftType) -> datetime:
        return (self._published_times.get((day, shift.pk)) or shift.on(day)).starts_at

    def shift_of(self, nurse: int, day: int) -> ShiftType | None:
        return self.inputs.shifts.get(int(self.published.matrix.choices[nurse, day]))

    def name(self, nurse_id: int, day: date) -> str:
        """Of all that she has that day."""
        layout = self.inputs.layout
        cell = layout.rows[nurse_id], layout.day(day)
        return choice_name(self.inputs, int(self.published.matrix.choices[cell]))

    def richer(self, choice: int) -> list[PlanId] | None:
        """Its id and name, as a `Swap` keeps them, if it is more than one shift."""
        plan_id = self.inputs.layout.plan_id[choice]
        return [plan_id, self.inputs.plans.name(plan_id)] if isinstance(plan_id, str) else None

    def is_movable(self, nurse: int, day: int) -> bool:
        """Pins, one-off times and office days are the head nurse's own doing."""
        matrix = self.review.matrix
        return (
            matrix.choices[nurse, day] in self.inputs.open_shifts
            and not matrix.pinned[nurse, day]
            and (nurse, day) not in self.inputs.recorded
            and (nurse, day) not in self.inputs.one_off_cells
        )

    def on_duty(self, demand: Demand) -> int:
        return demand.on_duty(self.review.matrix.choices)

    def demand_of(self, offer: OpenShift) -> Demand | None:
        """None if the ward no longer asks for that cover."""
        day, holding = (
            self.inputs.layout.day(offer.day),
            self.inputs.plans.holding(offer.shift_type_id),
        )
        hers = (
            demand
            for demand in self._demands_of_need.get(offer.need_id, ())
            if any((day, choice) in demand.cells for choice in holding)
        )
        return min(hers, key=lambda demand: self.on_duty(demand) - demand.wanted, default=None)

    @cached_property
    def _demands_of_need(self) -> dict[int | None, list[Demand]]:
        demands = self.published.compiled.demands
        return {pk: list(hers) for pk, hers in groupby(demands, attrgetter("need.pk"))}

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
        verdicts = legal(self.review.compiled, self.review.matrix.choices, changes)
        for index, is_legal in zip(left, verdicts, strict=True):
            found[index] = None if is_legal else Lapse.ILLEGAL
        return found

    def possible(self, swaps: Iterable[Swap]) -> list[Swap]:
        swaps = list(swaps)
        return [swap for swap, lapse in zip(swaps, self.lapses(swaps), strict=True) if not lapse]

    def _obstacle(self, swap: Swap) -> Lapse | None:
        inputs, layout = self.inputs, self.inputs.layout
        if swap.starts_at <= timezone.now():
            return Lapse.STARTED
        if swap.open_shift and not self.missing(swap.open_shift):
            return Lapse.CLOSED
        if any(pk not in layout.rows for pk, _day in swap.before):
            return Lapse.ILLEGAL
        if not {*swap.before.values(), *swap.after.values()} <= layout.choices.keys():
            return Lapse.CHANGED
        before, returned = self._change(swap.before), swap.return_shift_type
        if (
            any(
                layout.plan_id[self.published.matrix.choices[c]] != layout.plan_id[choice]
                for c, choice in before.items()
            )
            or swap.times != self.times(swap.shift_type, swap.day)
            or (returned and swap.return_times != self.times(returned, swap.return_day))
        ):
            return Lapse.CHANGED
        demand = self.demand_of(swap.open_shift) if swap.open_shift else None
        if (
            any(inputs.is_away[cell] or cell in inputs.recorded for cell in before)
            or not all(
                self.is_movable(*c) for c, choice in before.items() if choice in inputs.shifts
            )
            or any(_runs_into_leave(inputs, *c, new) for c, new in self._change(swap.after).items())
            or (demand and layout.rows[swap.taker_id] not in demand.nurses)
        ):
            return Lapse.ILLEGAL
        return None

    def _change(self, cells: Cells) -> Change:
        layout = self.inputs.layout
        return {
            (layout.rows[pk], layout.day(when)): layout.nearest(plan_id)
            for (pk, when), plan_id in cells.items()
        }

    def _with(self, review: Review, cells: Cells) -> Review:
        choices = changed(review.matrix.choices, self._change(cells))
        return replace(review, matrix=replace(review.matrix, choices=choices))

    def effect(self, cells: Cells) -> Effect:
        return Effect(self.review, self._with(self.review, cells))

    def to_publish(self, swap: Swap) -> Review:
        """The version with this swap and no other change."""
        return self._with(self.published, swap.after)


def _runs_into_leave(inputs: PeriodInputs, nurse: int, day: int, choice: int) -> bool:
    """Nobody is offered a night that ends on a day when she is known to be away."""
    if (nurse, day + 1) not in inputs.leave or choice not in inputs.shifts:
        return False
    each = (shift.on(inputs.dates[day]) for shift in inputs.plans.parts[choice])
    return any(runs_into(times, inputs.ward, inputs.layout.date(day + 1)) for times in each)


def is_lost_night(inputs: PeriodInputs, nurse: int, day: int, choice: int) -> bool:
    """Whether leave takes this shift from her, though she is not away all day."""
    return (nurse, day, choice) in inputs.barred


def swappable_roster(period: Period) -> SwappableRoster:
    version = period.rosters.get(is_current=True)
    return SwappableRoster(version, review_of(version))


def swappable_rosters(ward: Ward) -> list[SwappableRoster]:
    """Those of its published periods that have staff and are not over."""
    versions = Roster.objects.filter(
        period__ward=ward, is_current=True, period__last_day__gte=ward.today()
    )
    return [
        SwappableRoster(version, review_of(version))
        for version in versions.select_related("period__ward").order_by("period__first_day")
        if has_staff(version.period)
    ]


def has_staff(period: Period) -> bool:
    """A period with nobody on its staff cannot be compiled, so nothing in it can be swapped."""
    return period.ward.contracts.between(period.first_day, period.last_day).exists()
