"""Importing a roster. What has been worked is recorded without a word to anyone, and what is to
come becomes a draft. Nurses and days that the file leaves out stay as they are."""

from datetime import date
from functools import cache, partial

from django.utils.translation import gettext as _

from scheduling.files import ward_tables
from scheduling.files.reading import rosters as reading
from scheduling.files.reading.codes import Duties
from scheduling.files.reading.leave import spells_of
from scheduling.files.reading.rosters import Rows
from scheduling.files.reading.source import Source
from scheduling.models import Assignment, Contract, LeaveKind, Period, Roster, ShiftType, User
from scheduling.planning.problem.day_plans import DayPlans
from scheduling.planning.review.assignment_matrix import stored_cells
from scheduling.services.imports import leave, roster_checks
from scheduling.services.imports.plans import ImportPlan, from_to
from scheduling.services.imports.roster_periods import periods_for
from scheduling.services.rosters import drafts, periods, publishing
from scheduling.services.rosters.freezing import Covered
from scheduling.words import short_day, short_range

_Cells = dict[tuple[int, date], str]  # nurse id and day -> a shift's code
_Differences = dict[Contract, dict[date, ShiftType | Duties | None]]


def plan(source: Source, by: User | None) -> ImportPlan:
    rows = reading.read(source)
    codes = {
        contract.nurse: {day: entry.what.code for day, entry in hers.items()}
        for contract, hers in rows.entries.items()
    }
    found = ImportPlan(ward_tables.roster_table(rows.days, codes))
    spells = [
        spell
        for contract, hers in rows.entries.items()
        for spell in spells_of(
            contract,
            {day: (e.what, e.at) for day, e in hers.items() if isinstance(e.what, LeaveKind)},
        )
    ]
    # Leave first, so that the hours that each nurse was due allow for it.
    leave.add_spells(spells, found, source.report)
    new: roster_checks.NewShifts = {}
    for period in periods_for(source.ward, rows.days):
        for contract, days in _plan_period(period, rows, found, by).items():
            if hers := {day: rows.entries[contract][day] for day in days if days[day]}:
                new.setdefault(contract, {}).update(hers)
    roster_checks.check(new, found, source)
    return found


def _plan_period(period: Period, rows: Rows, found: ImportPlan, by: User | None) -> _Differences:
    current = publishing.current_version(period) if period.pk else None
    unpublished = period.rosters.filter(version=None, discarded=False) if period.pk else ()
    if current:
        unpublished = period.rosters.filter(version=None, discarded=False, based_on=current.version)
    latest_first = list(unpublished)[::-1]
    base = current or next(iter(latest_first), None)
    stored = _cells(base)
    differences = _differences(period, rows, stored)
    days = set(period.dates)
    named = [contract for contract, hers in rows.covered.items() if not days.isdisjoint(hers)]
    # A draft may hold the file already: it was exported from that, or has been imported before.
    if not differences or any(not _differences(period, rows, _cells(d)) for d in latest_first):
        found.unchanged += len(named)
        return {}
    found.unchanged += len(named) - len(differences)
    for contract, changed in differences.items():
        _describe(period, contract, changed, stored, found)
    is_worked = _is_worked(period, has_version=current is not None)
    found.outcomes.append(_outcome(period, current, is_worked=is_worked))
    covered = {contract.nurse_id: hers for contract, hers in rows.covered.items()}
    found.steps.append(
        partial(_save, period, base, differences, by, covered if is_worked else None)
    )
    return differences


def _cells(roster: Roster | None) -> _Cells:
    if roster is None:
        return {}
    code = cache(DayPlans(roster.ward).code)
    return {cell: code(plan_id) for cell, plan_id in stored_cells(roster).plans.items()}


def _differences(period: Period, rows: Rows, stored: _Cells) -> _Differences:
    found: _Differences = {}
    days = period.dates
    for contract, covered in rows.covered.items():
        hers, changed = rows.entries.get(contract, {}), {}
        for day in filter(covered.__contains__, days):
            what = hers[day].what if day in hers else None
            shift = what if isinstance(what, ShiftType | Duties) else None
            if stored.get((contract.nurse_id, day)) != (shift.code if shift else None):
                changed[day] = shift
        if changed:
            found[contract] = changed
    return found


def _describe(
    period: Period,
    contract: Contract,
    changed: dict[date, ShiftType | Duties | None],
    stored: _Cells,
    found: ImportPlan,
) -> None:
    pk, off = contract.nurse_id, _("off")
    if any((pk, day) in stored for day in period.dates):
        parts = (
            f"{short_day(day)} {from_to(stored.get((pk, day), off), shift.code if shift else off)}"
            for day, shift in changed.items()
        )
        found.change(contract, "; ".join(parts))
    else:
        days = [day for day in period.dates if min(changed) <= day <= max(changed)]
        row = " ".join(shift.code if (shift := changed.get(day)) else "·" for day in days)
        found.add(contract, f"{short_range(days[0], days[-1])}: {row}")


def _is_worked(period: Period, *, has_version: bool) -> bool:
    """Or is being worked, on a ward that is moving to Wardroster part of the way through it."""
    ward = period.ward
    if period.last_day < ward.today():
        return not (has_version and ward.needs_approval)
    return period.pk is None and period.first_day <= ward.today() and not ward.needs_approval


def _outcome(period: Period, current: Roster | None, *, is_worked: bool) -> str:
    if is_worked and current:
        text = _("{period}: a new version of the published roster. Nobody is told.")
    elif is_worked:
        text = _("{period}: kept as the published roster. Nobody is told.")
    elif period.pk:
        text = _("{period}: a new draft, for you to check and publish.")
    else:
        text = _("{period}: a new period with a draft, for you to check and publish.")
    return text.format(period=period)


def _save(
    period: Period,
    base: Roster | None,
    differences: _Differences,
    by: User | None,
    covered: Covered | None,
) -> None:
    """With `covered` it has been worked, and is published."""
    if period.pk is None:
        periods.save_period(period=period)
        periods.close_wishes(period=period)  # or the nurses would be asked for them
    new = {
        (her.nurse_id, day): what for her, days in differences.items() for day, what in days.items()
    }
    cells = [a for a in (base.assignments.all() if base else ()) if (a.nurse_id, a.day) not in new]
    for cell, what in new.items():
        if what:
            cells += Assignment.of_plan(
                *cell, what.plan.id if isinstance(what, Duties) else what.pk
            )
    draft = drafts.create_draft(
        period=period, by=by, note=_("Imported from a file"), cells=cells, parent=base
    )
    if covered is not None:
        publishing.record_worked_roster(draft=draft, by=by, announce=False, covered=covered)
