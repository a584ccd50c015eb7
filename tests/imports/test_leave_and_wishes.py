from datetime import date

from scheduling.models import Leave, Wish
from scheduling.models.messages import Message
from scheduling.planning.wishes.rankings import wishes_for
from scheduling.services.leave import absences
from scheduling.services.rosters import periods
from tests import cast
from tests.cast import FEBRUARY
from tests.spreadsheets import DAYS, attempt, chart, doubts, load, preview, read, skipped, text

JOSE = ["0107", "José Núñez", "AL", "2027-02-01", "2027-02-05"]


def spells():
    return list(Leave.objects.values_list("kind__code", "first_day__day", "last_day__day"))


def test_ways_to_write_leave(staffed):
    for content in (
        "Employee;Absence type;From;To\nNunez, Jose;Annual leave;1 Feb 2027;5 Feb 2027",
        "ID,Type,Dates\n107,holiday,2027-02-01 to 2027-02-05\nTotal,,5",
        "ID,Leave,Start date,End date,Days,Status\n0107,al,46419,46423,5,Approved\n"
        "0042,AL,46419,46423,5,Declined",
        "ID,Type,Reason,Leave from,Leave to\n107,AL,Wedding,2027-02-01,2027-02-05",
        "ID,Type,Date\n" + "".join(f"107,AL,2027-02-0{day}\n" for day in range(1, 6)),
        text(chart(["", *DAYS])),
    ):
        assert read(staffed, "leave", content)[1:] == [JOSE], content


def test_what_leave_does_not_say_is_asked(staffed):
    content = "id,from,to,status\n0107,01/02/2027,05/02/2027,Pending"
    answers = {"status:pending": "import", "date-order": "day-first", "kind": "AL"}
    for key in answers:
        others = {other: value for other, value in answers.items() if other != key}
        assert [q.key for q in preview(staffed, "leave", content, others).report.unanswered] == [
            key
        ]
    assert read(staffed, "leave", content, answers)[1:] == [JOSE]
    assert "Give the last day" in doubts(
        preview(staffed, "leave", "id,type,from,days\n42,AL,46419,5")
    )


def test_leave_is_added_corrected_and_filled_in_once(staffed):
    def rows(*lines):
        return "id,kind,from,to\n" + "".join(
            f"0042,{kind},2027-03-{first},2027-03-{last}\n" for kind, first, last in lines
        )

    load(staffed, "leave", rows(("AL", 10, 12), ("SK", 20, 21)))
    content = rows(("AL", 8, 14), ("SK", 20, 23))
    assert load(staffed, "leave", content).plan.summary == "2 added, 1 changed, 0 the same"
    assert load(staffed, "leave", content).plan.changes == []
    for wrong, said in [
        (rows(("OL", 14, 16)), "already has Annual leave, 13 – 14 March 2027"),
        (rows(("AL", 1, 3), ("AL", 3, 4)), "overlaps Zoë Müller’s leave in row 2"),
        (rows(("AL", 3, 1)), "on or after the first"),
    ]:
        assert said in doubts(attempt(staffed, "leave", wrong))
    assert spells() == [("AL", 8, 9), ("AL", 10, 12), ("AL", 13, 14), ("SK", 20, 23)]


def test_a_row_with_no_last_day_is_one_day_and_shortens_nothing(staffed):
    load(staffed, "leave", "id,kind,from,to\n42,SK,2027-03-10,2027-03-12")
    found = load(staffed, "leave", "id,kind,from,to\n42,SK,2027-03-10,\n42,SK,2027-03-20,")
    assert "taken as one day" in found.report.warnings[0].text
    assert spells() == [("SK", 10, 12), ("SK", 20, 20)]


def test_a_wish_may_be_against_a_shift_or_for_several_days(staffed):
    def wishes(content, **answers):
        return [" ".join(row[2:4]) for row in read(staffed, "wishes", content, answers)[1:]]

    for heading, cell in [("Preference", "Avoid"), ("Request", "Off"), ("Wants", "no")]:
        assert wishes(f"id,day,shift,{heading}\n42,usual,N,{cell}") == ["usual Day off = E = L"]
    assert wishes("id,day,shift,type\n42,usual,N,Prefer") == ["usual N"]
    assert "or against?" in doubts(preview(staffed, "wishes", "id,day,shift,type\n42,usual,N,Z"))
    assert wishes("id,from,to,wish\n42,2027-02-01,2027-02-02,E please\n42,Weekends,,N") == [
        *("Saturday N", "Sunday N", "2027-02-01 E", "2027-02-02 E")
    ]


def test_leave_over_published_shifts_is_flagged_for_cover_and_tells_nobody(ward):
    ann = cast.nurse(ward, "Ann", signs_in=True)
    cast.published(cast.period(ward), Ann="E.")
    told = Message.objects.count()
    found = load(ward, "leave", "name,kind,from,to\nAnn,SK,2027-02-01,2027-02-02")
    assert "has published shifts then" in found.report.warnings[0].text
    missed = {str(ward.pk): {"2027-02-01": 450, "2027-02-02": 0}}
    assert ann.nurse.leave.get().missed_minutes == missed
    assert absences.unsettled(ward)[0].names == ["Ann"]
    assert Message.objects.count() == told


def test_ways_to_write_a_wish(staffed):
    for typed, meant in {
        "off": "Day off",
        "E > L": "E > L",
        "Off, then Early or Late": "Day off > E = L",
        "l/e; n": "E = L > N",
        "No nights": "Day off = E = L",
        "not N or L": "Day off = E",
    }.items():
        content = text([["Name", "Day", "Request"], ["Sam Lee", "Mondays", typed]])
        assert read(staffed, "wishes", content)[1][2:4] == ["Monday", meant], typed
    content = "name,date,1st choice,2nd choice\nSam Lee,usual,N,E"
    assert read(staffed, "wishes", content)[1][2:4] == ["usual", "N > E"]
    grid = text([["", *DAYS[:3]], ["Sam Lee", "OFF", "-", "E/L"], ["Zoë Müller", "AL"]])
    assert [row[2:4] for row in read(staffed, "wishes", grid)[1:]] == [
        ["2027-01-28", "Day off"],
        ["2027-01-30", "E = L"],
    ]
    assert "is leave" in skipped(preview(staffed, "wishes", grid))[0]


def test_wishes_reach_a_period_until_it_is_published(ward):
    ann = cast.nurse(ward, "Ann")
    cast.published(cast.period(ward, date(2027, 1, 25)), Ann="E")
    periods.close_wishes(period=(closed := cast.period(ward)))
    content = (
        "name,date,wish,star\nAnn,2027-01-26,E,\nAnn,2027-02-01,Off > L,yes\nAnn,2027-06-01,N,"
    )
    assert "is published" in skipped(load(ward, "wishes", content))[0]
    closed.refresh_from_db()
    [hers] = wishes_for(closed, [ann.nurse_id])
    assert hers["asked"] == {"2027-02-01": cast.ranking(ward, ".", "L")}
    assert hers["starred"] == ["2027-02-01"]
    assert load(ward, "wishes", content).plan.changes == []

    [change] = load(ward, "wishes", "name,date,wish\nAnn,2027-02-01,E").plan.changes
    assert (
        change.detail == "Off, then Late. Not Early or Night. ★ → Early. Not Off, Late or Night. ★"
    )
    assert Wish.objects.get(day=FEBRUARY).ranking == cast.ranking(ward, "E")


def test_wishes_that_cannot_hold_are_problems(staffed):
    def said(*rows):
        return doubts(attempt(staffed, "wishes", "id,date,wish,star\n" + "\n".join(rows)))

    assert "another wish for that day in row 2" in said("42,2027-02-01,E,", "42,2027-02-01,L,")
    assert "over 3 stars" in said(*(f"42,2027-02-0{day},E,yes" for day in range(1, 5)))
    assert "Only a wish for one date" in said("42,usual,E,yes")
    assert "What is “Q”?" in said("42,usual,E > Q,")
    assert not Wish.objects.exists()
