"""Plain tables as CSV or XLSX. Numbers and dates are typed, and text is never run as a formula."""

import codecs
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, time
from functools import lru_cache
from itertools import chain
from operator import call
from typing import IO, NamedTuple

from scheduling.files import workbook

Cell = workbook.Cell

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_NEEDS_QUOTES = re.compile(r'[,"\r\n]')


class Table(NamedTuple):
    """`rows` is read once, a row at a time, and no row is longer than `header`.

    A datetime is naive, as the clock on the wall shows.
    """

    name: str
    header: Sequence[str]
    rows: Iterable[Sequence[Cell]]
    widths: Sequence[int] = ()  # in characters


def as_text(value: str) -> str:
    """A spreadsheet would run a CSV cell that starts like a formula."""
    return f"'{value}" if _FORMULA.match(value) else value


def from_text(value: str) -> str:
    """Undoes `as_text`."""
    return value[1:] if value.startswith("'") and _FORMULA.match(value) else value


def _csv_cell(cell: Cell) -> str:
    if isinstance(cell, str):
        text = as_text(cell)
        return '"{}"'.format(text.replace('"', '""')) if _NEEDS_QUOTES.search(text) else text
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "minutes")
    if isinstance(cell, time):
        return cell.isoformat("minutes")
    return "" if cell is None else str(cell)


def _rows(table: Table) -> Iterator[Sequence[Cell]]:
    width = len(table.header)
    for row in table.rows:
        if len(row) > width:
            raise ValueError(f"A row of {table.name} has more cells than it has titles.")
        yield row


def write_csv(file: IO[bytes], table: Table) -> None:
    # A column holds few different values, so each is written out once.
    columns = [lru_cache(2**15)(_csv_cell) for _title in table.header]
    file.write(codecs.BOM_UTF8)  # without it, Excel garbles accents
    for row in chain([table.header], _rows(table)):
        file.write((",".join(map(call, columns, row)) + "\r\n").encode())


def write_xlsx(file: IO[bytes], *tables: Table) -> None:
    """A sheet for each table."""
    with workbook.Workbook(file) as book:
        for table in tables:
            widths = table.widths or [max(len(title) + 2, 14) for title in table.header]
            book.add_sheet(table.name, table.header, _rows(table), widths)


def as_csv(table: Table) -> bytes:
    file = io.BytesIO()
    write_csv(file, table)
    return file.getvalue()


def as_xlsx(*tables: Table) -> bytes:
    file = io.BytesIO()
    write_xlsx(file, *tables)
    return file.getvalue()
