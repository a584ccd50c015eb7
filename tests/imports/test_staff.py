from datetime import date
from decimal import Decimal

import pytest

from scheduling.models import Nurse
from scheduling.models.audit import AuditEntry
from scheduling.refusals import Refused
from tests import cast
from tests.spreadsheets import attempt, doubts, load, preview, read, sample, skipped, workbook

ANN = ["7", "Ann Ash", "", "37.5"]


def changes(found):
    return [f"{change.subject}: {change.detail}" for change in found.plan.changes]


def test_headings_in_other_words_and_rows_that_are_not_nurses(ward):
    for content in (
        "Employee #,Surname,Forename,Contracted Hrs (per week)\n7,Ash,Ann,37:30",
        "Pers.-Nr.;Name;Vorname;Wochenstunden\n7;Ash;Ann;37,5\nSumme;;;37,5",
        "No.,Payroll no,Nurse,Hours\n1,7,Ann Ash,37.5\n,,Total,37.5\n,,,37.5",
        "Ward 7,,\nWho,,Contract\nID,Name,Hours\n,,(h)\nBand 6,,\n7,Ann Ash,37.5\nID,Name,Hours",
        "Worker ID,Display name,Weekly contracted hours\n-,,-\n7.00,Ann Ash,37.5\n,1 nurse,37.5",
        "Staff N°,Name,Hours\n7,Ann Ash,37.5\nPage 1 of 1,,25/03/2027",
        '"ID,Name,Hours"\n"7,Ann Ash,37.5"',
        "ID,Name,Hours\n7,Ann Ash,37.5\n7,Ann Ash,37.5\nPrepared by: Bea,,\nPrinted 25/03/2027",
    ):
        assert [row[:4] for row in read(ward, "staff", content)[1:]] == [ANN], content


def test_optional_columns_are_found_or_asked_about_rather_than_lost(staffed):
    def line(headings, cells):
        return read(staffed, "staff", f"id,name,hours,{headings}\n7,Ann Ash,30,{cells}")[1][2:7]

    whole = ["a@example.org", "30", "IV, Senior", "Band 6", "2019-04-03"]
    for headings, cells in {
        "NHS mail,Skill set,AfC band,Date commenced": "a@example.org,Senior/IV,6,2019-04-03",
        "Email,Skill 1,Skill 2,Grade,Start (dd/mm/yyyy)": "a@example.org,IV,Senior,B6,03/04/2019",
        "Email,Senior,IV,Banding,Hired on": "a@example.org,x,yes,band6,3 Apr 2019",
    }.items():
        assert line(headings, cells) == whole, headings
    content = "id,name,Hours (month),Contact,Role,Date,Date of birth\n"
    content += "7,Ann Ash,80,a@example.org,Band 6,2019-04-03,1990-01-02"
    asked = preview(staffed, "staff", content).report.unanswered
    assert [question.place.reference for question in asked] == ["C", "D", "E", "F"]
    [warning] = preview(staffed, "staff", "id,grade\n0042,Band 9\n0107,band 9").report.warnings
    assert "“Band 9” is a new grade" in warning.text


def test_what_a_spreadsheet_has_damaged_is_mended_or_refused(staffed):
    assert read(staffed, "staff", 'id,name,hours\n"1,042",Ann Ash,30')[1][0] == "1042"
    for row, said in [
        ("1.23457E+11,Ann Ash,30", "has rounded this"),
        ("0042,Zo? M?ller,30", "has lost a letter"),
        ("8,Bj\ufffdrn Ek,30", "has lost a letter"),
    ]:
        assert said in doubts(preview(staffed, "staff", f"id,name,hours\n{row}"))
    leave = "name,kind,first day,last day\nSam Lee,AL,2027-02-01,2027-02-05"
    assert "This is leave, not staff" in doubts(preview(staffed, "staff", leave))


def test_every_error_is_listed_with_its_cell_and_nothing_is_saved(ward):
    content = f"""staff no,name,email,hours,start,end
    1,Ann,,37.5,2020-01-01,
    2,Bea,bea@,375,2020-02-30,
    3,Cat,,,2020-01-01,2019-01-01
    4,,,30,,
    5,Dee,,37,5,2020-01-01,2030-01-01
    6,{"E" * 121},,#REF!,,
    7,{"E" * 121},,30,,"""
    problems = attempt(ward, "staff", content).report.problems
    assert [note.place.reference for note in problems] == [
        *("C3", "D3", "E3", "D4", "F4", "B5", "6", "D7", "B8")
    ]
    assert not Nurse.objects.exists()


def test_a_file_changes_only_its_own_columns_and_says_what(staffed):
    found = load(staffed, "staff", 'name,hours,email\n"MULLER, Zoe",30,\nSam Lee,,SAM@example.org')
    assert changes(found) == [
        "Zoë Müller (0042): Email: zoe@example.org → none; Contract hours a week: 37.5 → 30"
    ]
    zoe = staffed.contracts.get(nurse__name="Zoë Müller")
    assert (zoe.weekly_hours, zoe.first_day) == (30, date(2019, 3, 25))
    assert (zoe.nurse.grade.name, zoe.nurse.skills.get().name) == ("Band 6", "Senior")
    assert AuditEntry.objects.latest("pk").what.endswith("0 added, 1 changed, 1 the same")


def test_numbers_that_lost_their_zeros_still_match(staffed):
    rows = [["Staff no", "Name", "Hours"], [42, "Zoe Muller", (1.5625, "[h]:mm")], [107, "Bo", 8]]
    found = preview(staffed, "staff", workbook(Staff=rows))
    assert found.plan.unchanged == 1
    assert [change.subject for change in found.plan.added] == ["Bo (107)"]


def test_a_new_name_for_a_number_is_a_change_with_a_warning(staffed):
    found = preview(staffed, "staff", "id,name\n0042,Zoë Smith\n0250,Bo Berg")
    assert len(found.plan.changed) == 2
    assert [note.text for note in found.report.warnings] == [
        "Staff number 0250 is Sam Lee’s. The file renames her Bo Berg."
    ]


def test_dates_that_cut_off_shifts_and_a_shared_address_are_warned_of(ward):
    cast.nurse(ward, "Ann", staff_number="1")
    cast.published(cast.period(ward), Ann="EE")
    content = "id,name,hours,email,end\n1,Ann,30,a@example.org,2027-02-01\n2,Bea,30,A@example.org,"
    shifts, address = map(str, preview(ward, "staff", content).report.warnings)
    assert shifts.startswith("Row 2: Ann has published shifts outside these dates")
    assert "(D3): Ann has this email address too" in address


def test_a_staff_list_of_a_whole_region_is_refused(ward):
    with pytest.raises(Refused, match="over 10,000 rows"):
        preview(ward, "staff", "id,name\n" + "1,Ann\n" * 10_001)


def test_a_known_name_with_a_new_number_is_asked_about(staffed):
    content = "id,name,hours\n9,Sam Lee,20"
    assert "on the staff already, but not as 9" in doubts(preview(staffed, "staff", content))
    assert len(preview(staffed, "staff", content, {"namesake:9": "new"}).plan.added) == 1
    load(staffed, "staff", content, {"namesake:9": "0250"})
    assert Nurse.objects.get(name="Sam Lee").staff_number == "9"


def test_an_unknown_column_is_asked_about_only_if_it_could_be_one_that_is_missing(ward):
    content = "id,name,Vertrag,Room\n7,Ann Ash,37.5,Blue"
    [question] = preview(ward, "staff", content).report.unanswered
    assert question.text == "What is in “Vertrag”? It starts with “37.5”."
    found = load(ward, "staff", content, {question.key: "weekly hours"})
    assert skipped(found) == ["Column D: “Room”"]
    assert read(ward, "staff", "Vertrag,id,name\n30,8,Bea")[1][:4] == ["8", "Bea", "", "30"]


def test_two_columns_for_one_thing_are_asked_about(ward):
    content = "id,name,weekly hours,contract hours\n7,Ann Ash,20,37.5"
    [question] = preview(ward, "staff", content).report.unanswered
    assert read(ward, "staff", content, {question.key: "contract hours"})[1][:4] == ANN


def test_cells_pasted_without_headings_are_asked_about_and_not_remembered(ward):
    content = "7\tAnn Ash\t37.5\n8\tBea Bell\t30"
    keys = [question.key for question in preview(ward, "staff", content).report.unanswered]
    answers = dict(zip(keys, ["staff number", "name", "weekly hours"], strict=True))
    assert len(load(ward, "staff", content, answers).plan.added) == 2
    assert not ward.import_answers.exists()


def test_shares_of_full_time_and_missing_numbers_are_asked_about(ward):
    content = "name,FTE\nAnn,0.8\nBea,50%"
    assert "has no staff number" in doubts(preview(ward, "staff", content))
    answers = {"no-number": "temporary"}
    assert "How many hours a week is full time?" in doubts(preview(ward, "staff", content, answers))
    load(ward, "staff", content, answers | {"full-time": "37.5"})
    hours = dict(ward.contracts.values_list("nurse__staff_number", "weekly_hours"))
    assert hours == {"T0001": 30, "T0002": Decimal("18.75")}
    assert load(ward, "staff", content).plan.changes == []


def test_a_nurse_of_another_ward_is_shared_only_by_a_head_nurse_of_both(staffed, head, outsider):
    other, content = outsider.headed_wards.get(), "id,name,hours,grade\n0042,Zoe Muller,8,Band 7"
    said = doubts(attempt(other, "staff", content))
    assert "A nurse on another ward has staff number 0042" in said
    assert "Zoë" not in said

    second = cast.ward("Ward 8", head)
    assert "To share, type that name" in doubts(
        attempt(second, "staff", "id,name,hours\n0042,Bo,8")
    )
    load(second, "staff", content)
    zoe = Nurse.objects.get(staff_number="0042")
    assert (zoe.name, zoe.grade.name, zoe.contracts.count()) == ("Zoë Müller", "Band 7", 2)
    assert load(second, "staff", content).plan.changes == []


def test_the_files_own_dates_go_before_the_order_that_the_ward_remembers(ward):
    load(ward, "staff", sample("staff-ambiguous-dates.csv"), {"date-order": "month-first"})
    rows = read(ward, "staff", "id,start date\n0042,03/04/2019\n0107,25/03/2019")
    assert [row[6] for row in rows[1:]] == ["2019-04-03", "2019-03-25"]


def test_a_row_of_totals_that_adds_up_the_staff_numbers_is_no_nurse(ward):
    file = "Name,Staff number,Weekly hours\nAnn,11,30\nBea,12,30\nTotal,{},60"
    assert [len(read(ward, "staff", file.format(n))) - 1 for n in (23, 13)] == [2, 3]
