"""The sample wards' published rosters.

They are kept as files, because generating them takes minutes and the demo must load in seconds.
A file has a line for each nurse, in order of staff number, and a shift's code or a dot for each
day. `python -m benchmarks.sample_rosters` writes them again after the sample wards have changed.
"""

from pathlib import Path

from scheduling.models import Assignment, Nurse, Period, Roster, User
from scheduling.services.rosters import drafts

_OFF = "."


def _path(slug: str, index: int) -> Path:
    return Path(__file__).parent / "rosters" / f"{slug}-{index + 1}.txt"


def _nurses(period: Period) -> list[Nurse]:
    return list(Nurse.objects.filter(contracts__ward=period.ward).order_by("staff_number"))


def draft(period: Period, index: int, by: User, *, like: str = "") -> Roster:
    """`like` is the slug of the sample ward that this one is a copy of."""
    shifts = dict(period.ward.shift_types.values_list("code", "pk"))
    lines, dates = _path(like or period.ward.slug, index).read_text().splitlines(), period.dates
    cells = (
        Assignment(nurse_id=nurse.pk, day=day, shift_type_id=shifts[code])
        for nurse, line in zip(_nurses(period), lines, strict=True)
        for day, code in zip(dates, line.split(), strict=True)
        if code != _OFF
    )
    return drafts.create_draft(period=period, by=by, note="Sample roster", cells=cells)


def write(roster: Roster, index: int) -> None:
    period, cells = (
        roster.period,
        roster.assignments.values_list("nurse", "day", "shift_type__code"),
    )
    codes = {(nurse_id, day): code for nurse_id, day, code in cells}
    lines = (
        " ".join(codes.get((n.pk, day), _OFF) for day in period.dates) for n in _nurses(period)
    )
    _path(period.ward.slug, index).write_text("".join(f"{line}\n" for line in lines))
