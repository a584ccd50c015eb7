"""XLSX, XLS and ODS files."""

import io
import json
import signal
import subprocess
import sys
from zipfile import BadZipFile, ZipFile

from django.utils.translation import gettext as _

from scheduling.files.reading import limits, unpacking
from scheduling.files.reading.sheets import Sheet
from scheduling.files.reading.spelling import tidy
from scheduling.refusals import Refused

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_SECONDS = 90


def is_one(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND_FILE))


def read(content: bytes) -> list[Sheet]:
    """The sheets that have something on them. Hidden ones count only if there are no others."""
    raw = [sheet for sheet in _unpack(content) if any(map(any, sheet["rows"]))]
    raw = [sheet for sheet in raw if not sheet["is_hidden"]] or raw
    return [_sheet(sheet, is_one_of_many=len(raw) > 1) for sheet in raw]


def _unpack(content: bytes) -> list[unpacking.RawSheet]:
    damaged = _("The file is damaged, or is not a spreadsheet. Save it again as XLSX or CSV.")
    locked = _("The file has a password. Save a copy without one.")
    if content.startswith(_ZIP):
        try:
            parts = ZipFile(io.BytesIO(content)).infolist()
        except (BadZipFile, NotImplementedError, ValueError):
            raise Refused(damaged) from None
        limits.check_unpacked_size(sum(part.file_size for part in parts))
    elif "EncryptedPackage".encode("utf-16-le") in content:
        raise Refused(locked)
    command = [sys.executable, "-P", unpacking.__file__, str(limits.MOST_CELLS)]
    try:
        done = subprocess.run(command, input=content, capture_output=True, timeout=_MOST_SECONDS)
    except subprocess.TimeoutExpired:
        raise Refused(_("The file takes too long to read. Save the table as CSV.")) from None
    if done.returncode in (unpacking.TOO_LARGE, -signal.SIGABRT):
        raise limits.too_many_cells()
    if done.returncode:
        raise Refused(locked if done.returncode == unpacking.LOCKED else damaged)
    sheets: list[unpacking.RawSheet] = json.loads(done.stdout)
    return sheets


def _sheet(raw: unpacking.RawSheet, *, is_one_of_many: bool) -> Sheet:
    rows = raw["rows"]
    width = len(rows[0])
    for top, left, _bottom, right in raw["merges"]:
        # A merged cell may reach past the last column that has a value.
        if top < len(rows) and left < width and right < limits.MOST_COLUMNS:
            rows[top] += [""] * (right + 1 - len(rows[top]))
    limits.check_shape(len(rows), max(map(len, rows)))
    tidied = [[text and tidy(text) for text in row] for row in rows]
    sheet = Sheet(tidied, tidy(raw["name"]), is_one_of_many)
    for row, column, text in raw["shown"]:
        if row < len(rows) and column < sheet.width:
            sheet.rows[row][column] = text
    for merge in raw["merges"]:
        sheet.merge(*merge)
    return sheet
