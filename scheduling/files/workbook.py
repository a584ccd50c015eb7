"""Streams plain sheets into an XLSX file.

XlsxWriter, which writes the wall charts, is too slow for billing. A year of 1,000 nurses is four
million cells and must be exported in 20 s. Just writing them takes XlsxWriter 32 s of CPU with
`constant_memory`, and this module 3 s: a column holds few different values, so each is turned into
XML once.
"""

import re
import shutil
import tempfile
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache, partial
from operator import call
from typing import IO
from xml.sax.saxutils import escape, quoteattr
from zipfile import ZIP_DEFLATED, ZipFile

from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_col_to_name

from scheduling.refusals import Refused

Cell = str | int | Decimal | date | datetime | time | None

MOST_ROWS = 2**20
_HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_LINKS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_ROW = "\0"  # stands for the row's number, and is in no XML
_NOT_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_EPOCH = datetime(1899, 12, 30)  # noqa: DTZ001  A spreadsheet knows no zone.

# A cell's style is the place of its number format here. The header's comes after them.
_FORMATS = ["General", "@", "0.00", "yyyy-mm-dd", "yyyy-mm-dd hh:mm", "hh:mm"]
_NUMBER, _TEXT, _HUNDREDTHS, _DATE, _MOMENT, _CLOCK, _TITLE = range(len(_FORMATS) + 1)


class Workbook:
    """The same sheets always give the same bytes."""

    def __init__(self, file: IO[bytes]) -> None:
        self._zip = ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1)
        self._names: list[str] = []
        self._strings: dict[str, int] = {}

    def add_sheet(
        self,
        name: str,
        header: Sequence[str],
        rows: Iterable[Sequence[Cell]],
        widths: Sequence[int],
    ) -> None:
        letters = [xl_col_to_name(index) for index in range(len(header))]
        columns = [lru_cache(2**15)(partial(self._cell, letter)) for letter in letters]
        titles = "".join(map(partial(self._cell, style=_TITLE), letters, header))
        self._names.append(name)
        with tempfile.TemporaryFile() as body:  # since its size is stated before it
            body.write(f'<row r="1">{titles}</row>'.replace(_ROW, "1").encode())
            number = 1
            for number, row in enumerate(rows, 2):
                cells = "".join(map(call, columns, row)).replace(_ROW, str(number))
                body.write(f'<row r="{number}">{cells}</row>'.encode())
            if number > MOST_ROWS:
                raise Refused(_("That is too many rows for a sheet. Choose CSV, or fewer dates."))
            body.seek(0)
            with self._zip.open(f"xl/worksheets/sheet{len(self._names)}.xml", "w") as part:
                part.write(_sheet_head(f"A1:{letters[-1]}{number}", widths).encode())
                shutil.copyfileobj(body, part)
                part.write(b"</sheetData></worksheet>")

    def _cell(self, letter: str, cell: Cell, style: int = _TEXT) -> str:
        if cell is None or cell == "":
            return ""
        if isinstance(cell, str):
            index = self._strings.setdefault(cell, len(self._strings))
            return f'<c r="{letter}{_ROW}" s="{style}" t="s"><v>{index}</v></c>'
        style, number = _as_number(cell)
        return f'<c r="{letter}{_ROW}" s="{style}"><v>{number}</v></c>'

    def __enter__(self) -> "Workbook":
        return self

    def __exit__(self, *_error: object) -> None:
        with self._zip:
            for name, xml in _package(self._names, self._strings).items():
                with self._zip.open(name, "w") as part:
                    part.write(f"{_HEAD}{xml}".encode())


def _as_number(cell: int | Decimal | date | time) -> tuple[int, object]:
    if isinstance(cell, Decimal):
        return _HUNDREDTHS if cell.as_tuple().exponent == -2 else _NUMBER, f"{cell:f}"
    if isinstance(cell, datetime):
        return _MOMENT, (cell - _EPOCH) / timedelta(1)
    if isinstance(cell, date):
        return _DATE, (cell - _EPOCH.date()).days
    if isinstance(cell, time):
        return _CLOCK, (datetime.combine(_EPOCH, cell) - _EPOCH) / timedelta(1)
    return _NUMBER, int(cell)


def _sheet_head(extent: str, widths: Sequence[int]) -> str:
    columns = "".join(
        f'<col min="{n}" max="{n}" width="{width + 1}" customWidth="1"/>'
        for n, width in enumerate(widths, 1)
    )
    return (
        f'{_HEAD}<worksheet {_MAIN}><dimension ref="{extent}"/>'
        '<sheetViews><sheetView workbookViewId="0">'
        '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
        f"</sheetView></sheetViews><cols>{columns}</cols><sheetData>"
    )


def _package(names: list[str], strings: Iterable[str]) -> dict[str, str]:
    """Every part but the sheets, by its path."""
    parts = [("worksheet", f"worksheets/sheet{n}.xml") for n in range(1, len(names) + 1)]
    parts += [("styles", "styles.xml"), ("sharedStrings", "sharedStrings.xml")]
    types = "".join(
        f'<Override PartName="/xl/{path}" '
        f'ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{kind}+xml"/>'
        for kind, path in [("sheet.main", "workbook.xml"), *parts]
    )
    sheets = "".join(
        f'<sheet name={quoteattr(name)} sheetId="{n}" r:id="rId{n}"/>'
        for n, name in enumerate(names, 1)
    )
    texts = "".join(f'<si><t xml:space="preserve">{_escaped(text)}</t></si>' for text in strings)
    return {
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        '<Default Extension="rels" '
        'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{types}</Types>',
        "_rels/.rels": _relationships([("officeDocument", "xl/workbook.xml")]),
        "xl/_rels/workbook.xml.rels": _relationships(parts),
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_LINKS}">'
        f"<bookViews><workbookView/></bookViews><sheets>{sheets}</sheets></workbook>",
        "xl/styles.xml": _styles(),
        "xl/sharedStrings.xml": f"<sst {_MAIN}>{texts}</sst>",
    }


def _escaped(text: str) -> str:
    return escape(_NOT_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", text))


def _relationships(parts: list[tuple[str, str]]) -> str:
    links = "".join(
        f'<Relationship Id="rId{n}" Type="{_LINKS}/{kind}" Target="{path}"/>'
        for n, (kind, path) in enumerate(parts, 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{links}</Relationships>'


def _styles() -> str:
    built_in = {"General": 0, "0.00": 2, "@": 49}
    ids = {code: built_in.get(code, 164 + place) for place, code in enumerate(_FORMATS)}
    own = [f'<numFmt numFmtId="{n}" formatCode="{code}"/>' for code, n in ids.items() if n >= 164]
    plain, font = 'fillId="0" borderId="0"', '<sz val="11"/><name val="Calibri"/>'
    cells = [
        f'<xf numFmtId="{n}" fontId="0" {plain} xfId="0" applyNumberFormat="1"/>'
        for n in ids.values()
    ] + [f'<xf numFmtId="0" fontId="1" {plain} xfId="0" applyFont="1"/>']
    return (
        f'<styleSheet {_MAIN}><numFmts count="{len(own)}">{"".join(own)}</numFmts>'
        f'<fonts count="2"><font>{font}</font><font><b/>{font}</font></fonts>'
        '<fills count="2"><fill><patternFill patternType="none"/></fill>'
        '<fill><patternFill patternType="gray125"/></fill></fills>'
        '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
        f'<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" {plain}/></cellStyleXfs>'
        f'<cellXfs count="{len(cells)}">{"".join(cells)}</cellXfs>'
        '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
        "</styleSheet>"
    )
