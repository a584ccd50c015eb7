"""A sheet of tidy text, whatever it was saved as."""

from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_col_to_name

Merge = tuple[int, int, int, int]  # top, left, bottom, right, all included


@dataclass(eq=False)
class Sheet:
    """Every row is as wide as the widest. Dates that were typed cells are in ISO form."""

    rows: list[list[str]]
    name: str = ""
    is_one_of_many: bool = False
    copies: set[tuple[int, int]] = field(default_factory=set)  # filled from a merged cell
    lengths: list[int] = field(default_factory=list)  # of a text file's rows, before padding
    is_turned: bool = False

    def __post_init__(self) -> None:
        self.width = max(map(len, self.rows), default=0)
        for row in self.rows:
            row += [""] * (self.width - len(row))

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        if top >= len(self.rows) or left >= self.width or not self.rows[top][left]:
            return
        for row in range(top, min(bottom + 1, len(self.rows))):
            for column in range(left, min(right + 1, self.width)):
                if (row, column) != (top, left):
                    self.rows[row][column] = self.rows[top][left]
                    self.copies.add((row, column))

    def typed(self, row: int) -> dict[int, str]:
        """A row's filled cells by column, with a merged cell once."""
        return {
            column: text
            for column, text in enumerate(self.rows[row])
            if text and not ((row, column) in self.copies and self.rows[row][column - 1] == text)
        }

    def turned(self) -> "Sheet":
        """With rows for columns. Places are still named as the user sees them."""
        rows = [list(column) for column in zip(*self.rows, strict=True)]
        copies = {(column, row) for row, column in self.copies}
        return Sheet(rows, self.name, self.is_one_of_many, copies, is_turned=True)

    def at(self, row: int | None = None, column: int | None = None) -> "Place":
        if self.is_turned:
            row, column = column, row
        return Place(self.name if self.is_one_of_many else "", row, column)


class Place(NamedTuple):
    sheet: str = ""
    row: int | None = None
    column: int | None = None

    @property
    def reference(self) -> str:
        """As a spreadsheet writes it: C2."""
        column = "" if self.column is None else xl_col_to_name(self.column)
        row = "" if self.row is None else self.row + 1
        return f"{self.sheet}!{column}{row}" if self.sheet else f"{column}{row}"

    def __str__(self) -> str:
        parts = [_("sheet “{name}”").format(name=self.sheet)] if self.sheet else []
        if self.row is not None:
            parts.append(_("row {number}").format(number=self.row + 1))
        if self.column is not None:
            parts.append(_("column {letter}").format(letter=xl_col_to_name(self.column)))
        if self.row is None or self.column is None:
            return ", ".join(parts)
        return f"{', '.join(parts)} ({xl_col_to_name(self.column)}{self.row + 1})"
