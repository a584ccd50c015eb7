"""What stops an imported shift. The ward's rules do not: a past roster is what it was."""

from datetime import date, timedelta
from functools import cache, partial

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from scheduling.files.reading.report import Question
from scheduling.files.reading.rosters import Entry
from scheduling.files.reading.source import Source
from scheduling.models import Contract, ShiftType
from scheduling.services.imports.plans import ImportPlan, from_to
from scheduling.timeline import Staff, Timeline, reach
from scheduling.timeline.terms import post_of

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
    if not (
        outside := [
            day
            for day in sorted(hers)
            if day < contract.first_day and not contract.employed_on(day)
        ]
    ):
        return
    if contract.former_spells.exists():
        text = _(
            "{nurse} was not on the ward on {day}. Take that shift out, or correct her spells."
        )
        report.problem(hers[outside[0]].at, text, nurse=contract, day=_long(outside[0]))
        return
    post = post_of(contract)
    if reach.wards_apart(post.person, post.ward, first, contract.first_day):
        text = _("{nurse} was on another ward on {day}. Correct her start date under Staff first.")
        report.problem(hers[first].at, text, nurse=contract, day=_long(first))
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
    timeline = Timeline(Staff(by_nurse.keys()), first - timedelta(1), last + timedelta(1))
    duties = (
        d for hers in timeline.duties.values() for d in hers if d.ward_id != ward.pk and not d.void
    )
    times = cache(ShiftType.on)
    for duty in duties:
        contract, other_day = by_nurse[duty.nurse_id], duty.day
        for day in (other_day + timedelta(step) for step in (-1, 0, 1)):
            entry = shifts[contract].get(day)
            if not (entry and isinstance(entry.what, ShiftType)):
                continue
            own = times(entry.what, day)
            if (day == other_day and not duty.record) or own.overlaps(*duty.times[:2]):
                text = _("{nurse} has a shift on {ward} then. Take one of the two out.")
                source.report.problem(
                    entry.at, text, nurse=contract, ward=timeline.staff.wards[duty.ward_id]
                )


def _check_leave(shifts: NewShifts, first: date, last: date, source: Source) -> None:
    away = Timeline(Staff([contract.nurse_id for contract in shifts]), first, last).leave.whole
    for contract, hers in shifts.items():
        if clashes := sorted(day for day in hers if (contract.nurse_id, day) in away):
            text = _(
                "{nurse} has a shift on {day}, but also leave. Both are kept: check the leave."
            )
            source.report.warn(hers[clashes[0]].at, text, nurse=contract, day=_long(clashes[0]))


def _long(day: date) -> str:
    return date_format(day, "j M Y")
