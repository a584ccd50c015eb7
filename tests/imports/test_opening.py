"""Encodings, separators, workbooks, and files that must be refused."""

import io
import zipfile
from datetime import date, timedelta

import openpyxl
import pytest
import xlsxwriter
import xlwt
from odf import opendocument, table
from odf.text import P

from scheduling.files.reading import limits
from scheduling.files.reading.opening import open_sheets
from scheduling.files.reading.report import Report
from scheduling.refusals import Refused
from tests.spreadsheets import sample, text, workbook

WESTERN = ["Zoë Müller", "José Núñez", "Françoise Lefèvre"]


def rows_of(content, **options):
    [sheet] = open_sheets(content, Report(), **options)
    return sheet.rows


def refusal(content):
    with pytest.raises(Refused) as raised:
        open_sheets(content, Report())
    return str(raised.value)


@pytest.mark.parametrize(
    ("names", "encodings"),
    [
        (WESTERN, "utf-8 utf-8-sig utf-16 utf-16-le utf-16-be utf-32 cp1252 mac_roman cp850"),
        (["Anne O’Neill", "Søren Åberg", "Jürgen Weiß"], "cp1252 mac_roman"),
        (["Łukasz Wałęsa", "Żaneta Dąbrowska"], "cp1250 iso8859_2"),
        (["Jiří Dvořák", "Šárka Černá"], "cp1250"),
        (["Ayşe Yılmaz", "Çağla Öztürk"], "cp1254"),
    ],
)
def test_older_encodings_are_told_apart(names, encodings):
    rows = [["name", "hours"], *([name, "30"] for name in names)]
    for encoding in encodings.split():
        assert rows_of(text(rows).encode(encoding)) == rows, encoding


def test_an_encoding_in_doubt_is_asked_about_unless_the_wards_names_settle_it():
    content, report = "name,hours\nИван Петров,30\n".encode("cp1251"), Report()
    assert open_sheets(content, report) == []
    assert report.unanswered[0].choices["cp1251"] == "Иван, Петров"
    assert rows_of(content, names=["Иван Петров"])[1] == ["Иван Петров", "30"]
    assert open_sheets("Ayşe Yılmaz".encode("cp1254"), Report()) == []  # not Ayþe Yýlmaz


def test_separators_are_found_among_commas_that_are_not():
    rows = [["name", "hours"], ["Lee, Sam", "37,5"], ["O'Neill, Anne", "22,5"]]
    for separator in ",;\t|":
        for end in ("\r\n", "\r", "\n"):
            assert rows_of(text(rows, separator).replace("\r\n", end).encode()) == rows
    assert rows_of(b"sep=;\na,b;c\n") == [["", ""], ["a,b", "c"]]
    assert rows_of(b"name,skills\nAnn,A;B;C\nBea,A;B;C\n")[1] == ["Ann", "A;B;C"]
    assert rows_of(b'a, "b, c",="007",\'008,\'=x') == [["a", "b, c", "007", "008", "=x"]]


def test_a_quotation_mark_left_open_does_not_swallow_rows():
    assert "Row 2 opens" in refusal(b'name,hours\n"Ann,30\nBea,30\n')
    assert "Row 2 opens" in refusal(b'name,hours,x\n"Ann,30,a\nBea,30,b\nCat"\n')
    assert rows_of(b'name,note\nAnn,"one,\ntwo, three"\n')[1] == ["Ann", "one, two, three"]


SHOWN = [["0042", "#DIV/0!", "37:30", "2027-01-28", "AL", "AL", "AL"]]


def test_xlsx_cells_read_as_they_are_shown():
    book, file = openpyxl.Workbook(), io.BytesIO()
    sheet = book.active
    sheet.append([42, "#DIV/0!", timedelta(hours=37.5), date(2027, 1, 28), "AL"])
    sheet.append([1.5625, "=A1", 28, 0.1 + 0.2, True])
    sheet.merge_cells("E1:G1")
    for cell, code in {"A1": "0000", "A2": "h:mm", "C2": "d"}.items():
        sheet[cell].number_format = code
    book.save(file)
    assert rows_of(file.getvalue()) == [*SHOWN, ["37:30", "#FORMULA!", "28", "0.3", "True", "", ""]]


def test_xls_cells_read_as_they_are_shown():
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Ward")
    for column, value, code in [(0, 42, "0000"), (2, 1.5625, "[h]:mm"), (3, 46415, "D/M/YY")]:
        sheet.write(0, column, value, xlwt.easyxf(num_format_str=code))
    sheet.row(0).set_cell_error(1, "#DIV/0!")
    sheet.write_merge(0, 0, 4, 6, "AL")
    book.save(file)
    assert rows_of(file.getvalue()) == SHOWN


@pytest.mark.parametrize("from_1904", [False, True])
@pytest.mark.parametrize("kind", ["xlsx", "xls"])
def test_hours_days_and_dates_read_the_same_in_either_date_system(kind, from_1904):
    day, fourth = 46415 - 1462 * from_1904, 4 - from_1904
    cells = [(1.5625, "h:mm"), (1.5625, "[h]:mm"), (1, "h:mm"), (2, "hh:mm"), (0.3125, "h:mm")]
    cells += [(fourth, "d"), (day, "d/m/yy"), (day, "d")]
    file = io.BytesIO()
    if kind == "xlsx":
        with xlsxwriter.Workbook(file, {"date_1904": from_1904}) as book:
            sheet = book.add_worksheet()
            for column, (value, code) in enumerate(cells):
                sheet.write(0, column, value, book.add_format({"num_format": code}))
    else:
        book = xlwt.Workbook()
        book.dates_1904, sheet = from_1904, book.add_sheet("Ward")
        for column, (value, code) in enumerate(cells):
            sheet.write(0, column, value, xlwt.easyxf(num_format_str=code))
        book.save(file)
    hours = ["37:30", "37:30", "24:00", "48:00", "7:30"]
    assert rows_of(file.getvalue()) == [[*hours, "4", "2027-01-28", "2027-01-28"]]


def test_ods_cells_read_as_they_are_shown():
    book, file = opendocument.OpenDocumentSpreadsheet(), io.BytesIO()
    sheet, row = table.Table(name="Ward"), table.TableRow()
    for shown, facts in [
        ("0042", {"valuetype": "float", "value": 42}),
        ("#DIV/0!", {"valuetype": "string"}),
        ("37:30", {"valuetype": "time", "timevalue": "PT37H30M00S"}),
        ("28", {"valuetype": "date", "datevalue": "2027-01-28"}),
        ("AL", {"valuetype": "string", "numbercolumnsspanned": 3}),
    ]:
        row.addElement(cell := table.TableCell(**facts))
        cell.addElement(P(text=shown))
    row.addElement(table.CoveredTableCell(numbercolumnsrepeated=2))
    sheet.addElement(table.TableRow(numberrowsrepeated=2))
    sheet.addElement(row)
    book.spreadsheet.addElement(sheet)
    book.write(file)
    assert rows_of(file.getvalue())[2:] == SHOWN


def test_a_web_page_saved_as_xls_is_read():
    page = """<html><table><tr><th rowspan=2>Ann<td colspan="2"><b>A</b>L
    <tr><td>O&#39;Neill<br>Anne</td><td>&nbsp;</td></table>"""
    assert rows_of(page.encode()) == [["Ann", "AL", "AL"], ["Ann", "O'Neill Anne", ""]]


def test_hidden_and_empty_sheets_are_passed_over():
    assert rows_of(workbook(["Lists"], Empty=[], Lists=[["x"]], Ward=[["a"]])) == [["a"]]


def _zipped(name, content):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return file.getvalue()


def test_files_that_are_no_table_say_so():
    assert "empty" in refusal(b"")
    assert "empty" in refusal(b";;;\n \n")
    assert "cannot be read" in refusal(b"%PDF-1.7 ...")
    assert "cannot be read" in refusal(bytes(range(256)) * 4)
    assert "damaged" in refusal(sample("roster-wall-chart.xlsx")[:3000])
    assert "damaged" in refusal(sample("staff-unicode-text.txt")[:-1])
    assert "not a spreadsheet" in refusal(_zipped("word/document.xml", "<w/>"))
    assert "password" in refusal(b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"))


def test_each_limit_is_refused_by_name(monkeypatch):
    assert "over 20 MB" in refusal(b"a" * (limits.MOST_BYTES + 1))
    assert "Row 2 is far too long" in refusal(b"name\n" + b"a" * 200_000)
    assert "2,000 columns" in refusal(b"a," * 2001)
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1048576"] = "x"  # 17,000 million cells between them
    book.save(file)
    assert "stray cells" in refusal(file.getvalue())
    monkeypatch.setattr(limits, "MOST_ROWS", 10)
    assert "over 10 rows" in refusal(b"a,b\n" * 11)
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", limits.MEGABYTE)
    assert "unpacks to over 1 MB" in refusal(_zipped("xl/workbook.xml", " " * (2**20 + 1)))
