"""Things that happen to nurses. Each is entered in the product, and then noted in the model.

`enter` returns the first day that it may alter, and a function that takes it away again.
"""

from dataclasses import dataclass
from datetime import date, time
from decimal import Decimal

from scheduling.models import Grade, Leave, LeaveKind
from scheduling.services.billing import worked
from scheduling.services.leave import entering
from scheduling.services.wards import spells, staff, terms
from tests import cast
from tests.timeline.model import DAY, Away, Shift, at


@dataclass(frozen=True)
class Fact:
    nurse: str
    ward: str
    day: date

    @property
    def post(self):
        return self.nurse, self.ward

    def is_possible(self, model):
        return self.post in model.spells


@dataclass(frozen=True)
class Change(Fact):
    value: str | tuple

    @property
    def subject(self):
        return self.nurse, self.day

    def enter(self, site, model):
        contract, value = site.contract(*self.post), self.value
        if isinstance(value, tuple):
            steps, values = model.weekdays[self.post], {"working_days": list(value)}
        elif value.startswith("Band"):
            steps, values = model.grades[self.nurse], {"grade": staff.label(Grade, value)}
        else:
            steps, values = model.hours[self.post], {"weekly_hours": Decimal(value)}
        facts = model.weekdays[self.post], model.grades[self.nurse], model.hours[self.post]
        is_alone = not any(self.day in each for each in facts)
        terms.change(contract=contract, by=site.by, since=self.day, **values)
        steps[self.day] = value
        undo = is_alone and (lambda: terms.cancel(contract=contract, by=site.by, day=self.day))
        return self.day - DAY * ("grade" in values), undo  # a night runs into her new grade


@dataclass(frozen=True)
class End(Fact):
    @property
    def subject(self):
        return self.post

    def enter(self, site, model):
        contract, (first, last) = site.contract(*self.post), model.spells[self.post][-1]
        spells.end(contract=contract, by=site.by, last_day=self.day)
        model.spells[self.post][-1] = first, self.day
        was = None if last == date.max else last
        return min(self.day, last), lambda: spells.end(contract=contract, by=site.by, last_day=was)


@dataclass(frozen=True)
class TimeOff(Fact):
    code: str
    days: int
    half: tuple[int, int] | None

    @property
    def subject(self):
        return None

    def enter(self, site, model):
        ward, half = site.wards[self.ward], self.half
        away = Away(self.nurse, self.code, self.day, self.day + DAY * (not half) * self.days, half)
        leave = Leave(
            nurse=site.contract(*self.post).nurse,
            kind=LeaveKind.objects.get(code=self.code),
            first_day=away.first,
            last_day=away.last,
        )
        if half:
            leave.starts, leave.ends = (time(hour % 24) for hour in half)
            leave.is_half_day = True
        entering.save_leave(ward=ward, leave=leave, by=site.by)
        eve = self.day - DAY
        nights = [model.planned(self.nurse, name, eve) for name in site.wards]
        if self.code == "AL" and not half:
            coming = (s for s in nights if s and s.starts > model.now and s.ends > at(self.day, 0))
            away.night = eve if any(coming) else None
        model.leave.append(away)
        return eve, lambda: entering.remove_leave(ward=ward, leave=leave, by=site.by)


@dataclass(frozen=True)
class Recorded(Fact):
    outcome: str
    code: str  # if she has no shift
    late: int  # hours

    @property
    def subject(self):
        return self.post, self.day

    def enter(self, site, model):
        ward, key = site.wards[self.ward], (*self.post, self.day)
        shift = model.planned(*key) or model.usual(self.ward, self.code, self.day)
        if self.outcome == "worked":
            shift = Shift(shift.code, shift.starts, shift.ends + self.late * DAY / 24)
        place = {"ward": ward, "nurse": site.contract(*self.post).nurse, "day": self.day}
        kind = cast.shift(ward, shift.code)
        worked.record(**place, outcome=self.outcome, shift_type=kind, ends=shift.ends.time())
        is_new = key not in model.records
        model.records[key] = self.outcome, shift
        return self.day, is_new and (lambda: worked.forget(**place))
