"""What leave would do to published shifts and to cover."""

from collections import Counter, defaultdict
from datetime import date, timedelta
from typing import NamedTuple

from django.utils import timezone

from scheduling.models import Assignment, CoverNeed, Leave, LeaveKind, Nurse, Period, Ward
from scheduling.models.leave import LeaveRequest
from scheduling.planning.problem.cover import who_counts


class Count(NamedTuple):
    """Nurses without her: on her shift if the day is published, and otherwise free that day."""

    who: str
    left: int
    needed: int

    @property
    def spare(self) -> int:
        return self.left - self.needed


class CoverDay(NamedTuple):
    day: date
    is_published: bool
    shift: str  # hers, if she has one
    counts: list[Count]  # those that she is part of
    away: list[str]
    asking: list[str]

    @property
    def is_short(self) -> bool:
        return any(count.spare < 0 for count in self.counts)


def clashes(nurse: Nurse, kind: LeaveKind, first: date, last: date) -> list[Assignment]:
    """Her published shifts in those days on any ward, and a night that runs into the first."""
    shifts = (
        Assignment.objects.published()
        .filter(nurse=nurse, day__range=(first - timedelta(1), last))
        .select_related("roster__period__ward", "shift_type")
        .defer("roster__period__closed_wishes")
        .order_by("starts_at")
    )
    return [shift for shift in shifts if shift.day >= first or _runs_into(shift, kind, first)]


def _runs_into(shift: Assignment, kind: LeaveKind, first: date) -> bool:
    """A night that has begun stays as it is. So does one before sickness: she may yet work it."""
    assert shift.starts_at is not None  # publishing fills in the times
    assert shift.ends_at is not None
    is_to_come = shift.starts_at > timezone.now()
    return kind.is_planned and is_to_come and shift.ends_at > shift.roster.ward.instant(first)


def cover_without(ward: Ward, nurse: Nurse, first: date, last: date) -> list[CoverDay]:
    """One for each day on which she is employed. Leave that already holds is taken off too."""
    contracts = list(
        ward.contracts.between(first, last)
        .select_related("nurse")
        .prefetch_related("nurse__skills")
    )
    skills = [{skill.pk for skill in contract.nurse.skills.all()} for contract in contracts]
    counted = {
        need: {contracts[place].nurse_id for place in who_counts(need, contracts, skills)}
        for need in ward.cover_needs.in_use()
    }
    hers = {need: nurses for need, nurses in counted.items() if nurse.pk in nurses}
    names = {contract.nurse_id: contract.nurse.name for contract in contracts}
    overlap = {"nurse__in": list(names), "first_day__lte": last, "last_day__gte": first}
    leave = list(Leave.objects.filter(**overlap))
    requests = list(LeaveRequest.objects.filter(state=LeaveRequest.State.WAITING, **overlap))
    periods = ward.periods.filter(
        state=Period.State.PUBLISHED, first_day__lte=last, last_day__gte=first
    )
    published = {day for period in periods.defer("closed_wishes") for day in period.dates}
    on_duty, holidays = _on_duty(ward, first, last), ward.holidays_between(first, last)
    shift_names = dict(ward.shift_types.values_list("pk", "name"))

    days = []
    for day in (first + timedelta(offset) for offset in range((last - first).days + 1)):
        staff = {contract.nurse_id for contract in contracts if contract.employed_on(day)}
        if nurse.pk not in staff:
            continue
        away = {e.nurse_id for e in leave if e.first_day <= day <= e.last_day} - {nurse.pk}
        asking = {r.nurse_id for r in requests if r.first_day <= day <= r.last_day} - {nurse.pk}
        present, shift_id = staff - away - {nurse.pk}, on_duty[day].get(nurse.pk)
        least = {need: _least(need, day, is_holiday=day in holidays) for need in hers}
        if day in published:
            with_her = {n for n in present if on_duty[day].get(n) == shift_id}
            needs = [need for need in hers if need.shift_type_id == shift_id]
        else:
            with_her, needs = present, list(hers)
        # A nurse works one shift a day, so the needs of different shifts for the same people add.
        needed: Counter[str] = Counter()
        for need in needs:
            needed[need.who] += least[need]
        left = {need.who: len(hers[need] & with_her) for need in needs}
        days.append(
            CoverDay(
                day,
                is_published=day in published,
                shift=shift_names[shift_id] if shift_id else "",
                counts=[Count(who, left[who], number) for who, number in needed.items() if number],
                away=sorted(names[pk] for pk in away),
                asking=sorted(names[pk] for pk in asking),
            )
        )
    return days


def _on_duty(ward: Ward, first: date, last: date) -> dict[date, dict[int, int | None]]:
    """[day][nurse id] -> shift type id"""
    shifts = Assignment.objects.published().filter(
        roster__period__ward=ward, day__range=(first, last)
    )
    found: dict[date, dict[int, int | None]] = defaultdict(dict)
    for day, nurse_id, shift_id in shifts.values_list("day", "nurse", "shift_type"):
        found[day][nurse_id] = shift_id
    return found


def _least(need: CoverNeed, day: date, *, is_holiday: bool) -> int:
    level = need.level_on(day, is_holiday=is_holiday)
    return level.least if level else 0
