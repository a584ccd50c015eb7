"""Dates, hours and names as people type them."""

from datetime import date
from decimal import Decimal

from scheduling.files.reading import amounts, dates
from scheduling.files.reading.report import Report
from scheduling.files.reading.sheets import Place
from scheduling.files.reading.spelling import are_alike, tidy


def read(*texts):
    report = Report()
    order = dates.settle_order([(Place(), text) for text in texts], report)
    return [dates.read_date(text, Place(), order, report) for text in texts], report


def test_spellings_of_a_date():
    spellings = """2027-03-25|2027/3/25|2027.03.25|20270325|25/03/2027|3/25/2027|25.3.27|25-03-27
    |25 Mar 2027|25-Mar-27|25MAR2027|March 25th, 2027|Thursday 25 March 2027|Thu 25/03/2027
    |25. März 2027|25 mars 2027|25 de marzo de 2027|2027年3月25日|46471|46471.0|2027-03-25T00:00:00Z
    |2027-03-25 00:00:00|3/25/2027 12:00:00 AM|２０２７-０３-２５|25. 3. 2027
    |25032027|2027-03-25 (Thu)|2027-03-25 07:30"""
    found = {text: read(text.strip())[0] for text in spellings.split("|")}
    assert found == {text: [date(2027, 3, 25)] for text in found}


def test_spellings_of_a_range_of_dates():
    ranges = """15-19 March 2027|15 Mar – 19 Mar 2027|15.03.-19.03.2027|15.–19.03.2027
    |15/03/27-19/03/27|2027-03-15/2027-03-19|March 15-19, 2027|2027-03-15 to 2027-03-19"""
    for text in ranges.split("|"):
        assert read(*dates.ends_of(text.strip()))[0] == [date(2027, 3, 15), date(2027, 3, 19)], text


def test_what_is_not_a_whole_date_is_a_problem():
    for text in (
        *("31/02/2027", "2027-13-01", "25/03", "March 2027", "25", "soon", "1/1/1900", "0/0/0"),
        *("Friday 25 March 2027", "99999999", "25/03/20277", "²", "٢٥", "1-1-0000", "00/01/2027"),
    ):
        [day], report = read(text)
        assert (day, len(report.problems)) == (None, 1), text


def test_one_date_settles_the_order_of_all_and_none_leaves_a_question():
    assert read("03/04/2027", "28/01/2027")[0][0] == date(2027, 4, 3)
    assert read("03/04/2027", "01/28/2027")[0][0] == date(2027, 3, 4)
    assert read("Sat 03/04/2027")[0] == [date(2027, 4, 3)]
    assert read("04/04/2027")[0] == [date(2027, 4, 4)]
    days, report = read("03.04.2027", "2027-01-28")
    assert (days[0], [question.key for question in report.unanswered]) == (None, ["date-order"])
    assert "Write every date the same way" in read("28/01/2027", "01/28/2027")[1].problems[0].text


def test_spellings_of_hours():
    spellings = (
        "37.5|37,5|37,50|37:30|37:30:00|37h30|37 h 30 min|37.5 hrs|37½|3.75E+1|37,5 Std.|３７.５"
    )
    found = {text: amounts.hours(text) for text in [*spellings.split("|"), "37.5 h/week", "37 ½"]}
    assert set(found.values()) == {Decimal("37.5")}, found
    assert amounts.hours("37:20") == Decimal("37.33")
    for text in ("NaN", "inf", "-5", "37:75", "about 30", "1.5625", "30-37", "1e99", "80%", ""):
        assert amounts.hours(text) is None, text


def test_spellings_of_a_name():
    for typed, stored in [
        ("MULLER, zoe", "Zoë Müller"),
        ("Zoe Mueller", "Zoë Müller"),
        (tidy("Zoe\u0308\xa0 Mu\u0308ller\u200b"), "Zoë Müller"),
        (tidy("ZoÃ« MÃ¼ller"), "Zoë Müller"),
        ("Anne O Neill", "Anne O’Neill"),
        ("ONeill Anne", "Anne O'Neill"),
        ("Anne Marie Smith", "Anne-Marie Smith"),
        ("Lukasz Weiss", "Łukasz Weiß"),
    ]:
        assert are_alike(typed, stored), typed
    for typed, stored in [("Ann Alee", "Anna Lee"), ("Sam", "Sam Lee"), ("राम", "रीमा")]:
        assert not are_alike(typed, stored), typed
