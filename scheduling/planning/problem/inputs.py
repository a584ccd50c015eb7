"""Everything that planning knows about one ward and period, read in a fixed number of queries."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from itertools import chain
from typing import NamedTuple

import numpy as np
from django.db.models import Exists, OuterRef
from numpy.typing import NDArray

from scheduling.models import (
    Assignment,
    Contract,
    CoverNeed,
    Leave,
    Period,
    ShiftType,
    Ward,
    WardRule,
)
from scheduling.models.wishes import NurseWishes
from scheduling.models.worked import Attendance
from scheduling.planning.fairness.history import History, read_history
from scheduling.planning.problem.layout import Layout
from scheduling.planning.wishes.rankings import wishes_for
from solvers import OFF

LOOK_AROUND = 14
"""How many days on either side of the period the rules can see. No rule may reach further."""

NOT_ON_WARD = ""
ON_OTHER_WARD = "@"


class Span(NamedTuple):
    """A shift's start and end in minutes since 1970, and its paid minutes."""

    start: int
    end: int
    paid: int


class FixedShift(NamedTuple):
    """A shift that is already published, around the period or on another ward."""

    day: int
    span: Span
    choice: int | None  # None on another ward
    is_night: bool


@dataclass(frozen=True, eq=False)
class PeriodInputs:
    """Nurses, days and choices are indexed as in `layout`. Days outside the period may be read."""

    ward: Ward
    period: Period
    layout: Layout
    contracts: list[Contract]
    shifts: dict[int, ShiftType]  # by choice
    needs: list[CoverNeed]
    rules: list[WardRule]
    holidays: dict[date, str]
    leave: dict[tuple[int, int], Leave]  # by (nurse, day)
    fixed: list[list[FixedShift]]  # by nurse
    published_days: set[int]  # days around the period for which this ward has a roster
    wishes: list[NurseWishes]
    history: History

    @cached_property
    def dates(self) -> list[date]:
        return self.period.dates

    @cached_property
    def days(self) -> range:
        return range(len(self.dates))

    @cached_property
    def nurses(self) -> range:
        return range(len(self.contracts))

    @cached_property
    def shape(self) -> tuple[int, int, int]:
        return len(self.nurses), len(self.days), self.layout.away + 1

    @cached_property
    def work(self) -> tuple[int, ...]:
        return tuple(self.shifts)

    @cached_property
    def nights(self) -> tuple[int, ...]:
        return tuple(choice for choice, shift in self.shifts.items() if shift.is_night)

    @cached_property
    def rest(self) -> tuple[int, ...]:
        return OFF, self.layout.away

    @cached_property
    def open_shifts(self) -> tuple[int, ...]:
        """The shifts that generating may hand out. Office days and the like are placed by hand."""
        return tuple(
            c for c, shift in self.shifts.items() if shift.gives_cover and not shift.retired
        )

    @cached_property
    def spans(self) -> dict[tuple[int, int], Span]:
        """By (day, choice)."""
        spans = {}
        for day in range(-LOOK_AROUND, len(self.days) + LOOK_AROUND):
            for choice, shift in self.shifts.items():
                times = shift.on(self.layout.date(day))
                spans[day, choice] = _span(times.starts_at, times.ends_at, times.break_minutes)
        return spans

    @cached_property
    def paid(self) -> list[tuple[int, ...]]:
        """[day][choice] -> paid minutes."""
        return [(0, *(self.spans[day, c].paid for c in self.work), 0) for day in self.days]

    @cached_property
    def absences(self) -> list[dict[int, str]]:
        """[nurse][day] -> a leave code, NOT_ON_WARD or ON_OTHER_WARD, where she is away."""
        away: list[dict[int, str]] = [
            {shift.day: ON_OTHER_WARD for shift in fixed if shift.day in self.days}
            for fixed in self.fixed
        ]
        for (nurse, day), leave in self.leave.items():
            if day in self.days:
                away[nurse][day] = leave.kind.code
        for contract, hers in zip(self.contracts, away, strict=True):
            hers |= {d: NOT_ON_WARD for d in self.days if not contract.employed_on(self.dates[d])}
        return away

    @cached_property
    def is_away(self) -> NDArray[np.bool_]:
        """[nurse, day]"""
        away = np.zeros(self.shape[:2], dtype=np.bool_)
        for nurse, days in enumerate(self.absences):
            away[nurse, list(days)] = True
        return away

    @cached_property
    def _due(self) -> NDArray[np.float64]:
        due = np.zeros(self.shape[:2])
        for nurse, contract in enumerate(self.contracts):
            daily = float(contract.weekly_hours) * 60 / 7
            due[nurse] = [daily * contract.employed_on(when) for when in self.dates]
        for (nurse, day), leave in self.leave.items():
            if day in self.days:
                missed = leave.missed_minutes.get(str(self.ward.pk), {})
                due[nurse, day] -= missed.get(self.dates[day].isoformat(), due[nurse, day])
        return due

    def due(self, nurse: int, days: Iterable[int] | None = None) -> int:
        """Her contract minutes, less leave and the days before she joins or after she leaves."""
        row = self._due[nurse]
        return max(round(float((row if days is None else row[list(days)]).sum())), 0)

    @cached_property
    def typical_shift(self) -> float:
        """Paid minutes."""
        lengths = [self.shifts[choice].paid_minutes for choice in self.open_shifts]
        return sum(lengths) / len(lengths) if lengths else 450

    @cached_property
    def skill_ids(self) -> list[set[int]]:
        return [{skill.pk for skill in contract.nurse.skills.all()} for contract in self.contracts]

    def name(self, nurse: int) -> str:
        return self.contracts[nurse].nurse.name

    def is_weekend(self, day: int) -> bool:
        return self.layout.date(day).weekday() in self.ward.weekend_days

    def weeks(self) -> list[range]:
        """The ward's weeks that have a day in the period, whole."""
        first = self.layout.day(self.ward.week_of(self.dates[0]))
        return [range(start, start + 7) for start in range(first, len(self.days), 7)]


def read_inputs(period: Period) -> PeriodInputs:
    ward = period.ward
    contracts = list(
        Contract.objects.filter(ward=ward)
        .between(period.first_day, period.last_day)
        .select_related("nurse__grade")
        .prefetch_related("nurse__skills")
    )
    shifts = list(ward.shift_types.all())
    layout = Layout([c.nurse_id for c in contracts], [s.pk for s in shifts], period.first_day)
    first, last = layout.date(-LOOK_AROUND), layout.date(len(period.dates) + LOOK_AROUND - 1)
    leave = Leave.objects.filter(
        nurse__in=layout.nurse_ids, first_day__lte=last, last_day__gte=first
    ).select_related("kind")
    around = ward.periods.filter(
        state=Period.State.PUBLISHED, first_day__lte=last, last_day__gte=first
    ).exclude(pk=period.pk)
    return PeriodInputs(
        ward=ward,
        period=period,
        layout=layout,
        contracts=contracts,
        shifts=dict(enumerate(shifts, 1)),
        needs=list(ward.cover_needs.in_use()),
        rules=list(ward.rules.select_related("skill", "nurse")),
        holidays=ward.holidays_between(period.first_day, period.last_day),
        leave={
            (layout.rows[entry.nurse_id], layout.day(when)): entry
            for entry in leave
            for when in entry.days_between(first, last)
        },
        fixed=_fixed_shifts(period, layout, first, last),
        published_days={
            layout.day(when) for other in around.defer("closed_wishes") for when in other.dates
        },
        wishes=wishes_for(period, layout.nurse_ids),
        history=read_history(ward, before=period.first_day),
    )


def _fixed_shifts(
    period: Period, layout: Layout, first: date, last: date
) -> list[list[FixedShift]]:
    """On her other wards, hours that are recorded as worked stand in for the published ones."""
    theirs = {"nurse__in": layout.nurse_ids, "day__range": (first, last)}
    fields = "shift_type_id", "shift_type__is_night", "starts_at", "ends_at", "break_minutes"
    published = Assignment.objects.published().filter(**theirs)
    around = published.exclude(roster__period=period)
    # Not a second shift on a day that she works here: she would count as away from the first.
    here = published.filter(roster__period=period, nurse=OuterRef("nurse"), day=OuterRef("day"))
    recorded = Attendance.objects.filter(~Exists(here), outcome__in=Attendance.AT_WORK, **theirs)
    rows = chain(
        around.values_list("day", "nurse_id", "roster__period__ward", *fields),
        recorded.exclude(ward=period.ward_id).values_list("day", "nurse_id", "ward", *fields),
    )
    fixed: list[list[FixedShift]] = [[] for _ in layout.nurse_ids]
    for _place, row in sorted({row[:3]: row for row in rows}.items()):
        when, nurse_id, _ward_id, shift_id, is_night, start, end, unpaid = row
        shift = FixedShift(
            layout.day(when), _span(start, end, unpaid), layout.choices.get(shift_id), is_night
        )
        fixed[layout.rows[nurse_id]].append(shift)
    return fixed


def minutes_since_1970(instant: datetime) -> int:
    return int(instant.timestamp()) // 60


def _span(starts_at: datetime, ends_at: datetime, unpaid: int) -> Span:
    start, end = minutes_since_1970(starts_at), minutes_since_1970(ends_at)
    return Span(start, end, end - start - unpaid)
