"""Reads a workbook from standard input and writes its sheets as JSON. Run as a script.

It has a process of its own because calamine lays a sheet out as one rectangle: a stray cell in the
far corner of a small file asks for gigabytes, and a failed allocation ends the process.

calamine gives values alone. It reads #REF! as an empty cell and 0042 as 42, and finds no merged
cells in ODS, so each format has a second, narrow pass for what the user would have seen.
"""

import io
import json
import re
import resource
import sys
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Any, TypedDict
from xml.etree import ElementTree
from zipfile import ZipFile

from python_calamine import (
    CalamineError,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

TOO_LARGE, LOCKED = 3, 4  # exit codes
NOT_CALCULATED = "#FORMULA!"
_MOST_MEMORY = 1536 * 2**20
_DAY_ZERO = datetime(1899, 12, 31)  # noqa: DTZ001
_DAY_ZERO_1904 = datetime(1904, 1, 1)  # noqa: DTZ001 (workbooks that began on a Mac)
_ZEROS = re.compile(r"0{2,}")
_CLOCK = re.compile(r"hh?[:.]mm([:.]ss)?(;@)?", re.IGNORECASE)
_BUILT_IN_CLOCKS: dict[str | None, str] = {"20": "h:mm", "21": "h:mm:ss"}


class RawSheet(TypedDict):
    name: str
    is_hidden: bool
    rows: list[list[str]]
    merges: list[list[int]]
    shown: list[tuple[int, int, str]]  # cells that show something other than their value


def _text(value: object) -> str:
    if isinstance(value, date) and (value.year <= 1900 or value.year == 1904):
        # Not a date at all: 37:30 in the format h:mm, or a day's number in the format d.
        zero = _DAY_ZERO_1904 if value.year == 1904 else _DAY_ZERO
        since = datetime.fromisoformat(value.isoformat()) - zero
        value = since if since.seconds else since.days + (zero is _DAY_ZERO_1904)
    match value:
        case float():
            return f"{value:.15g}"
        case datetime():
            return value.date().isoformat()
        case time():
            return _text(datetime.combine(_DAY_ZERO, value) - _DAY_ZERO)
        case timedelta():
            return "{}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    return str(value)


def _formatted(number: str, code: str) -> str | None:
    """A whole number that its format makes something else: 42 as 0042, or 1 as 24:00."""
    if not number.isdigit():
        return None
    if _CLOCK.fullmatch(code) and len(number) == 1:
        return f"{24 * int(number)}:00"
    return number.zfill(len(code)) if _ZEROS.fullmatch(code) else None


def _local(element: ElementTree.Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}


def _xlsx_parts(archive: ZipFile) -> dict[str, str]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    return {
        sheet["name"]: "xl/" + targets[sheet["id"]].removeprefix("/").removeprefix("xl/")
        for sheet in map(_local, book.iterfind("{*}sheets/{*}sheet"))
    }


def _look_at_xlsx(archive: ZipFile, sheets: list[RawSheet]) -> None:
    formats: dict[str | None, str] = {}
    if "xl/styles.xml" in archive.namelist():
        styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
        own = styles.iterfind("{*}numFmts/{*}numFmt")
        codes = _BUILT_IN_CLOCKS | {e.get("numFmtId"): e.get("formatCode", "") for e in own}
        for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
            if _formatted("1", code := codes.get(style.get("numFmtId"), "")):
                formats[str(number)] = code
    parts = _xlsx_parts(archive)
    for sheet in sheets:
        xml = archive.read(parts[sheet["name"]])
        if formats or re.search(rb"""t=["']e["']|[<:]f[ >]""", xml):
            sheet["shown"] += _xlsx_cells(xml, formats)


def _xlsx_cells(xml: bytes, formats: dict[str | None, str]) -> Iterator[tuple[int, int, str]]:
    for _event, row in ElementTree.iterparse(io.BytesIO(xml)):
        if not row.tag.endswith("}row"):
            continue
        for cell in row:
            value, kind = cell.findtext("{*}v") or "", cell.get("t", "n")
            shown = _formatted(value, formats.get(cell.get("s"), "")) if kind == "n" else None
            if kind == "e":
                shown = value or "#N/A"
            elif kind == "n" and not value and cell.find("{*}f") is not None:
                shown = NOT_CALCULATED
            if shown and (place := re.fullmatch(r"([A-Z]+)(\d+)", cell.get("r", ""))):
                column = sum(26**i * (ord(c) - 64) for i, c in enumerate(reversed(place[1])))
                yield int(place[2]) - 1, column - 1, shown
        row.clear()


def _look_at_ods(archive: ZipFile, sheets: list[RawSheet]) -> None:
    by_name, sheet, top = {each["name"]: each for each in sheets}, None, 0
    for event, element in ElementTree.iterparse(archive.open("content.xml"), ("start", "end")):
        tag = element.tag.rpartition("}")[2]
        if (event, tag) == ("start", "table"):
            sheet, top = by_name.get(_local(element).get("name", "")), 0
        elif (event, tag) == ("end", "table-row"):
            if sheet:
                _look_at_ods_row(element, top, sheet)
            top += int(_local(element).get("number-rows-repeated", 1))
            element.clear()


def _look_at_ods_row(row: ElementTree.Element, top: int, sheet: RawSheet) -> None:
    left = 0
    for cell in row:
        facts, text = _local(cell), cell.findtext("{*}p") or ""
        repeats = int(facts.get("number-columns-repeated", 1))
        down, across = (int(facts.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down > 1 or across > 1:
            sheet["merges"].append([top, left, top + down - 1, left + across - 1])
        if shown := _ods_shown(facts, text):
            sheet["shown"] += [(top, left + step, shown) for step in range(repeats)]
        left += repeats


def _ods_shown(facts: dict[str, str], text: str) -> str | None:
    if facts.get("value-type") == "error":
        return text if text.startswith("#") else "#VALUE!"
    if span := re.fullmatch(r"PT(\d+)H(\d\d)M.*", facts.get("time-value", "")):
        return f"{int(span[1])}:{span[2]}"
    return text if facts.get("value-type") == "float" and re.fullmatch(r"0\d+", text) else None


def _look_at_xls(content: bytes, sheets: list[RawSheet]) -> None:
    import xlrd  # slow to load, and few files need it

    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    for sheet in sheets:
        for top, row in enumerate(book.sheet_by_name(sheet["name"]).get_rows()):
            for left, cell in enumerate(row):
                shown = None
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    shown = xlrd.error_text_from_code.get(cell.value, "#N/A")
                elif cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                    style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
                    shown = _formatted(_text(cell.value), getattr(style, "format_str", None) or "")
                if shown:
                    sheet["shown"].append((top, left, shown))


def _sheets(content: bytes, most_cells: int) -> list[RawSheet]:
    book, sheets = CalamineWorkbook.from_filelike(io.BytesIO(content)), []
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        bottom, right = sheet.end or (-1, -1)
        if (most_cells := most_cells - (bottom + 1) * (right + 1)) < 0:
            raise MemoryError
        values: Any = sheet.to_python(skip_empty_area=False) if sheet.end else []
        sheets.append(
            RawSheet(
                name=about.name,
                is_hidden=about.visible != SheetVisibleEnum.Visible,
                rows=[[v if type(v) is str else _text(v) for v in row] for row in values],
                merges=[[*start, *end] for start, end in sheet.merged_cell_ranges or ()],
                shown=[],
            )
        )
    if not content.startswith(b"PK"):
        _look_at_xls(content, sheets)
    elif "content.xml" in (archive := ZipFile(io.BytesIO(content))).namelist():
        _look_at_ods(archive, sheets)
    elif "xl/workbook.xml" in archive.namelist():
        _look_at_xlsx(archive, sheets)
    return sheets


def main() -> int:
    for limit, most in ((resource.RLIMIT_AS, _MOST_MEMORY), (resource.RLIMIT_CORE, 0)):
        with suppress(ValueError):  # macOS has no such limit on memory
            resource.setrlimit(limit, (most, most))
    try:
        sys.stdout.write(json.dumps(_sheets(sys.stdin.buffer.read(), int(sys.argv[1]))))
    except MemoryError:
        return TOO_LARGE
    except PasswordError:
        return LOCKED
    except CalamineError as error:
        if "limit exceeded" not in str(error):
            raise
        return TOO_LARGE
    return 0


if __name__ == "__main__":
    sys.exit(main())
