"""A roster, as a wall chart or with one row for each shift."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from scheduling.files.reading import lists
from scheduling.files.reading.charts import Square
from scheduling.files.reading.codes import OFF, Meaning
from scheduling.files.reading.columns import DAY, LAST_NAME, NAME, NUMBER, PERSON, Field
from scheduling.files.reading.lists import Layout, Row
from scheduling.files.reading.sheets import Place
from scheduling.files.reading.source import Source
from scheduling.files.reading.spelling import phrases
from scheduling.models import Contract, LeaveKind, ShiftType

SHIFT = Field(
    "shift",
    gettext_lazy("Shift"),
    phrases("shift code, duty, duty code, dienst, schicht, turno, poste"),
    phrases("shift type, shift name, code, type, assignment"),
    lambda text: len(text) <= 20 and any(map(str.isalpha, text)),
)
LAYOUT = Layout("roster", (*PERSON, DAY, SHIFT), [(NAME, NUMBER, LAST_NAME), (DAY,), (SHIFT,)])
_LONGEST_LULL = timedelta(27)  # in a list, between two shifts of one roster
_LONGEST_GAP = timedelta(366)


class Entry(NamedTuple):
    what: ShiftType | LeaveKind
    at: Place


@dataclass
class Rows:
    """Each nurse in `covered` is off on those of her days that have no entry."""

    entries: dict[Contract, dict[date, Entry]] = field(default_factory=dict)
    covered: dict[Contract, set[date]] = field(default_factory=dict)

    @property
    def days(self) -> list[date]:
        return sorted(set().union(*self.covered.values()))


def read(source: Source) -> Rows:
    codes = source.codes
    listed, squares = source.rows_and_squares(LAYOUT, is_entry=codes.is_known)
    rows = Rows()
    for square in squares:
        rows.covered.setdefault(square.contract, set()).add(square.day)
    from_list = _squares_of(listed, source)
    days = _days_between(from_list, source)
    for contract in dict.fromkeys(square.contract for square in from_list):
        rows.covered[contract] = rows.covered.get(contract, set()) | days
    for square in squares + from_list:
        if square.text and (meaning := codes.find(square.text, square.at)) not in (None, OFF):
            _enter(rows, square, meaning, source)
    return rows


def _squares_of(listed: list[Row], source: Source) -> list[Square]:
    order, squares = lists.date_order(listed, [DAY], source.report), []
    for row in listed:
        contract, day = source.who(row), row.date(DAY, order, source.report)
        if contract and day:
            squares.append(Square(contract, day, row[SHIFT], row.at(SHIFT)))
    return squares


def _days_between(squares: list[Square], source: Source) -> set[date]:
    """A list leaves out days off, so it speaks for every day from its first to its last."""
    places = {square.day: square.at._replace(column=None) for square in reversed(squares)}
    days = set(places)
    for one, other in pairwise(sorted(places)):
        if other - one <= _LONGEST_LULL:
            days |= {one + timedelta(step) for step in range((other - one).days)}
        elif other - one > _LONGEST_GAP:
            text = _("{day} is far from {other} in {where}. Check the year of both.")
            source.report.problem(places[other], text, day=other, other=one, where=places[one])
    return days


def _enter(rows: Rows, square: Square, meaning: Meaning | None, source: Source) -> None:
    assert isinstance(meaning, ShiftType | LeaveKind)
    hers = rows.entries.setdefault(square.contract, {})
    first = hers.setdefault(square.day, Entry(meaning, square.at))
    if first.what != meaning:
        source.report.problem(
            square.at,
            _("{nurse} has {code} on {day}, but {other} in {where}. Keep one of them."),
            nurse=square.contract,
            code=meaning.code,
            day=square.day,
            other=first.what.code,
            where=first.at,
        )
