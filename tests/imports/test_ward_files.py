"""Every file of `ward_files/`, through the command."""

from datetime import UTC, date, datetime
from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from scheduling.models import Leave, Nurse, Period, Roster
from tests import cast
from tests.spreadsheets import FILES, ROSTER

STAFF = [
    ("0042", "Zoë Müller", "zoe@example.org", "37.5", {"Senior"}, "Band 6", date(2019, 3, 25)),
    ("0107", "José Núñez", "jose@example.org", "30", set(), "Band 5", date(2021, 11, 2)),
    ("0113", "Anne O'Neill", "", "22.5", {"Senior", "IV"}, "Band 6", date(2024, 1, 15)),
    ("0250", "Sam Lee", "sam@example.org", "37.5", set(), "Band 5", date(2026, 9, 14)),
]
STAFF_FILES = ["staff.csv", "staff-excel-german.csv", "staff-unicode-text.txt"]
ROSTER_FILES = ["roster.csv", "roster-long.csv", "roster-wall-chart.xlsx"]


def run(kind, name, *options):
    out = StringIO()
    call_command("import_file", kind, str(FILES / name), "--ward", "ward-7", *options, stdout=out)
    return out.getvalue()


def refusal(*arguments):
    with pytest.raises(CommandError) as raised:
        run(*arguments)
    return str(raised.value)


@pytest.mark.parametrize("name", STAFF_FILES)
def test_each_staff_list_gives_the_same_four_nurses_once(ward, name):
    assert "4 added, 0 changed" in run("staff", name)
    for contract, (number, *details, hours, skills, grade, start) in zip(
        ward.contracts.order_by("nurse__staff_number"), STAFF, strict=True
    ):
        nurse = contract.nurse
        assert [nurse.staff_number, nurse.name, nurse.email] == [number, *details]
        assert (contract.weekly_hours, contract.first_day) == (Decimal(hours), start)
        assert ({skill.name for skill in nurse.skills.all()}, nurse.grade.name) == (skills, grade)
    assert "0 added, 0 changed, 4 the same" in run("staff", "staff.csv")


def test_ambiguous_dates_are_refused_until_an_option_settles_them_for_good(ward):
    assert "--date-order day-first" in refusal("staff", "staff-ambiguous-dates.csv")
    run("staff", "staff-ambiguous-dates.csv", "--date-order", "day-first", "--dry-run")
    assert "--date-order" in refusal("staff", "staff-ambiguous-dates.csv")
    assert not Nurse.objects.exists()

    run("staff", "staff-ambiguous-dates.csv", "--date-order", "month-first")
    starts = ward.contracts.values_list("first_day", flat=True)
    assert set(starts) == {date(2019, 3, 4), date(2021, 2, 11)}
    assert "2 the same" in run("staff", "staff-ambiguous-dates.csv")


def test_a_staff_number_used_twice_is_refused_with_both_rows(ward):
    assert "0107 is in both row 3 and row 5" in refusal("staff", "staff-duplicate-number.csv")
    assert not Nurse.objects.exists()


@pytest.mark.parametrize("name", ROSTER_FILES)
def test_each_roster_gives_the_same_shifts_and_leave_once(staffed, clock, name):
    clock.move_to(datetime(2027, 3, 1, tzinfo=UTC))
    run("roster", name)
    assert "0 added, 0 changed" in run("roster", "roster.csv")

    period, version, leave = Period.objects.get(), Roster.objects.get(), Leave.objects.get()
    assert (period.first_day, period.last_day) == (date(2027, 1, 28), date(2027, 2, 10))
    assert version.is_current
    assert cast.rows_of(version) == {name: row.replace("A", ".") for name, row in ROSTER.items()}
    assert (leave.nurse.name, leave.kind.code) == ("José Núñez", "AL")
    assert (leave.first_day, leave.last_day) == (date(2027, 2, 1), date(2027, 2, 5))


def test_the_wall_charts_other_rows_are_listed_as_skipped(staffed):
    said = run("roster", "roster-wall-chart.xlsx", "--dry-run")
    for row in ("Row 4: “Patients", "Row 12: “On duty", "Row 13: “Prepared by:"):
        assert f"Skipped. {row}" in said
    assert not Period.objects.exists()


def test_an_unknown_code_is_refused_with_its_cell_until_it_is_answered(staffed):
    said = refusal("roster", "roster-unknown-code.csv")
    assert "Row 2, column C (C2): What is “LD”?" in said
    assert "--answer code:ld=L" in said
    run("roster", "roster-unknown-code.csv", "--answer", "code:LD=l")
    assert cast.rows_of(Roster.objects.get())["Zoë Müller"] == "EL..LLNN..EEL."
    assert "1 the same" in run("roster", "roster-unknown-code.csv")


def test_the_output_is_one_form_whatever_the_layout(ward, tmp_path):
    def outputs(kind, names):
        for name in names:
            run(kind, name, "--dry-run", "--output", str(tmp_path / "clean.csv"))
            yield (tmp_path / "clean.csv").read_text()

    [staff] = set(outputs("staff", STAFF_FILES))
    assert '0113,Anne O\'Neill,,22.5,"IV, Senior",Band 6,2024-01-15,,,yes' in staff.splitlines()
    run("staff", "staff.csv")
    [roster] = set(outputs("roster", ROSTER_FILES))
    assert roster.startswith("staff number,name,2027-01-28,2027-01-29,")
    assert "0107,José Núñez,N,N,,,AL,AL,AL,AL,AL,,,L,L,L" in roster.splitlines()


def test_slips_on_the_command_line_are_named_and_save_nothing(ward, tmp_path):
    assert "No such file" in refusal("staff", "missing.csv")
    assert "KEY=VALUE" in refusal("staff", "staff.csv", "--answer", "yes")
    assert "Cannot write" in refusal("staff", "staff.csv", "--output", str(tmp_path / "no/o.csv"))
    assert "would overwrite" in refusal("staff", tmp_path / "a", "--output", str(tmp_path / "a"))
    assert "Import the staff list first" in refusal("roster", "roster.csv")
    assert not Nurse.objects.exists()
