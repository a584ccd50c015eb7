"""From a file's bytes to the sheets to read. Its content says what it is, whatever its name."""

import re
from collections.abc import Callable, Iterable

from django.utils.translation import gettext as _

from scheduling.files.reading import delimited, encodings, limits, web_pages, workbooks
from scheduling.files.reading.report import Question, Report
from scheduling.files.reading.sheets import Sheet
from scheduling.refusals import Refused

ALL_SHEETS = "*"  # no sheet can have this name
_OTHER_FILES = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"\x1f\x8b", b"{\\rtf")


def open_sheets(content: bytes, report: Report, *, names: Iterable[str] = ()) -> list[Sheet]:
    """Empty while a question is open. `names` are people who may be in the file."""
    limits.check_size(len(content))
    if workbooks.is_one(content):
        sheets = workbooks.read(content)
    elif content.startswith(_OTHER_FILES) or _is_binary(content):
        raise _not_a_table()
    elif (text := encodings.decode(content, report, names=names)) is None:
        return []
    else:
        sheets = [_from_text(text)]
    if not any(any(map(any, sheet.rows)) for sheet in sheets):
        raise Refused(_("The file is empty. Choose the one that has the table in it."))
    return list(map(_split_again, sheets))


def _split_again(sheet: Sheet) -> Sheet:
    """A spreadsheet that opens CSV with the wrong separator puts each whole line in one cell."""
    lines = [row[0] for row in sheet.rows] if sheet.width == 1 else []
    filled = list(filter(None, lines))
    if not any(sum(line.count(m) > 1 for line in filled) > len(filled) / 2 for m in ",;"):
        return sheet
    again = delimited.read("\n".join(lines))
    again.name, again.is_one_of_many = sheet.name, sheet.is_one_of_many
    return again


def _is_binary(content: bytes) -> bool:
    start = content[:4000]
    controls = len(re.findall(rb"[\x01-\x08\x0e-\x19]", start))
    return controls > len(start) / 50 and not encodings.wide_encoding(content)


def _from_text(text: str) -> Sheet:
    start = text[:4000].lstrip().lower()
    if start.startswith("<"):
        if "schemas-microsoft-com:office:spreadsheet" in start and "<html" not in start:
            raise _not_a_table()
        if re.search("<table[ >]", text, re.IGNORECASE):
            return web_pages.read(text)
        if start.startswith("<?xml"):
            raise _not_a_table()
    return delimited.read(text)


def _not_a_table() -> Refused:
    return Refused(_("That kind of file cannot be read. Save the table as XLSX, XLS, ODS or CSV."))


def choose(sheets: list[Sheet], report: Report, *, fits: Callable[[Sheet], bool]) -> list[Sheet]:
    """Asks only if the table could be on more than one."""
    if len(sheets) < 2:
        return sheets
    fitting = list(filter(fits, sheets))
    choices = {sheet.name: sheet.name for sheet in fitting + sheets}
    if len(fitting) > 1:
        choices[ALL_SHEETS] = _("All of these: {names}").format(
            names=", ".join(sheet.name for sheet in fitting)
        )
    default = fitting[0].name if len(fitting) == 1 else None
    answer = report.ask(Question("sheet", _("Which sheet is it on?"), choices, default=default))
    if answer is None:
        return []
    chosen = fitting if answer == ALL_SHEETS else [s for s in sheets if s.name == answer]
    for sheet in sheets:
        if sheet not in chosen:
            report.skip(sheet.at(), _("The whole sheet."))
    return chosen
