"""Billing lines as a file. Leave has a table of its own, so that no sum mixes it with work."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import cache, lru_cache
from typing import IO

from scheduling.billing.lines import Line, in_hours
from scheduling.billing.money import rounded
from scheduling.billing.prices import BASIC, ZERO
from scheduling.files import tables
from scheduling.files.tables import Cell, Table

# Titles and widths. Programs read the titles, so they are not translated.
_WHO = {
    "date": 11,
    "type": 11,
    "worked on": 11,
    "staff number": 13,
    "name": 24,
    "grade": 12,
    "ward": 20,
    "cost centre": 12,
}
_SHIFTS = _WHO | {
    "shift": 14,
    "starts": 16,
    "ends": 16,
    "planned hours": 14,
    "hours": 8,
    "overtime hours": 15,
    "basic pay": 11,
    "premium pay": 13,
    "amount": 11,
    "currency": 9,
    "note": 19,
}
_LEAVE = {("taken on" if title == "worked on" else title): n for title, n in _WHO.items()} | {
    "leave": 16,
    "leave hours": 12,
}
# Kept, since a new Decimal is slow to hash and the writers look each one up.
_hours = cache(in_hours)


@lru_cache(2**15)
def _less(amount: Decimal, part: Decimal, currency: str) -> Decimal:
    """Kept by currency too, since 150 and 150.00 are one key."""
    return rounded(amount - part, currency)


def write_csv(file: IO[bytes], lines: Iterable[Line]) -> None:
    """One line for each shift or adjustment."""
    tables.write_csv(file, _shifts(line for line in lines if not line.is_leave))


def write_leave_csv(file: IO[bytes], lines: Iterable[Line]) -> None:
    tables.write_csv(file, _leave(line for line in lines if line.is_leave))


def write_xlsx(file: IO[bytes], lines: Iterable[Line]) -> None:
    leave: list[Line] = []

    def worked() -> Iterator[Line]:
        for line in lines:
            if line.is_leave:
                leave.append(line)
            else:
                yield line

    tables.write_xlsx(file, _shifts(worked()), _leave(leave))


def _shifts(lines: Iterable[Line]) -> Table:
    return Table("Shifts", list(_SHIFTS), map(_shift_row, lines), list(_SHIFTS.values()))


def _leave(lines: Iterable[Line]) -> Table:
    def rows() -> Iterator[tuple[Cell, ...]]:
        for line in lines:
            yield *_who(line), _hours(line.leave_minutes)

    return Table("Leave", list(_LEAVE), rows(), list(_LEAVE.values()))


def _who(line: Line) -> tuple[Cell, ...]:
    return (
        line.day,
        "adjustment" if line.is_adjustment else line.kind,
        line.worked_on,
        line.staff_number,
        line.name,
        line.grade,
        line.ward_name,
        line.cost_centre,
        line.shift,
    )


@cache
def _nothing(currency: str) -> Decimal:
    return rounded(ZERO, currency)


def _shift_row(line: Line) -> tuple[Cell, ...]:
    price, basic = line.price, _nothing(line.currency)
    assert price.amount is not None  # a missing rate has refused the export
    for share in price.shares:
        if share.name == BASIC:
            basic = share.amount
    return (
        *_who(line),
        price.starts,
        price.ends,
        _hours(line.planned_minutes),
        _hours(price.minutes),
        _hours(price.overtime_minutes),
        basic,
        _less(price.amount, basic, line.currency),
        price.amount,
        line.currency,
        line.note,
    )
