"""The shifts and leave of some dates: the published roster, corrected by what really happened."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import UTC, date, datetime
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

from django.db.models import TextField
from django.db.models.functions import Cast

from scheduling.billing.facts import Facts, Nurses, only
from scheduling.billing.lines import CALLED_IN, HAD_LEFT, ON_LEAVE
from scheduling.models import Assignment, Contract, Leave, Roster
from scheduling.models.wards import ShiftTimes
from scheduling.models.worked import Attendance

_Place = tuple[int, int, date]  # nurse, ward, day
_Rostered = dict[_Place, tuple[int, ShiftTimes]]  # with the shift type's id


class Shift(NamedTuple):
    times: ShiftTimes
    day: date
    ward_id: int
    shift_type_id: int
    outcome: str
    planned_minutes: int
    minutes: int  # 0 if she did not work


class DayOfLeave(NamedTuple):
    nurse_id: int
    ward_id: int
    day: date
    kind_id: int
    minutes: int


class Worked:
    """With a `draft`, as it would be if that were published."""

    def __init__(
        self, first: date, last: date, nurses: Nurses, *, draft: Roster | None = None
    ) -> None:
        self._rostered = _rostered(first, last, nurses, draft)
        recorded = only(Attendance.objects.filter(day__range=(first, last)), nurses)
        self._recorded = {(row.nurse_id, row.ward_id, row.day): row for row in recorded}
        leave = only(Leave.objects.filter(first_day__lte=last, last_day__gte=first), nurses)
        self._leave = {
            (entry.nurse_id, day): entry
            for entry in leave
            for day in entry.days_between(first, last)
        }
        ended = only(Contract.objects.filter(last_day__lt=last), nurses)
        self._last_days = {
            (nurse_id, ward_id): day
            for nurse_id, ward_id, day in ended.values_list("nurse", "ward", "last_day")
        }

    def _why_not_worked(self, nurse_id: int, ward_id: int, day: date) -> str:
        if day > (self._last_days.get((nurse_id, ward_id)) or day):
            return HAD_LEFT
        return ON_LEAVE if (nurse_id, day) in self._leave else ""

    def shifts(self) -> dict[int, list[Shift]]:
        """By nurse, on all her wards, in the order that they start."""
        found = defaultdict(list)
        for place, (type_id, times) in self._rostered.items():
            if place not in self._recorded:
                nurse_id, ward_id, day = place
                paid, outcome = times.paid_minutes, self._why_not_worked(*place)
                minutes = 0 if outcome else paid
                found[nurse_id].append(Shift(times, day, ward_id, type_id, outcome, paid, minutes))
        for place, row in self._recorded.items():
            planned = self._rostered[place][1].paid_minutes if place in self._rostered else 0
            minutes = row.times.paid_minutes if row.has_worked else 0
            is_extra = not planned and row.outcome == Attendance.Outcome.WORKED
            outcome = CALLED_IN if is_extra else row.outcome
            found[row.nurse_id].append(
                Shift(row.times, row.day, row.ward_id, row.shift_type_id, outcome, planned, minutes)
            )
        for hers in found.values():
            hers.sort(key=attrgetter("times.starts_at", "ward_id"))
        return found

    def leave(self, facts: Facts) -> Iterator[DayOfLeave]:
        """A day counts as the shift she missed, or else as a seventh of her week."""
        for place, row in self._recorded.items():
            if row.sick_minutes:
                yield DayOfLeave(*place, facts.sickness, row.sick_minutes)
        for (nurse_id, day), entry in self._leave.items():
            for post in facts.people[nurse_id].posts_on(day):
                place = nurse_id, post.ward_id, day
                record = self._recorded.get(place)
                if record and record.outcome != Attendance.Outcome.ABSENT:
                    continue
                if place in self._rostered:
                    minutes = self._rostered[place][1].paid_minutes
                else:
                    missed = entry.missed_minutes.get(str(post.ward_id), {})
                    minutes = missed.get(str(day), _seventh(post.weekly_minutes.on(day), day))
                if minutes:
                    yield DayOfLeave(*place, entry.kind_id, minutes)


def _seventh(weekly: int, day: date) -> int:
    """In whole minutes, such that any seven days in a row make the week exactly."""
    return weekly * (day.weekday() + 1) // 7 - weekly * day.weekday() // 7


def _rostered(first: date, last: date, nurses: Nurses, draft: Roster | None) -> _Rostered:
    versions = Roster.objects.filter(
        is_current=True, period__first_day__lte=last, period__last_day__gte=first
    )
    wards = dict(versions.values_list("pk", "period__ward"))
    rows = only(Assignment.objects.filter(roster__in=wards, day__range=(first, last)), nurses)
    # As text, so that what many shifts share is parsed once. That halves the time of a year.
    texts = (Cast(name, TextField()) for name in ("day", "starts_at", "ends_at", "break_starts_at"))
    cells = rows.values_list("nurse", "roster", "shift_type", "break_minutes", *texts)
    found: _Rostered = {}
    for cell in cells:
        day, times = _parsed(cell[3:])
        found[cell[0], wards[cell[1]], day] = cell[2], times
    return _with_draft(found, draft, first, last) if draft else found


@lru_cache(2**13)
def _parsed(stored: tuple[int, str, str, str, str | None]) -> tuple[date, ShiftTimes]:
    def instant(text: str) -> datetime:
        moment = datetime.fromisoformat(text)  # SQLite leaves the zone out
        return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)

    unpaid, day, starts, ends, rest = stored
    times = ShiftTimes(instant(starts), instant(ends), instant(rest) if rest else None, unpaid)
    return date.fromisoformat(day), times


def _with_draft(published: _Rostered, draft: Roster, first: date, last: date) -> _Rostered:
    """As in publishing, a shift that has been worked keeps the times it had."""
    ward, dates = draft.ward, {day for day in draft.period.dates if first <= day <= last}
    today = ward.today()
    times = {(s.pk, day): s.on(day) for s in ward.shift_types.all() for day in dates}
    found = {p: shift for p, shift in published.items() if p[1] != ward.pk or p[2] not in dates}
    staff = ward.contracts.between(draft.period.first_day, draft.period.last_day)
    cells = draft.assignments.filter(day__in=dates, nurse__in=staff.values("nurse"))
    for nurse_id, day, type_id in cells.values_list("nurse", "day", "shift_type"):
        if type_id is not None:
            old = published.get(place := (nurse_id, ward.pk, day))
            is_past = old and old[0] == type_id and day < today
            found[place] = old if old and is_past else (type_id, times[type_id, day])
    return found
