"""Whatever is exported imports back the same: as no change here, and as a copy somewhere new."""

import io
import re
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest
from django.conf import settings
from django.db import transaction
from hypothesis import HealthCheck, given
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st

from scheduling.files import exports, tables, wall_chart, ward_tables
from scheduling.models import Assignment, Contract, Leave, Roster, Wish
from scheduling.services.wishes import wishing
from tests import cast
from tests.spreadsheets import doubts, load, preview

pytestmark = pytest.mark.each_database

AWKWARD = [
    "Zoë Müller",
    "=1+1",
    "'t Hart",
    "-",
    'Lee, "Sam"',
    "Total",
    "May",
    "李 明",
    "Name",
    "a;b",
]
NUMBERS = ["0042", "42", "1E3", "A-7", "2027", "46415", "+1", "3/4", "1"]
RANKINGS = st.lists(st.sampled_from(["E", "LN", "."]), min_size=1, unique=True)
NURSE = st.fixed_dictionaries(
    {
        "name": st.sampled_from(AWKWARD),
        "hours": st.decimals(0, 84, places=2),
        "email": st.sampled_from(["", "o'neill@example.org"]),
        "grade": st.sampled_from(["", "Band 5", "07", "=A1"]),
        "skills": st.sets(st.sampled_from(["Senior", "IV", "A/B"])),
        "group": st.sampled_from(["", "Part-time"]),
        "gives_cover": st.booleans(),
        "last_day": st.sampled_from([None, date(2030, 3, 4)]),
        "row": st.text("ELN..", min_size=40, max_size=40),
        "leave": st.tuples(st.integers(-3, 30), st.integers(1, 9), st.sampled_from(["AL", "SK"])),
        "wishes": st.tuples(RANKINGS, RANKINGS, RANKINGS),
    }
)


def _build(ward, staff, first, days):
    period, later, cells = cast.period(ward, first, days), cast.period(ward, date(2027, 6, 7)), []
    for number, nurse in staff.items():
        details = {k: v for k, v in nurse.items() if k not in ("row", "leave", "wishes")}
        contract = cast.nurse(ward, staff_number=number, **details)
        start, length, code = nurse["leave"]
        cast.leave(contract, first + timedelta(start), length, code=code)
        usual, monday, dated = (cast.ranking(ward, *tiers) for tiers in nurse["wishes"])
        wishing.set_usual(contract=contract, ranking=usual)
        wishing.set_usual(contract=contract, ranking=monday, weekday=0)
        day = {"period": later, "days": [later.first_day], "starred": length > 4}
        wishing.set_days(contract=contract, ranking=dated, **day)
        cells += [
            Assignment(nurse=contract.nurse, day=day, shift_type=cast.shift(ward, code))
            for step, (day, code) in enumerate(zip(period.dates, "E" + nurse["row"], strict=False))
            if code != "." and (step == 0 or not start <= step < start + length)
        ]
    return cast.drafts.create_draft(period=period, by=None, note="", cells=cells)


def _files(ward, roster, ending):
    write = tables.as_csv if ending == "csv" else tables.as_xlsx
    files = {kind: write(exports.stored(ward, kind)) for kind in ("staff", "leave", "wishes")}
    grid = ward_tables.roster_table(roster.period.dates, exports.roster_codes(roster))
    return files | {"roster": write(grid) if ending == "csv" else wall_chart.as_xlsx(roster)}


def _facts(ward):
    """Read from the tables, not through the exports."""
    who, codes = "nurse__staff_number", {str(s.pk): s.code for s in ward.shift_types.all()}
    details = "nurse__name nurse__email nurse__grade__name nurse__skills__name weekly_hours"
    details += " first_day last_day group gives_cover"
    asked = Wish.objects.values_list(f"contract__{who}", "day", "weekday", "starred", "ranking")
    return [
        set(Contract.objects.values_list(who, *details.split())),
        set(Leave.objects.values_list(who, "kind__code", "first_day", "last_day")),
        {(*w, frozenset((codes.get(k, k), n) for k, n in ranks.items())) for *w, ranks in asked},
        set(Assignment.objects.values_list(who, "day", "shift_type__code")),
        set(Roster.objects.values_list("period__first_day", "period__last_day")),
    ]


@pytest.mark.parametrize(("ending", "examples"), [("csv", 8), ("xlsx", 2)])
def test_export_then_import_is_the_identity(ward, ending, examples):
    @hypothesis_settings(
        max_examples=examples,
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )
    @given(
        st.dictionaries(st.sampled_from(NUMBERS), NURSE, min_size=1, max_size=3),
        st.dates(date(2026, 11, 1), date(2027, 3, 1)),
        st.integers(1, 40),
    )
    def check(staff, first, days):
        with transaction.atomic():
            roster = _build(ward, staff, first, days)
            files, before = _files(ward, roster, ending), _facts(ward)
            for kind, content in files.items() if ending == "csv" else ():
                assert load(ward, kind, content).plan.changes == [], kind
            transaction.set_rollback(True)
        with transaction.atomic():
            for kind, content in files.items():
                load(ward, kind, content)
            assert _facts(ward) == before
            transaction.set_rollback(True)

    check()


def test_the_wall_chart_is_coloured_and_ready_to_print(ward):
    ann = cast.nurse(ward, "=Ann", staff_number="007")
    cast.leave(ann, cast.FEBRUARY + timedelta(2), code="SK")
    version = cast.published(cast.period(ward, days=56), **{"=Ann": "EN"})
    content = wall_chart.as_xlsx(version)
    sheet = openpyxl.load_workbook(io.BytesIO(content), data_only=True).active

    assert (
        sheet["C1"].value == sheet["AE1"].value == "Ward 7: 1 February – 28 March 2027 · Version 1"
    )
    assert sheet["C2"].value.endswith("N Night 23:00–07:00    SK Sickness")
    assert [cell.value for cell in sheet[6][:6]] == ["007", "=Ann", "E", "N", "SK", None]
    assert [cell.fill.fgColor.rgb for cell in sheet[6][2:4]] == ["FFFDEBBD", "FF393F6E"]
    assert [cell.value for cell in sheet[8][:4]] == ["Total Early", None, 1, 0]
    assert (sheet.page_setup.orientation, sheet.print_title_rows) == ("landscape", "$1:$5")
    assert [cut.id for cut in sheet.col_breaks.brk] == [2 + 28]
    assert load(ward, "roster", content).plan.changes == []

    hidden = openpyxl.load_workbook(io.BytesIO(wall_chart.as_xlsx(version, with_leave=False)))
    assert hidden.active["E6"].value is None


def test_the_wall_chart_has_the_colours_of_the_pages():
    styles = (Path(settings.STATICFILES_DIRS[0]) / "css/shifts.css").read_text()
    found = re.findall(r"\.(\w+) \{ --fill: (#\w+); --on-fill: (#\w+);", styles)
    colours = {name: (fill, ink.replace("#fff", "#ffffff")) for name, fill, ink in found}
    assert colours == wall_chart.COLOURS


@pytest.mark.parametrize(
    ("kind", "line"),
    [
        ("staff", "8,Bea,,30"),
        ("roster", "0001,Ann,E"),
        ("wishes", "0001,Ann,Friday,Off"),
        ("leave", "0001,Ann,AL,2027-02-01"),
    ],
)
def test_a_template_imports_nothing_until_it_is_filled_in(ward, kind, line):
    cast.nurse(ward, "Ann", hours=Decimal(30))
    blank = tables.as_csv(exports.template(ward, kind))
    assert doubts(preview(ward, kind, blank)).startswith("Nothing to import")
    filled = blank.replace(b"0001,Ann,,", b"").rstrip(b",\r\n") + f"\n{line}".encode()
    assert len(load(ward, kind, filled).plan.added) == 1
