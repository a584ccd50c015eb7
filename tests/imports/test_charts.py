"""Wall charts and lists of shifts, in the shapes that wards keep them."""

from datetime import date

from tests import cast
from tests.spreadsheets import (
    DAYS,
    FIRST,
    NAMES,
    ROSTER,
    chart,
    codes,
    doubts,
    preview,
    read_roster,
    skipped,
    text,
    workbook,
)

RIGHT = (FIRST, ROSTER)
NUMBERS = ["Day", *(day.day for day in DAYS)]


def heading(pattern, label=""):
    return [label, *(format(day, pattern) for day in DAYS)]


def question_of(ward, rows):
    found = preview(ward, "roster", text(rows))
    [question] = found.report.unanswered
    assert found.report.problems == []
    return question


def test_ways_to_head_the_days(staffed):
    initials = ["", *(f"{day:%a}"[0] for day in DAYS)]
    months = ["", "Jan", "", "", "", "Feb"]
    for top in (
        *([heading(pattern)] for pattern in ("%d/%m/%Y", "%m/%d/%y", "%a %d %b %Y", "%Y%m%d")),
        *([["Rota 2027"], heading(pattern, "Name")] for pattern in ("%d.%m.", "%d.%m", "%b %d")),
        [["", *range(46415, 46429)]],
        [["February 2027"], heading("%a %d")],
        [["Jan/Feb 2027"], NUMBERS, initials],
        [["Dienstplan 02/2027"], NUMBERS],
        [["Feb-27"], heading("%A"), NUMBERS],
        [["From 28/01/2027"], NUMBERS],
        [["Ward 7", "2027"], months, NUMBERS, heading("%a", "Name")],
        [["February 2027"], ["Printed 3 December 2026"], NUMBERS, ["Beds", *range(10, 24)]],
        [["From", "28/01/2027", "to", "10/02/2027"], heading("%F"), NUMBERS],
        [NUMBERS, heading("%F")],
        [["28.01.-10.02.2027"], NUMBERS],
        [["Off duty, w/c 28th January 2027"], NUMBERS],
        [["Feb 2027 (ward manager: May Jones)"], NUMBERS],
        [["Rota 2026/27 February"], heading("%d (%a)")],
        [["February 2027"], ["Version 3, 12 December 2026"], NUMBERS],
        [["February 2027"], ["Week", 4, "", "", "", 5, *[""] * 6, 6], NUMBERS],
        [["Date: 12/12/2026"], heading("%F (%a)")],
        [heading("%a %d %b")],
        *([[corner, *NUMBERS[1:]]] for corner in ("February 2027", "Feb-27", "2027-02-01")),
    ):
        assert read_roster(staffed, text(chart(*top))) == RIGHT, top


def test_ways_to_lay_the_chart_out(staffed):
    dated, rows = heading("%F"), chart()
    numbered = [[n, *row] for n, row in zip(NAMES, rows, strict=True)]
    for layout in (
        [["", *dated], *numbered],
        [dated, *([number, *row] for number, _name, *row in numbered)],
        [["No.", "Band", *dated, "Hours"], *([i, 5, *r, 7.5] for i, r in enumerate(rows, 1))],
        [["Surname", "First name", *dated[1:]], *([*r[0].split()[::-1], *r[1:]] for r in rows)],
        [row[::-1] for row in [dated, *rows]],
        list(zip(dated, *rows, strict=True)),
        [
            *(r[:8] for r in [dated, *rows]),
            [],
            ["Week 2"],
            *([r[0], *r[8:]] for r in [dated, *rows]),
        ],
        [dated, ["Seniors"], *rows[:2], dated, *rows[2:], ["Early", *[1, 2] * 7], ["E = Early"]],
        [dated, *rows, ["In charge", *["ZM"] * 14], ["E", "Early"], ["Late", "L"]],
        [dated, *([*row, "", code] for row, code in zip(rows, "ELNE", strict=True))],
        [dated, *([f"{n}. {r[0]} (RN)", *r[1:]] for n, r in enumerate(rows))],
        list(zip(dated, *([number, *row] for number, _name, *row in numbered), strict=True)),
        [dated, *rows, [], ["Key", "E", "Early", "L", "Late"], ["Signed:", "JB"]],
    ):
        assert read_roster(staffed, text(layout)) == RIGHT, layout


def test_ways_to_write_a_list(staffed):
    shifts = [
        (name, day, code)
        for name, row in ROSTER.items()
        for day, code in zip(DAYS, codes(row), strict=True)
    ]
    for rows in (
        [["Nurse", "Day", "Duty"], *([n, f"{d:%m/%d/%Y}", c] for n, d, c in shifts if c)],
        [["Day", "Date", "Name", "Shift"], *([f"{d:%a}", d, n, c or "Off"] for n, d, c in shifts)],
    ):
        assert read_roster(staffed, text(rows)) == RIGHT
    one_nurse = [["date", "name", "shift"], *([d, n, c] for n, d, c in shifts if n == "Sam Lee")]
    assert read_roster(staffed, text(one_nurse)) == (FIRST, {"Sam Lee": ROSTER["Sam Lee"]})


def test_a_list_may_give_times_and_statuses_and_leave_repeats_blank(staffed):
    content = """Name,Start,End,Status
    Sam Lee,2027-01-28 07:00,2027-01-28 15:00,Worked
    ,2027-01-29 07:00,2027-01-29 15:00,Cancelled
    ,2027-01-30 23:00:00,2027-01-31 07:00:00,"""
    assert "Is it the same as in the row above?" in doubts(preview(staffed, "roster", content))
    assert read_roster(staffed, content, {"as-above:name": "yes"}) == (FIRST, {"Sam Lee": "E.N"})


def test_a_list_that_says_two_things_or_spans_days_is_a_problem(staffed):
    for rows, said in [
        ("42,E,2027-02-01,\n42,Off,2027-02-01,", "has a day off on 2027-02-01, but E"),
        ("42,E,2027-02-01,2027-02-02", "Give each day a row of its own"),
    ]:
        assert said in doubts(preview(staffed, "roster", f"id,shift,from,to\n{rows}"))


def test_ways_to_write_a_shift(staffed):
    cells = ["e", "Early", "LATE.", "nights", "07:00-15:00", "23-7", "A/L", "annual leave", "sick"]
    cells += ["—", "Off", "day off", " ", "Ｎ"]
    rows = [heading("%F"), ["Sam Lee", *cells]]
    assert read_roster(staffed, text(rows))[1] == {"Sam Lee": "EELNENAAS....N"}
    cells = ["E 07:00-15:00", "Late (L)", "N - Night", "7am-3pm", "11pm to 7am", "Hol"]
    rows = [heading("%F")[:7], ["Sam Lee", *cells]]
    assert read_roster(staffed, text(rows))[1] == {"Sam Lee": "ELNENA"}
    for doubtful in ("E/L", "E?", "(N)", "X", "0", "E L", "07:00-19:00", "E (L)"):
        assert doubtful in question_of(staffed, [heading("%F"), ["Sam Lee", doubtful]]).text


def test_days_up_to_the_twelfth_settle_their_own_order_by_counting_on(staffed):
    for pattern in ("02/{:02}/2027", "{:02}/02/2027"):
        rows = [["", *map(pattern.format, range(1, 8))], ["Sam Lee", "E"]]
        assert read_roster(staffed, text(rows))[0] == date(2027, 2, 1)


def test_a_blank_form_of_31_days_fits_a_short_month_only_while_the_rest_is_blank(staffed):
    top = [["February 2027"], ["", *range(1, 32)]]
    rows = [*top, ["Sam Lee", *"E" * 28]]
    assert read_roster(staffed, text(rows)) == (date(2027, 2, 1), {"Sam Lee": "E" * 28})
    assert "does not fit" in question_of(staffed, [*top, ["Sam Lee", *"E" * 30]]).text


def test_a_title_that_is_wrong_missing_or_not_enough_is_asked_about(staffed):
    for top in (
        [["March 2027"], heading("%a"), NUMBERS],
        [["February 2026"], heading("%a"), NUMBERS],
        [["January 2027"], NUMBERS],  # or from 28 December
        [["March 2027"], NUMBERS],  # only four of the days could be in it
        [["March"], heading("%a"), NUMBERS],  # they fit March 2024
        [["February"], NUMBERS],
        [NUMBERS],
    ):
        question = question_of(staffed, chart(*top))
        assert question.choices["2027-01"] == "28 January – 10 February 2027"
        assert read_roster(staffed, text(chart(*top)), {question.key: "2027-01"}) == RIGHT
    for title in ("June 2027", "Rota June", "February 2026"):
        assert f"“{title}”" in question_of(staffed, chart([title], heading("%F"))).text


def test_a_day_typed_twice_is_asked_about(staffed):
    for top in (NUMBERS, heading("%F")):
        rows = chart(["February 2027"], [*top[:7], top[6], *top[8:]])
        question = question_of(staffed, rows)
        assert "typed twice, here and in row 2, column G" in question.text
        assert read_roster(staffed, text(rows), {question.key: "count-on"}) == RIGHT
        without = read_roster(staffed, text(rows), {question.key: "skip"})
        assert without[1]["Zoë Müller"] == "EE..LLN..EEL."


def test_a_mistyped_date_does_not_lose_its_column(staffed):
    for slip, said in (
        ("3O/01/2027", "is no date"),
        ("", "has no date"),
        ("30/01/2072", "far from"),
    ):
        top = heading("%d/%m/%Y")
        top[3] = slip
        assert said in doubts(preview(staffed, "roster", text(chart(top))))


def test_free_text_is_asked_about_and_never_remembered(staffed):
    rows = [heading("%F"), ["Sam Lee", "E", "AL until 17th"]]
    question = question_of(staffed, rows)
    assert (question.place.reference, question.subject) == ("C2", "")
    assert read_roster(staffed, text(rows), {question.key: "AL"})[1]["Sam Lee"][:3] == "EA."


def test_several_sheets_are_asked_about_but_notes_are_not(staffed):
    rows = chart(["", *DAYS])
    one, two = ([[row[0], *row[part]] for row in rows] for part in (slice(1, 8), slice(8, None)))
    content = workbook(Notes=[["Ask Sam"]], One=one, Two=two)
    assert doubts(preview(staffed, "roster", content)) == "Which sheet is it on?"
    assert read_roster(staffed, content, {"sheet": "*"}) == RIGHT
    assert read_roster(staffed, content, {"sheet": "Two"})[0] == date(2027, 2, 4)
    found = preview(staffed, "roster", workbook(Notes=[["Ask Sam"]], Rota=rows))
    assert (doubts(found), skipped(found)) == ("", ["Sheet “Notes”: The whole sheet."])


def test_strangers_namesakes_and_numbers_that_disagree_are_asked_about(staffed):
    top = heading("%F")
    question = question_of(staffed, [top, ["Z. Muller", "E"]])
    assert list(question.choices)[:2] == ["skip", "0042"]
    assert "Who is “Zoe Muler”" in question_of(staffed, [top, ["Zoe Muler", "Long day"]]).text
    assert "Who is" in question_of(staffed, [top, ["Sam Lee (0042)", "E"]]).text
    assert (
        "Who is “0042 Sam Lee”"
        in question_of(staffed, [["id", *top], ["0042", "Sam Lee", "E"]]).text
    )
    assert list(read_roster(staffed, text([top, ["Sam Lee (250)", "E"]]))[1]) == ["Sam Lee"]

    cast.nurse(staffed, "Sam Lee", staff_number="9")
    found = preview(staffed, "roster", text([top, ["Sam Lee", "E"], ["Sam Lee", "N"]]))
    assert [question.key for question in found.report.unanswered] == ["person:a2", "person:a3"]


def test_two_shifts_for_one_day_and_an_error_cell_are_problems(staffed):
    rows = [heading("%F"), ["Sam Lee", "E", "#REF!"], ["Lee, Sam", "N"]]
    said = doubts(preview(staffed, "roster", text(rows)))
    assert "(C2): The cell shows #REF!" in said
    assert "(B3): Sam Lee has N on 2027-01-28, but E in row 2, column B (B2)" in said
