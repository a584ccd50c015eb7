"""Everything that planning knows about one ward and period, read in a fixed number of queries."""

from collections import ChainMap, Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache, cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scheduling.models import Contract, CoverNeed, Leave, Period, ShiftType, Ward, WardRule
from scheduling.models.wards import ShiftTimes
from scheduling.models.wishes import NurseWishes
from scheduling.models.worked import Booking
from scheduling.planning.fairness.history import History, read_history
from scheduling.planning.problem.layout import Layout
from scheduling.planning.wishes.rankings import wishes_for
from scheduling.timeline import Duty, Post, Staff, Terms, Timeline, Void
from scheduling.timeline.hours import due_by_day, whole
from solvers import OFF

LOOK_AROUND = 14
"""How many days on either side of the period the rules can see. No rule may reach further."""

NOT_ON_WARD = ""
ON_OTHER_WARD = "@"
DID_NOT_WORK = "–"


class Span(NamedTuple):
    """A shift's start and end in minutes since 1970, and its paid minutes."""

    start: int
    end: int
    paid: int


class FixedShift(NamedTuple):
    """A duty that is published or recorded, around the period or on another ward."""

    day: int
    span: Span
    choice: int | None  # None on another ward, or on a day for which this one has no roster
    is_night: bool
    is_second: bool = False  # recorded on another ward, on a day that she works here too


@dataclass(frozen=True, eq=False)
class PeriodInputs:
    """Nurses, days and choices are indexed as in `layout`. Days outside the period may be read."""

    ward: Ward
    period: Period
    layout: Layout
    posts: list[Post]
    timeline: Timeline  # of the period and the days around it
    shifts: dict[int, ShiftType]  # by choice
    needs: list[CoverNeed]
    ward_rules: list[WardRule]
    holidays: dict[date, str]
    booked: Counter[tuple[int, int]]  # bank and agency staff, by (day, choice)
    published_days: set[int]  # days around the period for which this ward has a roster
    wishes: list[NurseWishes]

    @cached_property
    def contracts(self) -> list[Contract]:
        return [post.contract for post in self.posts]

    @cached_property
    def history(self) -> History:
        return read_history(self.ward, before=self.period.first_day, staff=self.timeline.staff)

    @cached_property
    def terms(self) -> list[list[tuple[range, Terms]]]:
        """[nurse] -> each of her terms in the period, with its days."""
        ends, day = (self.period.first_day, self.period.last_day), self.layout.day
        return [
            [
                (range(day(first), day(last) + 1), t)
                for first, last, t in post.terms.stretches(*ends)
            ]
            for post in self.posts
        ]

    def terms_on(self, nurse: int, day: int) -> Terms:
        return self.posts[nurse].terms.on(self.layout.date(day))

    def weekly_minutes(self, nurse: int) -> float:
        """On average over the period."""
        total = sum(float(terms.weekly_hours) * len(days) for days, terms in self.terms[nurse])
        return 60 * total / len(self.days)

    @cached_property
    def gives_cover(self) -> NDArray[np.bool_]:
        """[nurse, day]"""
        counts = np.zeros(self.shape[:2], dtype=np.bool_)
        for nurse, hers in enumerate(self.terms):
            for days, terms in hers:
                counts[nurse, days.start : days.stop] = terms.gives_cover
        return counts

    @cached_property
    def rules(self) -> list[WardRule]:
        """The ward's, and each nurse's working days as a must of her own."""
        rules = list(self.ward_rules)
        for post, hers in zip(self.posts, self.terms, strict=True):
            for weekdays, same in groupby(hers, lambda stretch: stretch[1].working_days):
                if weekdays:
                    days = [day for stretch, _terms in same for day in stretch]
                    rule = WardRule(ward=self.ward, nurse=post.person.nurse, kind="only_weekdays")
                    rule.values = {"weekdays": weekdays}
                    rule.first_day = self.dates[days[0]] if days[0] else None
                    rule.last_day = self.dates[days[-1]] if days[-1] < self.days[-1] else None
                    rules.append(rule)
        return rules

    @cached_property
    def leave(self) -> dict[tuple[int, int], Leave]:
        """Whole days, by (nurse, day)."""
        rows, day = self.layout.rows, self.layout.day
        return {(rows[pk], day(when)): e for (pk, when), e in self.timeline.leave.whole.items()}

    @cached_property
    def duties(self) -> dict[tuple[int, int], Duty]:
        """This ward's in the period, by (nurse, day): the current version's, and the recorded."""
        rows, day = self.layout.rows, self.layout.day
        ours = (d for d in self.timeline.duties_on(self.ward) if day(d.day) in self.days)
        return {(rows[duty.nurse_id], day(duty.day)): duty for duty in ours}

    @cached_property
    def recorded(self) -> dict[tuple[int, int], int]:
        """(nurse, day) -> the choice that is recorded under Worked, whatever a roster has there."""
        return {
            cell: self.layout.away if duty.void else self.layout.choices[duty.shift_type_id]
            for cell, duty in self.duties.items()
            if duty.record
        }

    @cached_property
    def fixed(self) -> list[list[FixedShift]]:
        """By nurse."""
        fixed: list[list[FixedShift]] = [[] for _ in self.posts]
        for pk, duties in self.timeline.duties.items():
            nurse = self.layout.rows[pk]
            for duty in duties:
                day, is_ours = self.layout.day(duty.day), duty.ward_id == self.ward.pk
                if not (duty.void or (is_ours and day in self.days)):
                    is_rostered = is_ours and day in self.published_days
                    choice = self.layout.choices[duty.shift_type_id] if is_rostered else None
                    is_night = self.timeline.staff.shift_types[duty.shift_type_id].is_night
                    here = self.duties.get((nurse, day))
                    is_second = bool(here and not here.void and (duty.record or here.record))
                    fixed[nurse].append(
                        FixedShift(day, _span(duty.times), choice, is_night, is_second)
                    )
        return fixed

    @cached_property
    def barred(self) -> dict[tuple[int, int, int], Leave]:
        """By (nurse, day, choice): the shifts that meet leave on a day when she is not away."""
        found, leave = {}, self.timeline.leave
        for pk, when in list(leave.near):
            cell = self.layout.rows[pk], self.layout.day(when)
            if cell[1] in self.days and not self.is_away[cell] and cell not in self.recorded:
                for choice, shift in self.shifts.items():
                    duty = self.duties.get(cell)
                    times = (
                        duty.times if duty and duty.shift_type_id == shift.pk else shift.on(when)
                    )
                    if entry := leave.barring(pk, self.ward, when, times):
                        found[*cell, choice] = entry
        return found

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
        days = range(-LOOK_AROUND, len(self.days) + LOOK_AROUND)
        return {
            (day, choice): _span(shift.on(self.layout.date(day)))
            for day in days
            for choice, shift in self.shifts.items()
        }

    @cached_property
    def real_spans(self) -> dict[int, dict[tuple[int, int], Span]]:
        """By nurse, then as `spans`: recorded and past duties that had other times than those."""
        found: dict[int, dict[tuple[int, int], Span]] = defaultdict(dict)
        today, span_of = self.layout.day(self.ward.today()), cache(_span)
        for (nurse, day), duty in self.duties.items():
            if not duty.void and (duty.record or day < today):
                cell = day, self.layout.choices[duty.shift_type_id]
                if (span := span_of(duty.times)) != self.spans[cell]:
                    found[nurse][cell] = span
        return dict(found)

    def spans_of(self, nurse: int) -> Mapping[tuple[int, int], Span]:
        own = self.real_spans.get(nurse)
        return ChainMap(own, self.spans) if own else self.spans

    @cached_property
    def paid(self) -> list[tuple[int, ...]]:
        """[day][choice] -> paid minutes."""
        return [(0, *(self.spans[day, c].paid for c in self.work), 0) for day in self.days]

    def paid_to(self, nurse: int) -> list[tuple[int, ...]]:
        """As `paid`, with the minutes that she really worked."""
        if nurse not in self.real_spans:
            return self.paid
        spans = self.spans_of(nurse)
        return [(0, *(spans[day, c].paid for c in self.work), 0) for day in self.days]

    @cached_property
    def absences(self) -> list[dict[int, str]]:
        """[nurse][day] -> a leave code or one of the marks above, where she is away."""
        away: list[dict[int, str]] = [
            {s.day: ON_OTHER_WARD for s in fixed if s.day in self.days and not s.is_second}
            for fixed in self.fixed
        ]
        for (nurse, day), leave in self.leave.items():
            if day in self.days:
                away[nurse][day] = leave.kind.code
        for post, hers in zip(self.posts, away, strict=True):
            if post.within(self.dates[0], self.dates[-1]) != [(self.dates[0], self.dates[-1])]:
                hers |= {d: NOT_ON_WARD for d in self.days if not post.holds(self.dates[d])}
        for nurse, day in self.recorded:
            void = self.duties[nurse, day].void
            if void is None:
                away[nurse].pop(day, None)
            elif void == Void.SICK and self.timeline.sickness:
                away[nurse][day] = self.timeline.sickness.code
            else:
                away[nurse].setdefault(day, DID_NOT_WORK)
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
        absences = defaultdict(list)
        for absence in self.timeline.absences:
            absences[absence.nurse_id, absence.ward_id].append(absence)
        ends = self.period.first_day, self.period.last_day
        return np.array(
            [due_by_day(p, absences[p.contract.nurse_id, p.ward_id], *ends) for p in self.posts]
        )

    def due(self, nurse: int, days: Iterable[int] | None = None) -> int:
        """Her contract's minutes on those days, less absence."""
        row = self._due[nurse]
        return whole(float((row if days is None else row[list(days)]).sum()))

    @cached_property
    def typical_shift(self) -> float:
        """Paid minutes."""
        lengths = [
            self.shifts[choice].as_on(self.dates[-1]).paid_minutes for choice in self.open_shifts
        ]
        return sum(lengths) / len(lengths) if lengths else 450

    def name(self, nurse: int) -> str:
        return str(self.contracts[nurse])

    def is_weekend(self, day: int) -> bool:
        return self.ward.is_weekend(self.layout.date(day))

    def weeks(self) -> list[range]:
        """The ward's weeks that have a day in the period, whole.

        One that a new first weekday cuts short is judged as seven days, and so overlaps the next.
        """
        starts = sorted({self.layout.day(self.ward.week_of(when)) for when in self.dates})
        return [range(start, start + 7) for start in starts]


def read_inputs(period: Period) -> PeriodInputs:
    ward = period.ward
    staff = Staff.at_work(ward, period.first_day, period.last_day)
    posts, shifts = staff.on(ward), list(ward.shift_types.all())
    layout = Layout([p.contract.nurse_id for p in posts], [s.pk for s in shifts], period.first_day)
    first, last = layout.date(-LOOK_AROUND), layout.date(len(period.dates) + LOOK_AROUND - 1)
    around = ward.periods.filter(
        state=Period.State.PUBLISHED, first_day__lte=last, last_day__gte=first
    ).exclude(pk=period.pk)
    bookings = Booking.objects.filter(ward=ward, day__range=(period.first_day, period.last_day))
    return PeriodInputs(
        ward=ward,
        period=period,
        layout=layout,
        posts=posts,
        timeline=Timeline(staff, first, last),
        shifts=dict(enumerate(shifts, 1)),
        needs=list(ward.cover_needs.in_use()),
        ward_rules=list(ward.rules.select_related("skill", "nurse")),
        holidays=ward.holidays_between(period.first_day, period.last_day),
        booked=Counter(
            (layout.day(when), layout.choices[pk])
            for when, pk in bookings.values_list("day", "shift_type")
        ),
        published_days={
            layout.day(when) for other in around.defer("closed_wishes") for when in other.dates
        },
        wishes=wishes_for(period, layout.nurse_ids),
    )


def minutes_since_1970(instant: datetime) -> int:
    return int(instant.timestamp()) // 60


def _span(times: ShiftTimes) -> Span:
    start, end = minutes_since_1970(times.starts_at), minutes_since_1970(times.ends_at)
    return Span(start, end, end - start - times.break_minutes)
