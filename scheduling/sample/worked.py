"""The sample wards' published rosters.

They are kept as files, because generating them takes minutes and the demo must load in seconds.
A file has a line for each nurse, in order of staff number, and a day plan's code or a dot for each
day. `python -m benchmarks.sample_rosters` writes them again after the sample wards have changed.
"""

from pathlib import Path

from scheduling.models import Assignment, Nurse, Period, Roster, User
from scheduling.planning.problem.day_plans import DayPlans
from scheduling.planning.review.assignment_matrix import stored_cells
from scheduling.services.rosters import drafts

_OFF = "."


def _path(slug: str, index: int) -> Path:
    return Path(__file__).parent / "rosters" / f"{slug}-{index + 1}.txt"


def _nurses(period: Period) -> list[Nurse]:
    return list(Nurse.objects.filter(contracts__ward=period.ward).order_by("staff_number"))


def draft(period: Period, index: int, by: User, *, like: str = "") -> Roster:
    """`like` is the slug of the sample ward that this one is a copy of."""
    plans = DayPlans(period.ward, period.ward.cover_needs.in_use())
    ids = {plans.code(plan.id): plan.id for plan in plans.by_choice.values()}
    lines, dates = _path(like or period.ward.slug, index).read_text().splitlines(), period.dates
    cells = (
        cell
        for nurse, line in zip(_nurses(period), lines, strict=True)
        for day, code in zip(dates, line.split(), strict=True)
        if code != _OFF
        for cell in Assignment.of_plan(nurse.pk, day, ids[code])
    )
    return drafts.create_draft(period=period, by=by, note="Sample roster", cells=cells)


def write(roster: Roster, index: int) -> None:
    period, code = roster.period, DayPlans(roster.ward).code
    codes = {cell: code(plan_id) for cell, plan_id in stored_cells(roster).plans.items()}
    lines = (
        " ".join(codes.get((n.pk, day), _OFF) for day in period.dates) for n in _nurses(period)
    )
    _path(period.ward.slug, index).write_text("".join(f"{line}\n" for line in lines))
