from datetime import datetime
from io import BytesIO, StringIO

import openpyxl
import pytest
from django.core.management import CommandError, call_command
from python_calamine import CalamineWorkbook

from scheduling.files import tables
from scheduling.models.audit import AuditEntry
from scheduling.services.billing import rates
from tests import cast
from tests.billing import pay
from tests.cast import FEBRUARY

pytestmark = pytest.mark.each_database

NAME = '=HYPERLINK("x"), Zoë <r>&'


@pytest.fixture
def export(ward, ann, tmp_path):
    rates.set_cost_centres(centres={ward: "0042"})
    cast.nurse(ward, NAME, staff_number="007", grade="Band 5")
    pay.publish(ward, FEBRUARY, Ann="..E", **{NAME: "N"})
    cast.leave(ann, FEBRUARY.replace(day=8))

    def run(name, *more, first="2027-02-01", last="2027-02-28"):
        dates = "--from", first, "--to", last
        output = "--output", str(tmp_path / name)
        call_command("export_billing", *dates, *output, *more, stdout=StringIO())
        return (tmp_path / name).read_bytes()

    return run


def test_the_csv_has_a_line_for_each_shift_and_both_dates_count(export):
    assert export("a.csv", last="2027-02-03").decode().splitlines() == [
        "\ufeffdate,type,worked on,staff number,name,grade,ward,cost centre,shift,starts,ends,"
        "planned hours,hours,overtime hours,basic pay,premium pay,amount,currency,note",
        '2027-02-01,shift,2027-02-01,007,"\'=HYPERLINK(""x""), Zoë <r>&",Band 5,Ward 7,0042,Night,'
        "2027-02-01 23:00,2027-02-02 07:00,7.50,7.50,0.00,150.00,0.00,150.00,GBP,",
        "2027-02-03,shift,2027-02-03,0001,Ann,Band 5,Ward 7,0042,Early,"
        "2027-02-03 07:00,2027-02-03 15:00,7.50,7.50,0.00,150.00,0.00,150.00,GBP,",
    ]
    assert AuditEntry.objects.filter(area="exports").count() == 1


def test_the_workbook_has_typed_cells_and_leave_on_a_sheet_of_its_own(export):
    shifts, leave = openpyxl.load_workbook(BytesIO(export("a.XLSX")))
    header, first, _second = shifts.iter_rows()
    cells = {
        title.value: (cell.data_type, cell.value) for title, cell in zip(header, first, strict=True)
    }
    assert cells["date"] == ("d", datetime.fromisoformat("2027-02-01"))
    assert cells["ends"] == ("d", datetime.fromisoformat("2027-02-02 07:00"))
    assert (cells["staff number"], cells["name"]) == (("s", "007"), ("s", NAME))
    assert (cells["hours"], cells["amount"]) == (("n", 7.5), ("n", 150))
    assert [row[-2:] for row in leave.values] == [("leave", "leave hours"), ("Annual leave", 5.35)]


@pytest.mark.parametrize("text", ["<r>a</r>", " a\tb\n", "_x0041_", "\x01", "{=1}", "http://a.b/"])
def test_any_text_comes_back_from_a_workbook_as_it_was(text):
    file = BytesIO(tables.as_xlsx(tables.Table("A", ["a", "b", "c"], [[text, None, 1]])))
    assert CalamineWorkbook.from_filelike(file).get_sheet_by_index(0).to_python()[1] == [
        text,
        "",
        1,
    ]


@pytest.mark.parametrize("text", ["=1", "'=1", "''+1", "'a", "a=", "", "@a", "-"])
def test_guarding_a_csv_cell_can_be_undone(text):
    assert not tables.as_text(text).startswith(("=", "+", "-", "@"))
    assert tables.from_text(tables.as_text(text)) == text


def test_bad_arguments_and_a_missing_rate_are_refused_and_spoil_no_file(export, ann, tmp_path):
    before = export("a.csv")
    for arguments, dates, advice in [
        (["a.csv"], {"first": "1/2/27"}, "YYYY-MM-DD"),
        (["a.csv"], {"last": "2027-01-31"}, "on or after"),
        (["a.xls"], {}, "ends in .csv or .xlsx"),
        (["nowhere/a.csv"], {}, "Cannot write"),
        (["a.csv", "--ward", "oak"], {}, "The wards are: ward-7"),
    ]:
        with pytest.raises(CommandError, match=advice):
            export(*arguments, **dates)
    pay.change(ann, grade="Band 9")
    with pytest.raises(CommandError, match="Ann is Band 9 on 3 February 2027"):
        export("a.csv")
    assert (tmp_path / "a.csv").read_bytes() == before


def test_an_amount_has_its_currencys_places_whatever_was_exported_before(export):
    found = []
    for code in ("GBP", "JPY", "KWD"):
        rates.set_currency(code=code)
        found.append(pay.rows(export("a.csv"))[0]["premium pay"])
    assert found == ["0.00", "0", "0.000"]
