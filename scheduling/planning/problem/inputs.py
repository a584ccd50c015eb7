"""Everything that planning knows about one ward and period, read in a fixed number of queries."""

from collections import ChainMap, Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cache, cached_property
from itertools import groupby
from operator import attrgetter

import numpy as np
from numpy.typing import NDArray

from scheduling.models import Contract, CoverNeed, Leave, Period, ShiftType, Ward, WardRule
from scheduling.models.wards import OneOff, ShiftTimes
from scheduling.models.wishes import NurseWishes
from scheduling.models.worked import Booking
from scheduling.planning.fairness.history import History, read_history
from scheduling.planning.problem.day_plans import DayPlans
from scheduling.planning.problem.layout import Layout
from scheduling.planning.problem.spans import FixedShift, Span, joined, span_of
from scheduling.planning.wishes.rankings import wishes_for
from scheduling.timeline import Duty, Post, Staff, Terms, Timeline, Void
from scheduling.timeline.duties import plan_of
from scheduling.timeline.hours import due_by_day, whole
from solvers import OFF

LOOK_AROUND = 14
"""How many days on either side of the period the rules can see. No rule may reach further."""

NOT_ON_WARD = ""
ON_OTHER_WARD = "@"
DID_NOT_WORK = "–"


OneOffs = frozenset[tuple[int, date, int, OneOff]]
"""A roster's duties with times of their own: nurse id, date, shift type id and those times."""


@dataclass(frozen=True, eq=False)
class PeriodInputs:
    """Nurses, days and choices are indexed as in `layout`. Days outside the period may be read."""

    ward: Ward
    period: Period
    layout: Layout
    posts: list[Post]
    timeline: Timeline  # of the period and the days around it
    plans: DayPlans
    needs: list[CoverNeed]
    ward_rules: list[WardRule]
    holidays: dict[date, str]
    booked: Counter[tuple[int, int]]  # bank and agency staff, by (day, choice)
    published_days: set[int]  # days around the period for which this ward has a roster
    wishes: list[NurseWishes]
    aims: tuple[str, ...] = ()
    one_offs: OneOffs = frozenset()

    @cached_property
    def shifts(self) -> dict[int, ShiftType]:
        """By choice: the first duty of each plan."""
        return {choice: parts[0] for choice, parts in self.plans.parts.items()}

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
    def day_duties(self) -> dict[tuple[int, int], list[Duty]]:
        """This ward's on any day, by (nurse, day), in order of slot. Call-outs are left out."""
        rows, day, found = self.layout.rows, self.layout.day, defaultdict(list)
        for duty in sorted(self.timeline.duties_on(self.ward), key=attrgetter("slot")):
            if not duty.is_call_out:
                found[rows[duty.nurse_id], day(duty.day)].append(duty)
        return dict(found)

    @cached_property
    def duties(self) -> dict[tuple[int, int], list[Duty]]:
        """Those in the period: the current version's, and the recorded."""
        return {cell: hers for cell, hers in self.day_duties.items() if cell[1] in self.days}

    def worked(self, cell: tuple[int, int]) -> int:
        """The choice that her duties make, without those that are void."""
        return self.layout.nearest(plan_of(self.day_duties.get(cell, ())))

    @cached_property
    def recorded(self) -> dict[tuple[int, int], int]:
        """(nurse, day) -> the choice that is recorded under Worked, whatever a roster has there."""
        return {
            cell: self.worked(cell) or self.layout.away
            for cell, hers in self.duties.items()
            if any(duty.record for duty in hers)
        }

    @cached_property
    def all_fixed(self) -> list[list[FixedShift]]:
        """By nurse."""
        fixed: list[list[FixedShift]] = [[] for _ in self.posts]
        types = self.timeline.staff.shift_types
        for pk, duties in self.timeline.duties.items():
            nurse = self.layout.rows[pk]
            for duty in (duty for duty in duties if not duty.void):
                day, is_ours = self.layout.day(duty.day), duty.ward_id == self.ward.pk
                choice, shift = self.worked((nurse, day)), types[duty.shift_type_id]
                is_held = is_ours and not duty.is_call_out and shift in self.plans.parts[choice]
                if is_held and day in self.days:
                    continue
                here = self.duties.get((nurse, day), ())
                is_recorded = bool(duty.record) or any(other.record for other in here)
                is_work = duty.is_call_out or not shift.is_standby
                fixed[nurse].append(
                    FixedShift(
                        day,
                        span_of(duty.times),
                        choice if is_held and day in self.published_days else None,
                        shift.is_night and not (shift.is_standby or duty.is_call_out),
                        duty.is_call_out or bool(here and choice and is_recorded),
                        not is_work,
                        duty.is_call_out,
                    )
                )
        return fixed

    @cached_property
    def fixed(self) -> list[list[FixedShift]]:
        """Those that are work, which on-call at home is not."""
        return [[shift for shift in hers if not shift.is_standby] for hers in self.all_fixed]

    @cached_property
    def barred(self) -> dict[tuple[int, int, int], Leave]:
        """By (nurse, day, choice): the plans that meet leave on a day when she is not away."""
        found: dict[tuple[int, int, int], Leave] = {}
        leave = self.timeline.leave
        for pk, when in list(leave.near):
            cell = self.layout.rows[pk], self.layout.day(when)
            if cell[1] in self.days and not self.is_away[cell] and cell not in self.recorded:
                hers = {duty.shift_type_id: duty.times for duty in self.duties.get(cell, ())}
                for shift in self.plans.types.values():
                    own = self.own_times.get((*cell, shift.pk))
                    times = own or hers.get(shift.pk) or shift.on(when)
                    if entry := leave.barring(pk, self.ward, when, times):
                        found |= {(*cell, c): entry for c in self.plans.holding(shift.pk)}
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
    def on_duty(self) -> tuple[int, ...]:
        """Every choice that holds a duty."""
        return tuple(self.shifts)

    @cached_property
    def work(self) -> tuple[int, ...]:
        """Those that make a day worked, which on-call at home does not."""
        parts = self.plans.parts
        return tuple(c for c in parts if not all(shift.is_standby for shift in parts[c]))

    @cached_property
    def nights(self) -> tuple[int, ...]:
        parts = self.plans.parts
        return tuple(c for c in parts if any(s.is_night and not s.is_standby for s in parts[c]))

    @cached_property
    def free(self) -> tuple[int, ...]:
        return OFF, self.layout.away

    @cached_property
    def rest(self) -> tuple[int, ...]:
        """All but `work`."""
        return *self.free, *(choice for choice in self.on_duty if choice not in self.work)

    @cached_property
    def open_shifts(self) -> tuple[int, ...]:
        """The plans that generating may hand out for cover. Office days need a wish or a rule."""
        parts = self.plans.parts
        return tuple(c for c in self.plans.in_use if all(s.gives_cover for s in parts[c]))

    @cached_property
    def cover_shifts(self) -> list[ShiftType]:
        return [s for s in self.plans.types.values() if s.gives_cover and not s.retired]

    @cached_property
    def shift_spans(self) -> dict[tuple[int, int], Span]:
        """By (day, shift type id)."""
        days = range(-LOOK_AROUND, len(self.days) + LOOK_AROUND)
        types, date_of = self.plans.types.values(), self.layout.date
        return {(day, s.pk): span_of(s.on(date_of(day))) for day in days for s in types}

    @cached_property
    def spans(self) -> dict[tuple[int, int], Span]:
        """By (day, choice)."""
        days = range(-LOOK_AROUND, len(self.days) + LOOK_AROUND)
        return {
            (day, choice): joined(parts, [self.shift_spans[day, shift.pk] for shift in parts])
            for day in days
            for choice, parts in self.plans.parts.items()
        }

    @cached_property
    def one_off_cells(self) -> dict[tuple[int, int], dict[int, OneOff]]:
        """By (nurse, day), then by shift type id."""
        found: dict[tuple[int, int], dict[int, OneOff]] = {}
        for pk, when, shift_id, own in self.one_offs:
            if pk in self.layout.rows:
                found.setdefault((self.layout.rows[pk], self.layout.day(when)), {})[shift_id] = own
        return found

    @cached_property
    def own_times(self) -> dict[tuple[int, int, int], ShiftTimes]:
        """By (nurse, day, shift type id): duties that are past, recorded, or have one-off times."""
        found, layout = {}, self.layout
        today = layout.day(self.ward.today())
        for cell, own in self.one_off_cells.items():
            for pk, times in own.items():
                found[*cell, pk] = self.plans.types[pk].one_off(times).on(layout.date(cell[1]))
        for cell, hers in self.duties.items():
            for duty in hers:
                key = *cell, duty.shift_type_id
                if not duty.void and (duty.record or (cell[1] < today and key not in found)):
                    found[key] = duty.times
        return found

    @cached_property
    def own_spans(self) -> dict[tuple[int, int, int], Span]:
        """Those of `own_times` that are not their shift type's."""
        spans = zip(self.own_times, map(cache(span_of), self.own_times.values()), strict=True)
        return {key: span for key, span in spans if span != self.shift_spans[key[1:]]}

    @cached_property
    def real_spans(self) -> dict[int, dict[tuple[int, int], Span]]:
        """By nurse, then as `spans`: the plans that hold one of `own_spans`."""
        found: dict[int, dict[tuple[int, int], Span]] = defaultdict(dict)
        for nurse, day, shift_id in self.own_spans:
            for choice in self.plans.holding(shift_id):
                parts = self.plans.parts[choice]
                usual = ((shift.pk, self.shift_spans[day, shift.pk]) for shift in parts)
                hers = [self.own_spans.get((nurse, day, pk), span) for pk, span in usual]
                found[nurse][day, choice] = joined(parts, hers)
        return dict(found)

    def spans_of(self, nurse: int) -> Mapping[tuple[int, int], Span]:
        own = self.real_spans.get(nurse)
        return ChainMap(own, self.spans) if own else self.spans

    @cached_property
    def paid(self) -> list[tuple[int, ...]]:
        """[day][choice] -> paid minutes."""
        return [(0, *(self.spans[day, c].paid for c in self.on_duty), 0) for day in self.days]

    def paid_to(self, nurse: int) -> list[tuple[int, ...]]:
        """As `paid`, with the minutes that she really worked."""
        if nurse not in self.real_spans:
            return self.paid
        spans = self.spans_of(nurse)
        return [(0, *(spans[day, c].paid for c in self.on_duty), 0) for day in self.days]

    @cached_property
    def absences(self) -> list[dict[int, str]]:
        """[nurse][day] -> a leave code or one of the marks above, where she is away."""
        away: list[dict[int, str]] = [
            {s.day: ON_OTHER_WARD for s in fixed if s.day in self.days and not s.is_second}
            for fixed in self.all_fixed
        ]
        for (nurse, day), leave in self.leave.items():
            if day in self.days:
                away[nurse][day] = leave.kind.code
        for post, hers in zip(self.posts, away, strict=True):
            if post.within(self.dates[0], self.dates[-1]) != [(self.dates[0], self.dates[-1])]:
                hers |= {d: NOT_ON_WARD for d in self.days if not post.holds(self.dates[d])}
        for (nurse, day), choice in self.recorded.items():
            void = self.duties[nurse, day][0].void
            if choice != self.layout.away:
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
        working = (shift for shift in self.cover_shifts if not shift.is_standby)
        lengths = [shift.as_on(self.dates[-1]).paid_minutes for shift in working]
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
    posts, needs = staff.on(ward), list(ward.cover_needs.in_use())
    plans, nurse_ids = DayPlans(ward, needs), [post.contract.nurse_id for post in posts]
    layout = Layout(nurse_ids, list(plans.types), period.first_day, plans.richer)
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
        plans=plans,
        needs=needs,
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
        aims=tuple(ward.aims),
    )
