"""Plain tables as CSV or XLSX. Numbers and dates are typed, and text is never run as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from typing import IO, NamedTuple

import xlsxwriter
from django.utils.translation import gettext as _

from scheduling.refusals import Refused

Cell = str | int | Decimal | date | datetime | time | None

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
MOST_ROWS = 2**20  # of a sheet
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_FORMATS = {date: "yyyy-mm-dd", datetime: "yyyy-mm-dd hh:mm", time: "hh:mm"}
_CREATED = datetime(2000, 1, 1)  # noqa: DTZ001  Fixed, so that the same table is the same file.


class Table(NamedTuple):
    """`rows` is read once, a row at a time. A datetime is naive, as the clock on the wall shows."""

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


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, str):
        return as_text(cell)
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "minutes")
    return cell.isoformat("minutes") if isinstance(cell, time) else cell


def write_csv(file: IO[bytes], table: Table) -> None:
    # Without the byte order mark, Excel garbles accents.
    text = io.TextIOWrapper(file, "utf-8-sig", newline="")
    try:
        writer = csv.writer(text)
        writer.writerow(map(as_text, table.header))
        writer.writerows(map(_csv_cell, row) for row in table.rows)
    finally:
        text.detach()


def write_xlsx(file: IO[bytes], *tables: Table) -> None:
    """A sheet for each table."""
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        book.set_properties({"created": _CREATED})
        bold = book.add_format({"bold": True})
        formats = {kind: book.add_format({"num_format": code}) for kind, code in _FORMATS.items()}
        text = book.add_format({"num_format": "@"})
        for table in tables:
            sheet = book.add_worksheet(table.name)
            sheet.freeze_panes(1, 0)
            for column, title in enumerate(table.header):
                width = table.widths[column] if table.widths else max(len(title) + 2, 14)
                sheet.set_column(column, column, width)
                sheet.write_string(0, column, title, bold)
            for number, row in enumerate(table.rows, 1):
                if number == MOST_ROWS:
                    raise Refused(_("That is too many rows for a sheet. Choose CSV."))
                for column, cell in enumerate(row):
                    if isinstance(cell, int | Decimal):
                        sheet.write_number(number, column, cell)
                    elif isinstance(cell, date | time):
                        sheet.write_datetime(number, column, cell, formats[type(cell)])
                    elif cell:
                        sheet.write_string(number, column, cell, text)


def as_csv(table: Table) -> bytes:
    file = io.BytesIO()
    write_csv(file, table)
    return file.getvalue()


def as_xlsx(*tables: Table) -> bytes:
    file = io.BytesIO()
    write_xlsx(file, *tables)
    return file.getvalue()
