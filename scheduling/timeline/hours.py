"""Hours due, worked and absent in each published period, and the running balance."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from functools import cached_property
from typing import NamedTuple

from scheduling.dated import days_from
from scheduling.models import Record, Roster, ShiftType, Ward
from scheduling.models.staff import HoursAdjustment
from scheduling.models.wards import ShiftTimes
from scheduling.models.worked import FIRST_CALL_OUT
from scheduling.timeline.absences import Absence
from scheduling.timeline.duties import Duty
from scheduling.timeline.published import Version
from scheduling.timeline.reading import Row, Timeline
from scheduling.timeline.terms import Post, Staff, only


def due_by_day(post: Post, absences: Iterable[Absence], first: date, last: date) -> list[float]:
    """Her contract's share of each day, less absence. A missed shift can take a day below zero."""
    due = [0.0] * ((last - first).days + 1)
    for start, end, terms in post.stretches(first, last):
        due[(start - first).days : (end - first).days + 1] = map(
            terms.minutes_due, days_from(start, end)
        )
    for absence in absences:
        if first <= absence.day <= last:
            due[(absence.day - first).days] -= taken_off(post, absence)
    return due


def taken_off(post: Post, absence: Absence) -> float:
    """A share is taken off unrounded, so that nothing is due on that day."""
    if not absence.is_share:
        return absence.minutes
    return post.terms.on(absence.day).minutes_due(absence.day) / (2 if absence.is_part else 1)


class Account(NamedTuple):
    """One nurse's minutes and burdens in one published period."""

    version: Version
    due: int  # after absence
    worked: int
    absent: int
    nights: int
    weekend_shifts: int
    holiday_shifts: int

    @property
    def over(self) -> int:
        return self.worked - self.due


class Step(NamedTuple):
    """A line of her balance's arithmetic."""

    day: date
    source: Account | HoursAdjustment
    minutes: int
    balance: int


class Hours:
    """On one ward, for the published periods that have a day in those dates."""

    def __init__(
        self, ward: Ward, staff: Staff, first: date = date.min, last: date = date.max
    ) -> None:
        self.ward, self.staff = ward, staff
        periods = ward.periods.filter(state="published", first_day__lte=last, last_day__gte=first)
        spans = list(periods.values_list("first_day", "last_day"))
        self._timeline = spans and Timeline(staff, spans[0][0], spans[-1][1], changes_only=True)

    @cached_property
    def accounts(self) -> dict[tuple[int, int], Account]:
        """By period and nurse, in order of date, for those on its version or called in."""
        if not (timeline := self._timeline):
            return {}
        duties: dict[tuple[Version | None, int], list[Duty]] = defaultdict(list)
        absences: dict[tuple[Version | None, int], list[Absence]] = defaultdict(list)
        for duty in timeline.duties_on(self.ward):
            duties[timeline.version_on(duty.ward_id, duty.day), duty.nurse_id].append(duty)
        for each in timeline.absences:
            absences[timeline.version_on(each.ward_id, each.day), each.nurse_id].append(each)
        return {
            (version.period_id, pk): self._account(
                version, post, row, duties[version, pk], absences[version, pk]
            )
            for version in timeline.versions.values()
            if version.ward_id == self.ward.pk and timeline.first <= version[3] <= timeline.last
            for post in self.staff.on(self.ward)
            for pk in [post.contract.nurse_id]
            if (
                row := timeline.rows.get((version.pk, pk))
                or _newcomer(version, duties[version, pk])
            )
        }

    def _account(
        self, version: Version, post: Post, row: Row, duties: list[Duty], absences: list[Absence]
    ) -> Account:
        """The published totals, with what has happened since."""
        unknown = set(map(date.fromisoformat, row.unknown))
        absences = [absence for absence in absences if absence.day not in unknown]
        due = sum(
            float(terms.weekly_hours) * 60 * terms.cycle.shares(first, last)
            for first, last, terms in post.stretches(version.first_day, version.last_day)
        )
        due -= sum(post.terms.on(day).minutes_due(day) for day in unknown if post.holds(day))
        due -= sum(taken_off(post, absence) for absence in absences)
        totals = list(row[:4])
        for duty in duties:
            if not duty.planned or duty.void or duty[3:5] != duty.planned[:2]:
                now = self._counts(duty, None if duty.void else duty[3:5])
                was = self._counts(duty, duty.planned and duty.planned[:2])
                totals = [sum_ + new - old for sum_, new, old in zip(totals, now, was, strict=True)]
        worked, *burdens = (max(total, 0) for total in totals)
        absent = sum(absence.minutes for absence in absences)
        return Account(version, whole(due), worked, absent, *burdens)

    def _counts(self, duty: Duty, shift: tuple[int, ShiftTimes] | None) -> list[int]:
        if shift is None:
            return [0, 0, 0, 0]
        kind, day = self.staff.shift_types[shift[0]], duty.day
        burdens = burdens_of(kind, duty.slot, self.ward.is_weekend(day), day in self._holidays)
        return [shift[1].paid_minutes, *burdens]

    @cached_property
    def _holidays(self) -> dict[date, str]:
        assert self._timeline
        return self.ward.holidays_between(self._timeline.first, self._timeline.last)

    def steps(self, *, before: date = date.max) -> dict[int, list[Step]]:
        """By nurse: each period that ends before that date, and each adjustment up to it.

        An opening value stands for all before it, so the steps begin there.
        """
        rows = HoursAdjustment.objects.filter(contract__ward=self.ward, day__lte=before)
        lines: dict[int, list[tuple[date, Account | HoursAdjustment, int]]] = defaultdict(list)
        for row in only(rows, self.staff.nurses, "contract__nurse").select_related(
            "contract", "by"
        ):
            lines[row.contract.nurse_id].append((row.day, row, row.minutes))
        for (_period, pk), account in self.accounts.items():
            if account.version.last_day < before:
                lines[pk].append((account.version.last_day, account, account.over))
        found: dict[int, list[Step]] = defaultdict(list)
        for pk, hers in lines.items():
            for day, source, minutes in sorted(hers, key=lambda line: line[0]):
                if isinstance(source, HoursAdjustment) and source.is_opening:
                    found[pk].clear()
                so_far = found[pk][-1].balance if found[pk] else 0
                found[pk].append(Step(day, source, minutes, so_far + minutes))
        return found

    def balances(self, *, before: date = date.max) -> dict[int, int]:
        """By nurse: the minutes that she has worked beyond her contract."""
        return {pk: hers[-1].balance for pk, hers in self.steps(before=before).items()}

    def bring_up_to_date(self, record: Record, period_id: int) -> Record:
        """Gives a current version's record today's figures, in memory."""
        if account := self.accounts.get((period_id, record.nurse_id)):
            record.due_minutes, record.worked_minutes = account.due, account.worked
            record.nights, record.weekend_shifts, record.holiday_shifts = account[4:]
        return record


def _newcomer(version: Version, duties: list[Duty]) -> Row | None:
    """She joined after it was published, so it says nothing of any day of hers."""
    days = [str(day) for day in days_from(version.first_day, version.last_day)] if duties else None
    return Row(0, 0, 0, 0, {}, days) if days else None


def burdens_of(shift: ShiftType, slot: int, is_weekend: bool, is_holiday: bool) -> list[int]:
    """Whether one duty counts as a night, a weekend shift and a holiday shift."""
    if shift.is_standby or slot >= FIRST_CALL_OUT:
        return [0, 0, 0]
    return [shift.is_night, is_weekend and not slot, is_holiday and not slot]


def whole(due: float) -> int:
    """Minutes due, with no trace of the order in which their shares were added."""
    return max(round(round(due, 4)), 0)


def up_to_date(records: Iterable[Record], version: Roster) -> list[Record]:
    """Those of one version. One that has been replaced keeps the figures that it had."""
    rows, period = list(records), version.period
    if version.is_current:
        staff = Staff([record.nurse_id for record in rows])
        hours = Hours(period.ward, staff, period.first_day, period.last_day)
        return [hours.bring_up_to_date(record, period.pk) for record in rows]
    return rows


def steps_of(post: Post) -> list[Step]:
    return Hours(post.ward, post.staff).steps()[post.contract.nurse_id]
