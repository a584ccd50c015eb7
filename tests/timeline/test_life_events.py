"""Ordinary changes that release 0.1.0 got wrong. Today is Monday 11 January 2027."""

from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal

import pytest
from django.urls import reverse

from scheduling.billing import ledger
from scheduling.models import Leave, LeaveKind, Ward
from scheduling.models.messages import Message
from scheduling.planning.problem.inputs import read_inputs
from scheduling.planning.review.judging import review_of
from scheduling.refusals import Refused
from scheduling.services.billing import closing
from scheduling.services.leave import entering, requesting
from scheduling.services.rosters import publishing
from scheduling.services.wards import shifts, spells, terms, ward_settings
from tests import cast
from tests.billing import pay
from tests.spreadsheets import chart, load, text
from tests.timeline import asking
from tests.timeline.asking import at_nine, balance, billed, broken, due_and_worked, feb, jan
from tests.views.browsing import Visitor

WEEK = "EEEEE.."


def test_fewer_hours_from_a_date_leave_earlier_periods_as_they_were(ward, ada, head):
    pay.publish(ward, jan(4), Ada=WEEK)
    fortnight = cast.period(ward, feb(1), 14)
    terms.change(contract=ada, by=head, since=feb(8), weekly_hours=Decimal(15))
    assert read_inputs(fortnight).due(0) == 52.5 * 60
    pay.publish(ward, jan(4), Ada=WEEK)
    assert (due_and_worked(ada), balance(ada)) == ([(37.5, 37.5)], 0)


def test_a_leaver_who_returns_keeps_her_first_spell(ward, ada, head):
    first = date(2026, 9, 7)
    cast.leave(ada, first + timedelta(7), 7)
    pay.publish(ward, first, Ada=WEEK + "." * 7)
    spells.end(contract=ada, by=head, last_day=date(2026, 9, 20))
    again = cast.nurse(ward, "Ada", staff_number="A1", first_day=feb(1), hours="30")
    assert (again.pk, again.first_day, again.last_day) == (ada.pk, feb(1), None)
    assert billed(ada) == (37.5, 37.5, 750)
    assert due_and_worked(ada) == [(37.5, 37.5)]
    assert read_inputs(cast.period(ward, feb(1))).due(0) == 30 * 60
    assert not read_inputs(cast.period(ward, jan(18))).contracts


def test_a_longer_shift_leaves_last_week_as_it_was_worked(ward, ada, head):
    cast.rule(ward, "most_hours_a_week", hours=40)
    period = pay.publish(ward, jan(4), Ada=WEEK + "..EE...").period
    early = cast.shift(ward, "E")
    early.ends = time(16)
    shifts.save_shift_type(shift=early)
    assert broken(period, Ada=WEEK + "..EE...") == []
    publishing.publish(draft=cast.draft(period, Ada=WEEK + "..EE..."), by=head)
    assert [line.minutes for line in pay.lines(*pay.JANUARY)] == [450] * 5 + [510] * 2


def test_a_corrected_zone_keeps_the_clock_times_and_the_pay(ward, ada, as_head):
    ward_settings.change_settings(ward=ward, time_zone="UTC")
    pay.premium("Night", 30, "20:00", "06:00")
    period = pay.publish(ward, feb(1), Ada="EE.....").period
    ward_settings.change_settings(ward=ward, time_zone="America/New_York")
    noon = datetime(2027, 2, 1, 12, tzinfo=UTC)
    assert asking.events(ada)[0] == (noon, noon + timedelta(hours=8))
    assert "07:00–15:00" in (hers := Visitor(ada.nurse.user).open("my-shifts", ward.slug).text)
    assert "02:00" not in hers
    assert "07:00–15:00" in as_head.open("current-version", period.pk).text
    assert pay.amounts(*pay.FEBRUARY) == ["150.00", "150.00"]


def test_a_new_first_weekday_leaves_past_overtime_alone(ward, ada, administrator):
    pay.terms(overtime="fixed")
    pay.publish(ward, date(2026, 12, 7), Ada="EEEEE.E" + "..EEE..")
    closing.close_month(month=pay.DECEMBER[0], by=administrator)
    before = pay.amounts(*pay.DECEMBER)
    assert before.count("225.00") == 1
    ward_settings.change_settings(ward=ward, first_weekday=6)
    assert list(ledger.lines(jan(1), date(2027, 12, 31))) == []
    assert (ward.week_of(jan(10)), ward.week_of(jan(20))) == (jan(4), jan(17))


def test_her_former_head_nurse_reaches_only_her_time_on_the_ward(ward, ada, head, outsider):
    new = Ward.objects.get(name="Ward 9")
    cast.leave(ada, date(2026, 10, 5), 2)
    there = spells.move(contract=ada, by=None, to=new, first_day=date(2026, 11, 9))
    cast.leave(there, jan(6), 3, code="SK")
    sick, former = Leave.objects.get(kind__code="SK"), Visitor(head, csrf=False)

    listed = former.open("leave", ward.slug, query="?all").text
    assert "Annual leave" in listed
    assert "Sickness, " not in listed
    for name in "change-leave", "remove-leave":
        assert former.client.post(reverse(name, args=[ward.slug, sick.pk])).status_code == 404
    assert "another ward" in former.open("nurse", ada.pk).press(grade="Band 7").errors
    assert "another ward" in former.open("promote", ada.pk).press(grade="Band 7").errors
    ada.nurse.refresh_from_db()
    assert (str(ada.nurse.grade), Leave.objects.count()) == ("Band 5", 2)
    assert "Sickness, " in Visitor(outsider).open("leave", new.slug).text


def test_a_night_that_she_was_called_in_for_counts_for_rest_and_balance(ward, ada):
    cast.rule(ward, "least_rest", hours=11)
    pay.publish(ward, jan(4), Ada=WEEK)
    pay.record(ada, jan(10), shift_type=cast.shift(ward, "N"))
    period = cast.period(ward, jan(11))
    [sentence] = broken(period, Ada="E")
    assert "rest" in sentence
    cast.cover(ward, "E", 1, weekdays=[0])
    assert cast.rows_of(cast.generated(period).draft)["Ada"][0] != "E"
    assert balance(ada) == 7.5


def test_a_nurse_who_moves_leaves_gaps_and_can_work_on_her_new_ward(ward, other, ada, head):
    cast.nurse(ward, "Bea")
    cast.cover(ward, "E", 1, weekdays=range(5))
    period = pay.publish(ward, feb(1), Ada=WEEK).period
    annual = LeaveKind.objects.get(code="AL")
    asked = requesting.ask(contract=ada, kind=annual, first_day=feb(22), last_day=feb(23))
    spells.move(contract=ada, by=head, to=other, first_day=feb(3))

    assert len(asking.gaps(period)) == 3
    assert (
        "Ada has left the ward before Early Wed 3 Feb" in Visitor(head).open("ward", ward.slug).text
    )
    version = publishing.publish(draft=cast.draft(cast.period(other), Ada="..LLL.."), by=head)
    assert cast.rows_of(version) == {"Ada": "..LLL.."}
    assert [line.ward_name for line in pay.lines(*pay.FEBRUARY) if line.minutes] == [
        "Ward 7"
    ] * 2 + ["Ward 8"] * 3
    asked.refresh_from_db()
    assert (asked.ward, asked.state) == (other, "waiting")


def test_a_leavers_request_lapses(ada, head):
    annual = LeaveKind.objects.get(code="AL")
    asked = requesting.ask(contract=ada, kind=annual, first_day=feb(22), last_day=feb(23))
    spells.end(contract=ada, by=head, last_day=feb(2))
    asked.refresh_from_db()
    assert asked.state == "lapsed"


def test_removing_leave_never_pays_two_shifts_at_once(ward, other, ada):
    there = cast.nurse(other, "Ada", staff_number="A1", hours="0")
    pay.publish(ward, jan(4), Ada="E......")
    cast.leave(ada, jan(4))
    pay.record(there, jan(4), shift_type=cast.shift(other, "E"))
    entering.remove_leave(ward=ward, leave=Leave.objects.get())
    assert billed(ada) == (7.5, 0, 150)


def test_a_new_rule_is_on_the_first_page_with_its_repair(ward, ada, as_head):
    period = pay.publish(ward, feb(1), Ada="NNNN...").period
    cast.rule(ward, "never_shifts", scope={"nurse": ada.nurse, "first_day": feb(3)}, shifts=["N"])
    page = as_head.open("ward", ward.slug)
    for words in "Ada", "Wed 3 Feb", "Thu 4 Feb":
        assert words in page.text.partition("needs a repair")[2]
    assert "Tue 2 Feb" not in page.text
    page.press("Repair")
    draft = period.rosters.latest("pk")
    assert (cast.rows_of(draft), review_of(draft).broken) == ({"Ada": "NN....."}, [])
    publishing.publish(draft=draft, by=cast.head_of(ward))
    assert "needs a repair" not in as_head.open("ward", ward.slug).text


def test_a_past_week_that_names_only_ada_leaves_beas_balance_alone(ward, ada, bea):
    days = [jan(4 + step) for step in range(7)]
    load(ward, "roster", text(chart(["name", *days], body={"Ada": "EEEE..."})))
    assert (balance(ada), balance(bea)) == (-7.5, 0)


@pytest.mark.parametrize("is_leave_first", [True, False])
def test_every_part_agrees_on_a_night_that_runs_into_leave(ward, ada, as_head, is_leave_first):
    cast.cover(ward, "N", 1, weekdays=[1])
    period = cast.period(ward)
    if is_leave_first:
        cast.leave(ada, feb(3))
        assert broken(period, Ada=".N") == []
        cast.published(period, Ada=".N")
        assert (len(asking.events(ada)), billed(ada)[0], asking.gaps(period)) == (1, 7.5, [])
        cast.rule(ward, "no_night_before_leave")
        assert "just before leave" in as_head.open("ward", ward.slug).text
        assert broken(period, Ada=".L") == []
        return
    cast.published(period, Ada=".N")
    [draft] = cast.leave(ada, feb(3))
    assert cast.rows_of(draft) == {"Ada": "......."}
    assert (asking.events(ada), billed(ada)[0], len(asking.gaps(period))) == ([], 0, 1)
    assert "Ada is away for Night Tue 2 Feb" in as_head.open("ward", ward.slug).text


@pytest.mark.parametrize("by_rule", [True, False])
@pytest.mark.parametrize(
    ("first", "days", "leave", "due", "shifts"),
    [(feb(1), 28, 3, 67.5, 9), (date(2027, 7, 1), 31, 0, 90, 12)],
)
def test_hours_are_due_on_the_days_that_she_can_work(
    ward, by_rule, first, days, leave, due, shifts
):
    ada = cast.nurse(ward, "Ada", hours="22.5", working_days=None if by_rule else [0, 1, 2])
    if by_rule:
        cast.rule(ward, "only_weekdays", scope={"nurse": ada.nurse}, weekdays=[0, 1, 2])
    cast.rule(ward, "contract_hours", hours=2)
    if leave:
        cast.leave(ada, first + timedelta(7), leave)
    period = cast.period(ward, first, days)
    assert read_inputs(period).due(0) == due * 60
    row = cast.rows_of(cast.generated(period).draft)["Ada"]
    assert days - row.count(".") == shifts


def test_sickness_in_a_booked_week_takes_those_days_and_gives_them_back(ward, ada, clock):
    cast.rule(ward, "contract_hours", hours=2)
    cast.leave(ada, feb(8), 7)
    period = pay.publish(ward, feb(1), Ada=WEEK + "." * 7).period
    clock.move_to(at_nine(feb(12)))
    cast.leave(ada, feb(9), 2, code="SK")
    assert (asking.leave_balance(ada).booked, asking.leave_balance(ada, "SK").booked) == (5, 2)
    assert billed(ada) == (37.5, 37.5, 750)
    assert (balance(ada), broken(period, Ada=WEEK)) == (0, [])


def test_namesakes_are_told_apart_everywhere(ward, head, as_head):
    one, two = (cast.nurse(ward, "Ada Lane", staff_number=number) for number in ("71", "72"))
    period = cast.period(ward)
    draft = cast.draft(period)
    version = publishing.publish(draft=cast.draft(period), by=head)
    for page in (
        as_head.open("staff", ward.slug),
        as_head.open("add-leave", ward.slug),
        as_head.open("leave-year", ward.slug),
        as_head.open("leave-balances", ward.slug),
        as_head.open("fairness", ward.slug),
        as_head.open("draft", draft.pk),
        as_head.open("print", version.pk),
        as_head.open("ward-roster", period.pk),
    ):
        assert "Ada Lane (71)" in page.text, page.url
        assert "Ada Lane (72)" in page.text, page.url
    cast.leave(two, feb(15))
    with pytest.raises(Refused, match=r"Ada Lane \(72\) already has leave"):
        cast.leave(type(two).objects.get(pk=two.pk), feb(15))
    pay.change(two, name="Ada Moss")
    one.nurse.refresh_from_db()
    assert str(one.nurse) == "Ada Lane"


def test_a_period_with_the_wrong_dates_is_withdrawn(ward, ada, as_head):
    version = pay.publish(ward, feb(1), Ada=WEEK)
    page = as_head.open("version", version.pk).click("Withdraw").press("Withdraw")
    assert "Withdrawn, and the nurses are told" in page.text
    assert "is withdrawn" in Message.objects.filter(to=ada.nurse.user).latest("pk").subject
    assert (asking.events(ada), billed(ada), balance(ada)) == ([], (0, 0, 0), 0)
    readable = page.click(str(version.period))
    assert "Version 1, withdrawn" in readable.text
    assert cast.rows_of(version) == {"Ada": WEEK}
    assert pay.publish(ward, feb(2), Ada=WEEK).version == 1


def test_leave_across_a_move_is_whole_to_one_who_heads_both_wards(ward, other, ada, head, as_head):
    spells.move(contract=ada, by=head, to=other, first_day=feb(3))
    cast.leave(ada, feb(1), 7)
    as_head.open("remove-leave", other.slug, Leave.objects.get().pk).press("Remove")
    assert not Leave.objects.exists()
    cast.leave(ada, feb(1), 7)
    other.heads.set([newer := cast.account("newer")])
    Visitor(newer).open("remove-leave", other.slug, Leave.objects.get().pk).press("Remove")
    assert list(Leave.objects.values_list("first_day", "last_day")) == [(feb(1), feb(2))]
