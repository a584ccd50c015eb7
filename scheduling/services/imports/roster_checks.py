"""What stops an imported shift. The ward's rules do not: a past roster is what it was."""

from collections import defaultdict
from datetime import date, timedelta
from functools import cache, partial

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from scheduling.files.reading.report import Question
from scheduling.files.reading.rosters import Entry
from scheduling.files.reading.source import Source
from scheduling.models import Assignment, Contract, Leave, ShiftType
from scheduling.services.imports.plans import ImportPlan, from_to

NewShifts = dict[Contract, dict[date, Entry]]


def check(shifts: NewShifts, found: ImportPlan, source: Source) -> None:
    days = {day for hers in shifts.values() for day in hers}
    if not days:
        return
    for contract, hers in shifts.items():
        _check_contract(contract, hers, found, source)
    _check_other_wards(shifts, min(days), max(days), source)
    _check_leave(shifts, min(days), max(days), source)


def _check_contract(
    contract: Contract, hers: dict[date, Entry], found: ImportPlan, source: Source
) -> None:
    first, last, report = min(hers), max(hers), source.report
    if contract.last_day and last > contract.last_day:
        text = _("{nurse} left on {day}. Take out the later shifts, or change the end date.")
        report.problem(hers[last].at, text, nurse=contract, day=_long(contract.last_day))
    if first >= contract.first_day:
        return
    text = _("{nurse} has a shift on {day}, but starts on {start}. Move such start dates back?")
    text = text.format(nurse=contract, day=_long(first), start=_long(contract.first_day))
    choices = {"move": _("Yes, to each one’s first shift. If not, correct the file.")}
    if report.ask(Question("start-dates", text, choices, hers[first].at)):
        moved = from_to(_long(contract.first_day), _long(first))
        found.change(contract, f"{_('Start date')}: {moved}")
        found.steps.insert(
            0, partial(Contract.objects.filter(pk=contract.pk).update, first_day=first)
        )


def _check_other_wards(shifts: NewShifts, first: date, last: date, source: Source) -> None:
    ward, by_nurse = source.ward, {contract.nurse_id: contract for contract in shifts}
    elsewhere = (
        Assignment.objects.published()
        .filter(nurse__contracts__ward=ward, day__range=(first - timedelta(1), last + timedelta(1)))
        .exclude(roster__period__ward=ward)
        .values_list("nurse", "day", "starts_at", "ends_at", "roster__period__ward__name")
    )
    times = cache(ShiftType.on)
    for nurse_id, other_day, starts_at, ends_at, other_ward in elsewhere:
        if not (contract := by_nurse.get(nurse_id)):
            continue
        for day in (other_day + timedelta(step) for step in (-1, 0, 1)):
            entry = shifts[contract].get(day)
            if not (entry and isinstance(entry.what, ShiftType) and starts_at and ends_at):
                continue
            own = times(entry.what, day)
            if day == other_day or (own.starts_at < ends_at and starts_at < own.ends_at):
                text = _("{nurse} has a shift on {ward} then. Take one of the two out.")
                source.report.problem(entry.at, text, nurse=contract, ward=other_ward)


def _check_leave(shifts: NewShifts, first: date, last: date, source: Source) -> None:
    leave = Leave.objects.filter(
        nurse__contracts__ward=source.ward, first_day__lte=last, last_day__gte=first
    )
    away: dict[int, list[date]] = defaultdict(list)
    for entry in leave:
        away[entry.nurse_id] += entry.days_between(first, last)
    for contract, hers in shifts.items():
        if clashes := sorted(hers.keys() & away[contract.nurse_id]):
            text = _(
                "{nurse} has a shift on {day}, but also leave. Both are kept: check the leave."
            )
            source.report.warn(hers[clashes[0]].at, text, nurse=contract, day=_long(clashes[0]))


def _long(day: date) -> str:
    return date_format(day, "j M Y")
