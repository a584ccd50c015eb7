"""A roster's snapshot laid out for the grid's templates.

A large ward has thousands of cells but few different ones, so each is rendered once and reused.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import NamedTuple

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from scheduling.models import Record
from scheduling.planning.problem.inputs import NOT_ON_WARD, ON_OTHER_WARD
from scheduling.planning.review.snapshots import RosterSnapshot, ShownShift
from scheduling.planning.wishes.rankings import UNMET, outcomes


class Column(NamedTuple):
    day: date
    is_weekend: bool
    holiday: str


class Cell(NamedTuple):
    shift_id: int | None
    away: str | None
    is_shaded: bool
    is_pinned: bool
    is_unmet: bool
    is_broken: bool
    is_changed: bool


class Row(NamedTuple):
    record: Record
    cells: SafeString
    grade: str


@dataclass(eq=False)
class Grid:
    snapshot: RosterSnapshot
    broken: Collection[tuple[int, int]] = ()  # (row, day)
    other: RosterSnapshot | None = None  # cells that differ from it are marked
    # For nurses: no wishes, pins or totals, and no reason why anyone is away.
    is_for_nurses: bool = False
    _rendered: dict[tuple[object, ...], str] = field(default_factory=dict)

    @cached_property
    def columns(self) -> list[Column]:
        weekend, holidays = self.snapshot.stored["weekend_days"], self.snapshot.stored["holidays"]
        return [
            Column(day, day.weekday() in weekend, holidays.get(day.isoformat(), ""))
            for day in self.snapshot.period.dates
        ]

    @property
    def shifts(self) -> dict[str, ShownShift]:
        return self.snapshot.stored["shifts"]

    def cover(self) -> Iterable[tuple[ShownShift, str, SafeString]]:
        for row in self.snapshot.stored["cover"]:
            cells = (
                self._count(*numbers, column.is_weekend or bool(column.holiday))
                for numbers, column in zip(row["days"], self.columns, strict=True)
            )
            yield self.shifts[row["shift"]], row["who"], mark_safe("".join(cells))

    def _count(self, *numbers: int) -> str:
        if numbers not in self._rendered:
            context = dict(zip(("on_duty", "least", "wanted", "is_shaded"), numbers, strict=True))
            self._rendered[numbers] = render_to_string("rosters/grid/count.html", context).strip()
        return self._rendered[numbers]

    def rows(self) -> Iterable[Row]:
        return map(self.row, range(len(self.snapshot.records)))

    def row(self, index: int) -> Row:
        snapshot, record = self.snapshot, self.snapshot.records[index]
        dates = [column.day.isoformat() for column in self.columns]
        results = outcomes(record.wishes, record.away, dates, snapshot.shift_ids[index])
        cells = []
        for day, (column, shift_id) in enumerate(
            zip(self.columns, snapshot.shift_ids[index], strict=True)
        ):
            was = self.other.shifts_by_cell.get((record.nurse.pk, day)) if self.other else shift_id
            cell = Cell(
                snapshot.worked_ids[index][day],
                away=None if self.is_for_nurses else record.away.get(dates[day]),
                is_shaded=column.is_weekend or bool(column.holiday),
                is_pinned=(index, day) in snapshot.pins,
                is_unmet=not self.is_for_nurses and results[day] in UNMET,
                is_broken=(index, day) in self.broken,
                is_changed=was != shift_id,
            )
            cells.append(self._rendered.get(cell) or self._render(cell))
        return Row(record, mark_safe("".join(cells)), snapshot.grades.get(record.nurse.pk, ""))

    def _render(self, cell: Cell) -> str:
        context = {
            "cell": cell,
            "shift": self.shifts.get(str(cell.shift_id)),
            "is_elsewhere": cell.away in (NOT_ON_WARD, ON_OTHER_WARD),
        }
        self._rendered[cell] = render_to_string("rosters/grid/cell.html", context).strip()
        return self._rendered[cell]
