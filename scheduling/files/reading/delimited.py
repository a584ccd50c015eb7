"""Text with a separator between cells: CSV, TSV, or a paste from a spreadsheet."""

import csv
import io
import re
from itertools import chain, islice

from django.utils.translation import gettext as _

from scheduling.files.reading import limits
from scheduling.files.reading.sheets import Sheet
from scheduling.files.reading.spelling import tidy
from scheduling.refusals import Refused

_SEPARATORS = "\t;|,"
_HINT = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)  # a first line meant for Excel
_QUOTED = re.compile(r'"[^"]*"')
_END = "\ufdd0"  # not a character, so that a cell left open shows by ending with it
_MOST_LINES_IN_A_CELL = 20


def read(text: str) -> Sheet:
    text = text.rstrip("\x1a")
    limits.check_shape(max(map(text.count, "\r\n")), 1)  # before any time is spent on it
    if hint := _HINT.match(text):
        text = text[hint.end() :]
    separator = hint[1] if hint and hint[1] in _SEPARATORS else _separator(text)
    lines = chain(io.StringIO(text, newline=""), [_END])
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    rows: list[list[str]] = []
    lengths, width, line = [], 0, 0
    try:
        for cells in reader:
            if cells == [_END]:
                break
            if reader.line_num > line + 1 and _swallows_rows(cells, separator, width):
                raise csv.Error
            line = reader.line_num
            lengths.append(len(cells))
            while cells and not cells[-1]:
                cells.pop()
            width = max(width, len(cells))
            limits.check_shape(len(lengths), width)
            rows.append([] if "".join(cells[:1]).startswith("```") else list(map(tidy, cells)))
    except csv.Error:
        if '"' not in text:
            message = _("Row {row} is far too long. Check that this is the file with the table.")
            raise Refused(message.format(row=len(rows) + 1)) from None
        message = _('Row {row} opens a quotation mark (") that is never closed. Take it out.')
        raise Refused(message.format(row=len(rows) + 1)) from None
    return Sheet(rows, lengths=lengths)


def _separator(text: str) -> str:
    """Commas also turn up in names and numbers, but seldom in as many rows, or as often."""
    plain = _QUOTED.sub("", text[:200_000])
    lines = list(islice(filter(str.strip, plain.splitlines()), 200))
    rows = {mark: sum(mark in line for line in lines) for mark in _SEPARATORS}
    most = max(rows.values())
    common = [mark for mark in _SEPARATORS if rows[mark] >= 0.6 * most]
    if common[0] == "\t":
        return "\t"
    return max(common, key=lambda m: (rows[m] == len(lines), sum(row.count(m) for row in lines)))


def _swallows_rows(cells: list[str], separator: str, width: int) -> bool:
    """A cell may have line breaks, but not lines that look like whole rows."""
    for cell in cells:
        more = cell.splitlines()[1:]
        if cell.endswith(_END) or len(more) > _MOST_LINES_IN_A_CELL:
            return True
        if len(cells) < width and any(line.count(separator) >= width - 1 for line in more):
            return True
    return False
