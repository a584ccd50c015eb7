"""Files to import, and the ward of four made-up nurses that `ward_files/` describes."""

import csv
import io
from datetime import date, timedelta
from pathlib import Path

import xlsxwriter

from scheduling.files.tables import as_csv
from scheduling.services.imports import applying
from tests import cast

FILES = Path(__file__).parent / "ward_files"
FIRST = date(2027, 1, 28)
DAYS = [FIRST + timedelta(step) for step in range(14)]
NAMES = {"0042": "Zoë Müller", "0107": "José Núñez", "0113": "Anne O'Neill", "0250": "Sam Lee"}
ROSTER = {  # A is annual leave
    "Zoë Müller": "EE..LLNN..EEL.",
    "José Núñez": "NN..AAAAA..LLL",
    "Anne O'Neill": ".LL..EE...NN..",
    "Sam Lee": "L.EEE..LLN..EE",
}


def sample(name):
    return (FILES / name).read_bytes()


def _arguments(ward, kind, content, answers):
    content = content.encode() if isinstance(content, str) else content
    by = cast.head_of(ward)
    return {"ward": ward, "kind": kind, "content": content, "by": by, "answers": answers or {}}


def preview(ward, kind, content, answers=None):
    return applying.preview(**_arguments(ward, kind, content, answers))


def attempt(ward, kind, content, answers=None):
    return applying.apply(**_arguments(ward, kind, content, answers))


def doubts(found):
    """Its problems and open questions, as one text."""
    return "\n".join(map(str, [*found.report.problems, *found.report.unanswered]))


def load(ward, kind, content, answers=None):
    found = attempt(ward, kind, content, answers)
    assert not doubts(found), doubts(found)
    return found


def read(ward, kind, content, answers=None):
    """The rows of the clean form, headings first."""
    found = preview(ward, kind, content, answers)
    assert not doubts(found), f"{doubts(found)}\n{content}"
    return list(csv.reader(io.StringIO(as_csv(found.plan.table).decode("utf-8-sig"))))


def read_roster(ward, content, answers=None):
    """Its first day, and rows as in ROSTER."""
    header, *rows = read(ward, "roster", content, answers)
    letters = {name: "".join(code[:1] or "." for code in codes) for _number, name, *codes in rows}
    return date.fromisoformat(header[2]), letters


def skipped(found):
    return [str(note) for note in found.report.skipped]


def text(rows, separator=","):
    file = io.StringIO()
    csv.writer(file, delimiter=separator).writerows(rows)
    return file.getvalue()


def codes(row):
    return [{".": "", "A": "AL"}.get(letter, letter) for letter in row]


def chart(*top, body=ROSTER):
    """The rows of a wall chart, below those of its heading."""
    return [*top, *([name, *codes(row)] for name, row in body.items())]


def workbook(hidden=(), **sheets):
    """A cell may be (value, number format)."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "default_date_format": "d/m/yy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for r, row in enumerate(rows):
                for c, cell in enumerate(row):
                    value, code = cell if isinstance(cell, tuple) else (cell, None)
                    sheet.write(r, c, value, code and book.add_format({"num_format": code}))
            if name in hidden:
                sheet.hide()
    return file.getvalue()
