"""The shifts of the current versions, as they were published."""

from collections.abc import Iterator, Mapping
from datetime import UTC, date, datetime
from functools import lru_cache
from typing import NamedTuple

from django.db.models import F, Q, QuerySet, TextField, Window
from django.db.models.functions import Cast, Lag

from scheduling.models import Assignment, Roster
from scheduling.models.wards import ShiftTimes
from scheduling.timeline.terms import Nurses, only

Place = tuple[int, int, date, int]  # nurse, ward, day, slot
_NURSES_A_QUERY = 500  # SQLite refuses a condition of over 1,000 parts


class Version(NamedTuple):
    pk: int
    ward_id: int
    period_id: int
    first_day: date
    last_day: date


class Planned(NamedTuple):
    shift_type_id: int
    times: ShiftTimes
    assignment_id: int | None  # None in a draft
    role_id: int | None = None


def current_versions(first: date, last: date, wards: Nurses) -> dict[int, Version]:
    rows = Roster.objects.filter(
        is_current=True, period__first_day__lte=last, period__last_day__gte=first
    ).order_by("period__first_day")
    fields = "pk", "period__ward", "period", "period__first_day", "period__last_day"
    return {row[0]: Version(*row) for row in only(rows, wards, "period__ward").values_list(*fields)}


def all_shifts(
    versions: dict[int, Version], first: date, last: date, nurses: Nurses
) -> dict[Place, Planned]:
    rows = only(Assignment.objects.filter(roster__in=versions, day__range=(first, last)), nurses)
    return dict(_read(rows, versions))


def some_shifts(
    versions: dict[int, Version], days: Mapping[int, set[date] | None]
) -> dict[Place, Planned]:
    """Each of these nurses' shifts on these days, or with None on all."""
    wanted = [Q(nurse=pk, day__in=hers) if hers else Q(nurse=pk) for pk, hers in days.items()]
    found: dict[Place, Planned] = {}
    for start in range(0, len(wanted), _NURSES_A_QUERY):
        any_of = Q(*wanted[start : start + _NURSES_A_QUERY], _connector=Q.OR)
        found.update(_read(Assignment.objects.filter(any_of, roster__in=versions), versions))
    return found


def overlapping(versions: dict[int, Version], nurses: Nurses) -> list[tuple[int, date]]:
    """The nurse and day of each shift that starts before her last one has ended."""
    rows = only(Assignment.objects.filter(roster__in=versions), nurses)
    last_end = Window(Lag("ends_at"), partition_by="nurse", order_by="starts_at")
    early = rows.annotate(last_end=last_end).filter(last_end__gt=F("starts_at"))
    return list(early.values_list("nurse", "day"))


def _read(
    rows: QuerySet[Assignment], versions: dict[int, Version]
) -> Iterator[tuple[Place, Planned]]:
    # As text, so that what many shifts share is parsed once. That halves the time of a year.
    texts = (Cast(name, TextField()) for name in ("day", "starts_at", "ends_at", "break_starts_at"))
    fields = "pk", "nurse", "roster", "shift_type", "slot", "role", "break_minutes"
    for row in rows.values_list(*fields, *texts):
        day, times = _parsed(row[6:])
        place = row[1], versions[row[2]].ward_id, day, row[4]
        yield place, Planned(row[3], times, row[0], row[5])


@lru_cache(2**13)
def _parsed(stored: tuple[int, str, str, str, str | None]) -> tuple[date, ShiftTimes]:
    def instant(text: str) -> datetime:
        moment = datetime.fromisoformat(text)  # SQLite leaves the zone out
        return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)

    unpaid, day, starts, ends, rest = stored
    times = ShiftTimes(instant(starts), instant(ends), instant(rest) if rest else None, unpaid)
    return date.fromisoformat(day), times


def with_draft(
    published: dict[Place, Planned], draft: Roster, first: date, last: date
) -> dict[Place, Planned]:
    """As in publishing, a shift that has been worked keeps the times it had."""
    ward, dates = draft.ward, {day for day in draft.period.dates if first <= day <= last}
    today = ward.today()
    types = {shift.pk: shift for shift in ward.shift_types.all()}
    times = {(pk, day): shift.on(day) for pk, shift in types.items() for day in dates}
    found = {p: shift for p, shift in published.items() if p[1] != ward.pk or p[2] not in dates}
    staff = ward.contracts.between(draft.period.first_day, draft.period.last_day)
    cells = draft.assignments.filter(day__in=dates, nurse__in=staff.values("nurse"))
    for nurse_id, day, slot, pk, role_id, own in cells.exclude(shift_type=None).values_list(
        "nurse", "day", "slot", "shift_type", "role", "one_off"
    ):
        old = published.get(place := (nurse_id, ward.pk, day, slot))
        if old and old.shift_type_id == pk and day < today and not own:
            found[place] = old
        else:
            hers = types[pk].one_off(own).on(day) if own else times[pk, day]
            found[place] = Planned(pk, hers, None, role_id)
    return found
