"""A roster's snapshot laid out for the grid's templates.

A large ward has thousands of cells but few different ones, so each is rendered once and reused.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import NamedTuple

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from scheduling.models import Record
from scheduling.models.plans import PlanId
from scheduling.planning.problem.inputs import NOT_ON_WARD, ON_OTHER_WARD
from scheduling.planning.review.snapshots import RosterSnapshot, ShownShift, cover_title
from scheduling.planning.wishes.rankings import UNMET, outcomes

_LINES_IN_VIEW = 6


class Column(NamedTuple):
    day: date
    is_weekend: bool
    holiday: str
    note: str = ""


class Cell(NamedTuple):
    plan_id: PlanId | None
    away: str | None
    is_shaded: bool
    is_pinned: bool
    is_unmet: bool
    is_broken: bool
    is_changed: bool
    is_tiring: bool = False
    remark: str = ""


class Row(NamedTuple):
    record: Record
    cells: SafeString
    grade: str
    before: SafeString = SafeString()


class CoverLine(NamedTuple):
    place: int
    name: str
    detail: str
    cells: SafeString
    is_lesser: bool  # it is put away until she asks


@dataclass(eq=False)
class Grid:
    snapshot: RosterSnapshot
    broken: Collection[tuple[int, int]] = ()  # (row, day)
    other: RosterSnapshot | None = None  # cells that differ from it are marked
    # For nurses: no wishes, pins or totals, and no reason why anyone is away.
    is_for_nurses: bool = False
    reader: int | None = None  # the one nurse whose own notes are shown in such a grid
    tiring: Collection[tuple[int, int]] = ()
    remarks: Mapping[tuple[int, int], str] = field(default_factory=dict)  # beside notes and times
    before: Sequence[date] = ()  # days before the period, and for each row what she had on them:
    earlier: Callable[[int], Sequence[PlanId | None]] = lambda _row: ()
    _rendered: dict[tuple[object, ...], str] = field(default_factory=dict)

    @cached_property
    def columns(self) -> list[Column]:
        weekend, holidays = self.snapshot.stored["weekend_days"], self.snapshot.stored["holidays"]
        return [
            Column(
                day,
                day.weekday() in weekend,
                holidays.get(str(day), ""),
                self._remarks.get((None, str(day)), ""),
            )
            for day in self.snapshot.period.dates
        ]

    @cached_property
    def _remarks(self) -> dict[tuple[int | None, str], str]:
        stored, found = self.snapshot.stored, defaultdict(list)
        notes = (
            n
            for n in stored.get("notes", ())
            if not self.is_for_nurses or n[0] in (None, self.reader)
        )
        for nurse_id, when, text in (*stored.get("one_offs", ()), *notes):
            found[nurse_id, when].append(text)
        return {cell: ". ".join(texts) for cell, texts in found.items()}

    def footnotes(self) -> list[tuple[date, str, str]]:
        """Each remark among these days, with whom it is about."""
        names = {None: ""} | {
            record.nurse.pk: str(record.nurse) for record in self.snapshot.records
        }
        days = {str(column.day): column.day for column in self.columns}
        listed = self._remarks.items()
        return sorted(
            (days[d], names[pk], text) for (pk, d), text in listed if d in days and pk in names
        )

    @property
    def legend(self) -> list[ShownShift]:
        return [shown for key, shown in self.shifts.items() if key.isdigit()]

    @property
    def shifts(self) -> dict[str, ShownShift]:
        return self.snapshot.stored["shifts"]

    def cover(self, only: Collection[int] | None = None) -> Iterable[CoverLine]:
        stored = self.snapshot.stored
        for index, row in enumerate(stored["cover"]):
            if only is None or index in only:
                cells = (
                    self._count(*numbers, column.is_weekend or bool(column.holiday))
                    for numbers, column in zip(row["days"], self.columns, strict=True)
                )
                (name, times), days = cover_title(stored, row), row["days"]
                is_short = any(on_duty < least for on_duty, least, _wanted in days)
                is_lesser = bool(row["who"]) or not any(wanted for *_rest, wanted in days)
                is_lesser = is_lesser and not is_short and len(stored["cover"]) > _LINES_IN_VIEW
                yield CoverLine(
                    index, name, row["who"] or times, mark_safe("".join(cells)), is_lesser
                )

    @property
    def has_many_cover_lines(self) -> bool:
        return len(self.snapshot.stored["cover"]) > _LINES_IN_VIEW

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
        results = outcomes(record.wishes, record.away, dates, snapshot.plan_ids[index])
        cells, remarks, pk = [], self._remarks, record.nurse.pk
        for day, (column, shift_id) in enumerate(
            zip(self.columns, snapshot.plan_ids[index], strict=True)
        ):
            was = self.other.plans_by_cell.get((record.nurse.pk, day)) if self.other else shift_id
            cell = Cell(
                snapshot.worked_ids[index][day],
                away=None if self.is_for_nurses else record.away.get(dates[day]),
                is_shaded=column.is_weekend or bool(column.holiday),
                is_pinned=(index, day) in snapshot.pins,
                is_unmet=not self.is_for_nurses and results[day] in UNMET,
                is_broken=(index, day) in self.broken,
                is_changed=was != shift_id,
                is_tiring=(index, day) in self.tiring,
                remark=remarks.get((pk, dates[day])) or self.remarks.get((index, day), ""),
            )
            cells.append(self._rendered.get(cell) or self._render(cell))
        before = mark_safe("".join(map(self._earlier, self.earlier(index))))
        return Row(record, mark_safe("".join(cells)), snapshot.grades.get(pk, ""), before)

    def _earlier(self, plan_id: PlanId | None) -> str:
        if (plan_id,) not in self._rendered:
            context = {"shift": self.shifts.get(str(plan_id))}
            self._rendered[plan_id,] = render_to_string(
                "rosters/grid/earlier.html", context
            ).strip()
        return self._rendered[plan_id,]

    def _render(self, cell: Cell) -> str:
        context = {
            "cell": cell,
            "shift": self.shifts.get(str(cell.plan_id)),
            "is_elsewhere": cell.away in (NOT_ON_WARD, ON_OTHER_WARD),
            "is_on_other_ward": cell.away == ON_OTHER_WARD,
        }
        self._rendered[cell] = render_to_string("rosters/grid/cell.html", context).strip()
        return self._rendered[cell]
