"""Importing staff adds and changes nurses. It never removes one."""

from dataclasses import asdict
from datetime import date
from functools import partial
from typing import Any

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from scheduling.files import ward_tables
from scheduling.files.reading import staff as reading
from scheduling.files.reading import staff_columns as columns
from scheduling.files.reading.columns import NAME, NUMBER, Field
from scheduling.files.reading.report import Report
from scheduling.files.reading.source import Source
from scheduling.files.reading.spelling import are_alike
from scheduling.files.reading.staff import Details, Line
from scheduling.models import User, Ward
from scheduling.services.imports.plans import ImportPlan, from_to
from scheduling.services.wards import staff, staff_groups
from scheduling.timeline import Timeline
from scheduling.timeline.reach import shown_terms
from scheduling.timeline.terms import post_of


def plan(source: Source, by: User | None) -> ImportPlan:
    lines = reading.read(source)
    found = ImportPlan(ward_tables.staff_table(line.details for line in lines))
    for line in lines:
        contract, now = line.contract, _shown(line.details)
        subject = f"{line.details.name} ({line.details.staff_number})"
        if contract and contract.pk:
            was = _shown(Details.of(source.people.staff.post(contract)))
            if now == was:
                found.unchanged += 1
                continue
            parts = (f"{f.label}: {from_to(was[f], now[f])}" for f in now if was[f] != now[f])
            found.change(subject, "; ".join(parts))
        elif contract is None or _may_join(line, by, source.report):
            found.add(subject, _describe(line))
        found.steps.append(partial(_save, source.ward, line, by))
    _warn_of_shifts_outside(lines, source)
    _warn_of_shared_addresses(lines, source.report)
    return found


def _warn_of_shifts_outside(lines: list[Line], source: Source) -> None:
    timeline = Timeline(source.people.staff, date.min, date.max)
    for line in lines:
        contract, starts, ends = line.contract, line.details.first_day, line.details.last_day
        if not contract or (contract.first_day, contract.last_day) == (starts, ends):
            continue
        is_back = contract.last_day and starts > contract.last_day  # Her earlier spell stays.
        lost = (
            d
            for d in timeline.duties[contract.nurse_id]
            if d.ward_id == contract.ward_id and d.day >= contract.first_day
        )
        if not is_back and any(
            d.planned and not starts <= d.day <= (ends or date.max) for d in lost
        ):
            text = _("{nurse} has published shifts outside these dates. Check the start and end.")
            source.report.warn(line.row.at(), text, nurse=contract)


def _warn_of_shared_addresses(lines: list[Line], report: Report) -> None:
    """An invitation would let one nurse in as the other."""
    firsts: dict[str, Line] = {}
    for line in lines:
        first = firsts.setdefault(line.details.email.casefold(), line)
        if line.details.email and first is not line:
            text = _("{other} has this email address too. Each nurse needs her own to sign in.")
            report.warn(line.row.at(columns.EMAIL), text, other=first.details.name)


def _shown(details: Details) -> dict[Field, str]:
    last = details.last_day
    return {
        NUMBER: details.staff_number,
        NAME: details.name,
        columns.EMAIL: details.email,
        columns.HOURS: str(ward_tables.plain(details.weekly_hours)),
        columns.GRADE: details.grade,
        columns.SKILLS: ", ".join(details.skills),
        columns.GROUP: details.group,
        columns.TEAMS: ", ".join(details.teams),
        columns.STARTS: date_format(details.first_day, "j M Y"),
        columns.ENDS: date_format(last, "j M Y") if last else "",
        columns.COVER: _("yes") if details.gives_cover else _("no"),
    }


def _describe(line: Line) -> str:
    shown = _shown(line.details)
    parts = [
        _("{hours} hours a week").format(hours=shown[columns.HOURS]),
        *(
            shown[field]
            for field in (
                columns.GRADE,
                columns.SKILLS,
                columns.GROUP,
                columns.TEAMS,
                columns.EMAIL,
            )
        ),
        _("from {day}").format(day=shown[columns.STARTS]),
        shown[columns.ENDS] and _("until {day}").format(day=shown[columns.ENDS]),
        "" if line.details.gives_cover else _("not counted as cover"),
        _("shared with another ward") if line.contract else "",
    ]
    return " · ".join(filter(None, parts))


def _may_join(line: Line, by: User | None, report: Report) -> bool:
    assert line.contract is not None
    nurse = line.contract.nurse
    if not staff.may_share(nurse, by):
        text = _(
            "A nurse on another ward has staff number {number}. Check it. "
            "To share a nurse, ask someone who is a head nurse of both wards."
        )
    elif not are_alike(line.details.name, nurse.name):
        text = _("{nurse}, on another ward, has staff number {number}. To share, type that name.")
    else:
        return True
    report.problem(line.row.at(NUMBER), text, nurse=nurse, number=line.row[NUMBER])
    return False


def _save(ward: Ward, line: Line, by: User | None) -> None:
    contract, details = line.contract, asdict(line.details)
    teams = {staff_groups.group_named(ward, name) for name in details.pop("teams")}
    if contract and not contract.pk:
        # Joining a second ward leaves her own details as they are, so those are a second step.
        joining: dict[str, Any] = details | {"name": contract.nurse.name}
        contract = staff.save_nurse(ward=ward, by=by, **joining)
    contract = staff.save_nurse(ward=ward, by=by, contract=contract, is_from_shown=True, **details)
    now = shown_terms(post_of(contract)).staff_groups if line.row.has(columns.TEAMS) else teams
    if teams != now:
        since = None if line.contract and line.contract.pk else contract.first_day
        staff_groups.move(
            ward=ward, contracts=[contract], into=teams - now, out_of=now - teams, since=since
        )
