"""The lines of some dates, priced by today's facts."""

from collections.abc import Iterator
from datetime import date, timedelta
from functools import cache
from typing import Any

from scheduling.billing.facts import Facts, Nurses, Person, in_minutes
from scheduling.billing.lines import Kind, Line
from scheduling.billing.money import rounded
from scheduling.billing.prices import ZERO, Price
from scheduling.billing.shifts import Shift, Worked
from scheduling.models import Roster
from scheduling.models.rates import PayTerms
from scheduling.models.worked import Booking

LOOK_BACK = timedelta(6)  # to the start of the week, for overtime
_written = cache(date.isoformat)


class Pricing:
    """Keep the dates to a month or so: everything in them is held in memory."""

    def __init__(self, facts: Facts, first: date, last: date, *, currency: str = "") -> None:
        self.facts, self.first, self.last = facts, first, last
        self.currency = currency or facts.currency
        self._calendars = facts.calendars(first, last)
        self._week_of = cache(lambda ward_id, day: facts.wards[ward_id].week_of(day))
        self._nothing = Price(amount=rounded(ZERO, self.currency))
        self._prices: dict[tuple[Any, ...], Price] = {}  # most shifts are like many others

    def lines(self, nurses: Nurses, *, draft: Roster | None = None) -> Iterator[Line]:
        """In no order. Those of bank and agency staff are always among them."""
        worked = Worked(self.first - LOOK_BACK, self.last, nurses, draft=draft)
        for nurse_id, shifts in worked.shifts().items():
            person = self.facts.people[nurse_id]
            for index, shift in enumerate(shifts):
                if shift.day >= self.first:
                    price = self._price(person, shifts, index) if shift.minutes else self._nothing
                    name = self.facts.shift_names[shift.shift_type_id]
                    details = name, shift.outcome, shift.planned_minutes, 0, price
                    yield self._line("shift", nurse_id, shift.ward_id, shift.day, "", details)
        for nurse_id, ward_id, day, kind_id, minutes in worked.leave(self.facts):
            if day >= self.first:
                details = self.facts.leave_names[kind_id], "", 0, minutes, self._nothing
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
        who = nurse_id, person.staff_number, person.name, person.grades.on(day)
        where = ward_id, ward.name, ward.cost_centre
        return Line._make((key, kind, day, day, *who, *where, *details, self.currency, False))

    def _price(self, person: Person, shifts: list[Shift], index: int) -> Price:
        shift, tariff, grades = shifts[index], self.facts.tariff, person.grades
        terms, calendar = tariff.terms.on(shift.day), self._calendars[shift.ward_id]
        overtime = self._overtime(person, shifts, index, terms)
        key = shift.times, shift.day, calendar, overtime, *grades.changes, *grades.values
        if (price := self._prices.get(key)) is None:
            price = self._prices[key] = tariff.price(
                shift.times,
                calendar,
                self.currency,
                grades=grades,
                overtime_minutes=overtime,
                overtime_percent=terms.overtime_percent,
            )
        return price

    def _overtime(self, person: Person, shifts: list[Shift], index: int, terms: PayTerms) -> int:
        """The minutes of this shift that take her past her threshold in its ward's week."""
        if terms.overtime == "none":
            return 0
        shift, threshold = shifts[index], 0
        if terms.overtime == "contract":
            for post in person.posts_on(shift.day):
                threshold += post.weekly_minutes.on(shift.day)
        week = self._week_of(shift.ward_id, shift.day)
        so_far = shift.minutes
        for earlier in reversed(shifts[:index]):
            if earlier.day < week:
                break
            so_far += earlier.minutes
        return min(max(so_far - (threshold or in_minutes(terms.full_week)), 0), shift.minutes)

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
                self._calendars[ward.pk],
                self.currency,
                hourly=booking.hourly,
                with_premiums=booking.earns_premiums,
            ),
            currency=self.currency,
        )
