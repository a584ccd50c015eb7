"""What a version stores of each nurse: her shifts with their real times, and her record."""

from collections import Counter
from collections.abc import Collection, Mapping
from copy import copy
from datetime import date

from scheduling.models import Assignment, Record, Roster
from scheduling.models.wards import ShiftTimes
from scheduling.planning.problem.inputs import ON_OTHER_WARD, PeriodInputs
from scheduling.planning.review.judging import Review
from scheduling.planning.wishes.obstacles import reasons_in
from scheduling.timeline.hours import burdens_of

Covered = Mapping[int, Collection[date]]
"""By nurse id, the days of which an imported file says something."""


def timed_shifts(
    draft: Roster, review: Review, before: list[Assignment], *, keep_times: bool
) -> list[Assignment]:
    """A shift that has been worked keeps the times it had, even if its type has new ones."""
    inputs = review.compiled.inputs
    until = date.max if keep_times else inputs.ward.today()
    usual = [old for old in before if not old.one_off]
    worked = {(a.nurse_id, a.day, a.shift_type_id): a.times for a in usual if a.day < until}
    types = inputs.plans.types
    times: dict[tuple[date, int | None], ShiftTimes] = {
        (when, pk): shift.on(when) for when in inputs.dates for pk, shift in types.items()
    }
    if keep_times:
        times |= {(old.day, old.shift_type_id): old.times for old in usual}
    shifts, pins = [], review.matrix.pinned.tolist()
    for nurse, (pk, row) in enumerate(zip(inputs.layout.nurse_ids, review.plan_ids, strict=True)):
        for day, (when, plan_id) in enumerate(zip(inputs.dates, row, strict=True)):
            own = inputs.one_off_cells.get((nurse, day))
            for shift in (
                Assignment.of_plan(pk, when, plan_id, pinned=pins[nurse][day], one_offs=own)
                if plan_id
                else ()
            ):
                shift.roster, kind = draft, shift.shift_type_id or 0
                if shift.one_off:
                    shift.times = types[kind].one_off(shift.one_off).on(when)
                else:
                    shift.times = worked.get((pk, when, kind)) or times[when, kind]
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
    given: Counter[tuple[int, str]] = Counter()
    for shift in before:
        is_part = (shift.nurse_id, shift.day) in inputs.timeline.leave.parts
        is_left_out = is_part and inputs.plans.types[shift.shift_type_id or 0].is_standby
        given[shift.nurse_id, str(shift.day)] += 0 if is_left_out else shift.paid_minutes
    had, kept = (Counter((s.nurse_id, str(s.day)) for s in some) for some in (before, shifts))
    for record, reasons, row in zip(records, reasons_in(review), review.plan_ids, strict=True):
        record.plans = Counter(str(plan_id) for plan_id in row if plan_id)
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
        for day in (str(day) for day in inputs.dates if (pk, day) in leave.parts):
            # Part of a day can take one duty of a pair, and is still worth what it was.
            if last and had[pk, day] and last.missed.get(day):
                record.missed[day] = last.missed[day]
            elif 0 < kept[pk, day] < had[pk, day]:
                record.missed[day] = given[pk, day]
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
    kept: Collection[tuple[int, str]],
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
    weekend = set(filter(inputs.ward.is_weekend, inputs.dates))
    for shift in shifts:
        record, kind = by_nurse[shift.nurse_id], inputs.plans.types[shift.shift_type_id or 0]
        burdens = burdens_of(kind, shift.slot, shift.day in weekend, shift.day in inputs.holidays)
        record.worked_minutes += shift.paid_minutes
        record.nights += burdens[0]
        record.weekend_shifts += burdens[1]
        record.holiday_shifts += burdens[2]
