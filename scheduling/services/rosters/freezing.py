"""What a version stores of each nurse: her shifts with their real times, and her record."""

from collections.abc import Collection, Mapping
from copy import copy
from datetime import date

from scheduling.models import Assignment, Record, Roster
from scheduling.models.wards import ShiftTimes
from scheduling.planning.problem.inputs import ON_OTHER_WARD, PeriodInputs
from scheduling.planning.review.judging import Review
from scheduling.planning.wishes.obstacles import reasons_in

Covered = Mapping[int, Collection[date]]
"""By nurse id, the days of which an imported file says something."""


def timed_shifts(
    draft: Roster, review: Review, before: list[Assignment], *, keep_times: bool
) -> list[Assignment]:
    """A shift that has been worked keeps the times it had, even if its type has new ones."""
    inputs = review.compiled.inputs
    until = date.max if keep_times else inputs.ward.today()
    worked = {(a.nurse_id, a.day, a.shift_type_id): a.times for a in before if a.day < until}
    times: dict[tuple[date, int | None], ShiftTimes] = {
        (when, s.pk): s.on(when) for when in inputs.dates for s in inputs.shifts.values()
    }
    if keep_times:
        times |= {(old.day, old.shift_type_id): old.times for old in before}
    shifts = []
    for pk, row, pins in zip(
        inputs.layout.nurse_ids, review.shift_ids, review.matrix.pinned, strict=True
    ):
        for when, shift_id, pinned in zip(inputs.dates, row, pins.tolist(), strict=True):
            if shift_id is not None:
                shift = Assignment(
                    roster=draft, nurse_id=pk, day=when, shift_type_id=shift_id, pinned=pinned
                )
                shift.times = worked.get((pk, when, shift_id)) or times[when, shift_id]
                shifts.append(shift)
    return shifts


def records_of(
    draft: Roster,
    review: Review,
    shifts: list[Assignment],
    *,
    replacing: Roster | None,
    before: list[Assignment],
    covered: Covered | None,
) -> list[Record]:
    """Their totals are of the published shifts alone. `timeline` adds what is recorded."""
    inputs, records = review.compiled.inputs, [copy(record) for record in review.records]
    old = replacing.records.only("nurse", "missed", "unknown", "roster") if replacing else ()
    earlier = {record.nurse_id: record for record in old}
    given = {(shift.nurse_id, str(shift.day)): shift.paid_minutes for shift in before}
    kept = {(shift.nurse_id, str(shift.day)) for shift in shifts}
    for record, reasons in zip(records, reasons_in(review), strict=True):
        pk, last = record.nurse.pk, earlier.get(record.nurse.pk)
        record.roster, record.reasons = draft, reasons
        leave = inputs.timeline.leave
        off = (day for day in inputs.dates if (pk, day) in leave.parts or (pk, day) in leave.whole)
        absent = {day for day, code in record.away.items() if code != ON_OTHER_WARD}
        record.missed = {
            day: given.get((pk, day), _noted(last, day))
            for day in sorted(absent | set(map(str, off)))
            if (pk, day) not in kept
        }
        record.unknown = _unknown(inputs, pk, last, kept, is_first=not replacing, covered=covered)
    _count(records, shifts, inputs)
    return records


def _noted(last: Record | None, day: str) -> int | None:
    """What the version before says of a day on which it gave her no shift."""
    if last is None or day in last.unknown:
        return None
    minutes: int | None = last.missed.get(day, 0)
    return minutes


def _unknown(
    inputs: PeriodInputs,
    pk: int,
    last: Record | None,
    kept: set[tuple[int, str]],
    *,
    is_first: bool,
    covered: Covered | None,
) -> list[str]:
    """A head nurse's first version speaks for everyone. A later one speaks for a nurse who is new
    to the period once it gives her a shift, and then not of her past."""
    days = last.unknown if last else list(map(str, inputs.dates))
    if covered is not None:
        return sorted(set(days) - set(map(str, covered.get(pk, ()))))
    if is_first:
        return []
    is_rostered = any((pk, day) in kept for day in days)
    return [day for day in days if day < str(inputs.ward.today())] if is_rostered else days


def _count(records: list[Record], shifts: list[Assignment], inputs: PeriodInputs) -> None:
    by_nurse = {record.nurse.pk: record for record in records}
    for record in records:
        record.worked_minutes = record.nights = record.weekend_shifts = record.holiday_shifts = 0
    nights = {inputs.layout.shift_id[choice] for choice in inputs.nights}
    weekend = set(filter(inputs.ward.is_weekend, inputs.dates))
    for shift in shifts:
        record = by_nurse[shift.nurse_id]
        record.worked_minutes += shift.paid_minutes
        record.nights += shift.shift_type_id in nights
        record.weekend_shifts += shift.day in weekend
        record.holiday_shifts += shift.day in inputs.holidays
