"""The lines of some dates, priced by today's facts."""

from collections import Counter
from collections.abc import Iterator
from datetime import date, timedelta
from functools import cache
from typing import Any

from scheduling.billing.facts import Facts
from scheduling.billing.lines import Kind, Line, outcome_of
from scheduling.billing.money import rounded
from scheduling.billing.prices import ZERO, Price
from scheduling.models import Roster
from scheduling.models.worked import Booking
from scheduling.timeline import Duty, Nurses, Person, Staff, Timeline
from scheduling.timeline.terms import in_minutes

LOOK_BACK = timedelta(6)  # to the start of the week, for overtime
_written, _minutes = cache(date.isoformat), cache(in_minutes)


class Pricing:
    """Keep the dates to a month or so: everything in them is held in memory."""

    def __init__(self, facts: Facts, first: date, last: date, *, currency: str = "") -> None:
        self.facts, self.first, self.last = facts, first, last
        self.currency = currency or facts.currency
        self._calendars = facts.calendars(first, last)
        self._week_of = cache(lambda ward_id, day: facts.wards[ward_id].week_of(day))
        self._standby = facts.standby_shifts
        self._nothing = Price(amount=rounded(ZERO, self.currency))
        self._prices: dict[tuple[Any, ...], Price] = {}  # most shifts are like many others

    def lines(self, nurses: Nurses, *, draft: Roster | None = None) -> Iterator[Line]:
        """In no order. Those of bank and agency staff are always among them."""
        staff = self.facts.staff if nurses is self.facts.nurses else Staff(nurses)
        timeline = Timeline(staff, self.first - LOOK_BACK, self.last, draft=draft)
        for nurse_id, duties in timeline.duties.items():
            person = self.facts.people[nurse_id]
            minutes = [duty.minutes for duty in duties]
            for index, duty in enumerate(duties):
                if duty.day >= self.first:
                    price = self._nothing
                    if minutes[index]:
                        is_flat = duty.shift_type_id in self._standby and not duty.is_call_out
                        overtime = 0 if is_flat else self._overtime(person, duties, minutes, index)
                        price = self._price(person, duty, overtime, is_flat=is_flat)
                    name = self.facts.shift_names[duty.shift_type_id]
                    details = name, outcome_of(duty), duty.planned_minutes, 0, price
                    slot = f":{duty.slot}" if duty.slot else ""
                    yield self._line("shift", nurse_id, duty.ward_id, duty.day, slot, details)
        absent: Counter[tuple[int, int, date, int]] = Counter()  # parts of a day make one line
        for absence in timeline.absences:
            if absence.minutes and absence.day >= self.first:
                absent[*absence[:3], absence.kind.pk if absence.kind else 0] += absence.minutes
        for (nurse_id, ward_id, day, kind_id), total in absent.items():
            details = self.facts.leave_names[kind_id], "", 0, total, self._nothing
            yield self._line("leave", nurse_id, ward_id, day, f":{kind_id}", details)
        yield from map(self._booked, Booking.objects.filter(day__range=(self.first, self.last)))

    def _line(
        self,
        kind: str,
        nurse_id: int,
        ward_id: int,
        day: date,
        variant: str,
        details: tuple[str, str, int, int, Price],
    ) -> Line:
        person, ward = self.facts.people[nurse_id], self.facts.wards[ward_id]
        key = f"{kind}:{ward_id}:{nurse_id}:{_written(day)}{variant}"
        who = nurse_id, person.nurse.staff_number, person.nurse.name, person.grade_names.on(day)
        where = ward_id, ward.name, ward.cost_centre
        return Line._make((key, kind, day, day, *who, *where, *details, self.currency, False))

    def _price(self, person: Person, shift: Duty, overtime: int, *, is_flat: bool) -> Price:
        """On-call at home has no hours of its own to earn a premium or be overtime."""
        tariff, grades = self.facts.tariff, person.grade_names
        terms, calendar = tariff.terms.on(shift.day), self._calendars[shift.ward_id].on(shift.day)
        key = shift.times, shift.day, calendar, overtime, is_flat, *grades.changes, *grades.values
        if (price := self._prices.get(key)) is None:
            price = self._prices[key] = tariff.price(
                shift.times,
                calendar,
                self.currency,
                grades=grades,
                overtime_minutes=overtime,
                overtime_percent=terms.overtime_percent,
                with_premiums=not is_flat,
            )
        return price

    def _overtime(self, person: Person, duties: list[Duty], minutes: list[int], index: int) -> int:
        """The minutes of this duty that take her past her threshold in its ward's week."""
        day, threshold = duties[index].day, 0
        terms = self.facts.tariff.terms.on(day)
        if terms.overtime == "none":
            return 0
        if terms.overtime == "contract":
            threshold = sum(_minutes(post.hours.on(day)) for post in person.posts_on(day))
        week, start = self._week_of(duties[index].ward_id, day), index
        while start and duties[start - 1].day >= week:
            start -= 1
        over = sum(minutes[start : index + 1]) - (threshold or _minutes(terms.full_week))
        return min(max(over, 0), minutes[index])

    def _booked(self, booking: Booking) -> Line:
        ward = self.facts.wards[booking.ward_id]
        return Line(
            key=f"booking:{booking.pk}:{booking.day}",
            kind=booking.source,
            day=booking.day,
            worked_on=booking.day,
            nurse_id=None,
            staff_number="",
            name=booking.name,
            grade=str(Kind(booking.source).label),
            ward_id=ward.pk,
            ward_name=ward.name,
            cost_centre=ward.cost_centre,
            shift=self.facts.shift_names[booking.shift_type_id],
            outcome="",
            planned_minutes=0,
            leave_minutes=0,
            price=self.facts.tariff.price_at(
                booking.times,
                self._calendars[ward.pk].on(booking.day),
                self.currency,
                hourly=booking.hourly,
                with_premiums=booking.earns_premiums,
            ),
            currency=self.currency,
        )
