"""A roster, as a wall chart or with one row for each shift."""

import re
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from scheduling.files.reading import dates, lists
from scheduling.files.reading.charts import Square
from scheduling.files.reading.codes import Duties, Meaning, is_blank
from scheduling.files.reading.columns import DAY, LAST_NAME, NAME, NUMBER, PERSON, Field
from scheduling.files.reading.lists import Layout, Row
from scheduling.files.reading.sheets import Place
from scheduling.files.reading.source import Source
from scheduling.files.reading.spelling import phrases
from scheduling.files.reading.statuses import STATUS
from scheduling.models import Contract, LeaveKind, ShiftType

SHIFT = Field(
    "shift",
    gettext_lazy("Shift"),
    phrases("shift code, duty, duty code, dienst, schicht, turno, poste, horaire"),
    phrases("shift type, shift name, code, type, assignment, times, shift times"),
    lambda text: len(text) <= 20 and any(map(str.isalpha, text)),
)
STARTS = Field("start time", gettext_lazy("Start time"), phrases("start, shift start, from, von"))
ENDS = Field(
    "end time", gettext_lazy("End time"), phrases("end, end date, finish, shift end, to, bis")
)
LAYOUT = Layout(
    "roster",
    (*PERSON, DAY, SHIFT, STATUS),
    needs=[(NAME, NUMBER, LAST_NAME), (DAY, STARTS), (SHIFT, ENDS)],
    extras=(STARTS, ENDS),
)
_CLOCK = re.compile(r"(\d\d?:\d\d)(?::00)?( ?[ap]m)?$", re.IGNORECASE)
_LONGEST_LULL = timedelta(27)  # in a list, between two shifts of one roster
_LONGEST_GAP = timedelta(366)


class Entry(NamedTuple):
    what: ShiftType | Duties | LeaveKind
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
    firsts: dict[tuple[Contract, date], tuple[Meaning, Place]] = {}
    for square in squares + from_list:
        if is_blank(square.text) or not (meaning := codes.find(square.text, square.at)):
            continue
        first = firsts.setdefault((square.contract, square.day), (meaning, square.at))
        named = (first[0], meaning)
        both = "+".join(each.code for each in named if isinstance(each, ShiftType | Duties))
        if first[0] != meaning and "+" in both and (pair := codes.richer.get(both)):  # two rows
            firsts[square.contract, square.day] = pair, first[1]
            rows.entries[square.contract][square.day] = Entry(pair, first[1])
        elif first[0] != meaning:
            _note_clash(square, meaning, *first, source)
        elif not isinstance(meaning, str):
            rows.entries.setdefault(square.contract, {})[square.day] = Entry(meaning, first[1])
    return rows


def _squares_of(listed: list[Row], source: Source) -> list[Square]:
    lists.fill_down(listed, [DAY], source.report)
    order, squares = lists.date_order(listed, [DAY, STARTS, ENDS], source.report), []
    for row in listed:
        contract = source.who(row)
        day = row.date(DAY if row.has(DAY) else STARTS, order, source.report)
        if contract and day:
            squares.append(Square(contract, day, *_shift(row)))
            if dates.is_date(row[ENDS]):
                _check_end(squares[-1], row.date(ENDS, order, source.report), source)
    return squares


def _check_end(square: Square, end: date | None, source: Source) -> None:
    what = source.codes.known(square.text)
    is_overnight = what is None or (isinstance(what, ShiftType) and what.ends <= what.starts)
    if end and (end - square.day).days > is_overnight:
        text = _("This row runs from {first} to {last}. Give each day a row of its own.")
        source.report.problem(square.at._replace(column=None), text, first=square.day, last=end)


def _shift(row: Row) -> tuple[str, Place]:
    """With no code, its times say which it is."""
    if row[SHIFT] or is_blank(row[STARTS]) or is_blank(row[ENDS]):
        return row[SHIFT], row.at(SHIFT if row.has(SHIFT) else ENDS)
    clocks = ((_CLOCK.search(row[field]), row[field]) for field in (STARTS, ENDS))
    times = "-".join(found.expand(r"\1\2") if found else text for found, text in clocks)
    return times, row.at(STARTS)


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


def _note_clash(square: Square, one: Meaning, other: Meaning, where: Place, source: Source) -> None:
    codes = [_("a day off") if isinstance(each, str) else each.code for each in (one, other)]
    source.report.problem(
        square.at,
        _("{nurse} has {code} on {day}, but {other} in {where}. Keep one of them."),
        nurse=square.contract,
        code=codes[0],
        day=square.day,
        other=codes[1],
        where=where,
    )
