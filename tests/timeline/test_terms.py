"""Each plain action on a nurse's page, and what then follows her terms of the date."""

from datetime import date, time
from decimal import Decimal

from scheduling.models import Leave, LeaveKind, Skill, Ward
from scheduling.models.messages import Message
from scheduling.planning.fairness.history import read_history
from scheduling.planning.problem.inputs import read_inputs
from scheduling.planning.review.standing import snapshot_of
from scheduling.services.billing import closing, worked
from scheduling.services.leave import entering, kinds, requesting
from scheduling.services.wards import expiring, spells, staff, terms, ward_settings
from scheduling.timeline.terms import post_of
from tests import cast
from tests.billing import pay
from tests.swaps import trading
from tests.timeline import asking
from tests.timeline.asking import at_nine, balance, billed, broken, due_and_worked, feb, jan
from tests.views.browsing import Visitor

WEEK = "EEEEE.."


def _hours_on(contract, *days):
    return [post_of(contract).hours.on(day) for day in days]


def test_a_change_of_hours_is_listed_as_coming_and_can_be_taken_back(ada, as_head):
    form = as_head.open("nurse", ada.pk).click("Change hours")
    page = form.press(weekly_hours="15", since="2027-03-01")
    assert "Contract hours a week: 37.5 → 15 1 March 2027 Coming" in page.text
    assert _hours_on(ada, feb(28), date(2027, 3, 1)) == [37.5, 15]
    assert "37.5 → 15" in Visitor(ada.nurse.user).open("my-record", ada.ward.slug).text
    page.click("Remove 1 March").press("Remove")
    assert _hours_on(ada, feb(28), date(2027, 3, 1)) == [37.5, 37.5]


def test_a_change_with_no_date_waits_for_the_shift_that_she_is_on(ward, ada, bea, head):
    pay.publish(ward, jan(11), Ada=WEEK, Bea="LLLLL..")
    for contract in ada, bea:
        terms.change(contract=contract, by=head, weekly_hours=Decimal(30))
    assert _hours_on(ada, jan(11), jan(12)) == [37.5, 30]
    assert _hours_on(bea, jan(10), jan(11)) == [37.5, 30]


def test_hours_that_are_coming_can_be_brought_forward_on_her_page(ada, head, as_head):
    terms.change(contract=ada, by=head, since=feb(1), weekly_hours=Decimal(30))
    pay.change(ada)  # a program that gives back the contract's own value
    assert _hours_on(ada, jan(20), feb(1)) == [37.5, 30]
    as_head.open("nurse", ada.pk).press(weekly_hours="30")
    assert _hours_on(ada, jan(10), jan(20), feb(1)) == [37.5, 30, 30]


def test_a_promotion_counts_for_pay_from_its_date(ward, ada, as_head):
    pay.rate(30, grade="Band 6")
    pay.publish(ward, feb(1), Ada="EEE....")
    as_head.open("nurse", ada.pk).click("Promote").press(grade="Band 6", since="2027-02-03")
    assert pay.amounts(*pay.FEBRUARY) == ["150.00", "150.00", "225.00"]


def test_a_skill_stops_counting_when_it_expires(ward, ada, head, as_head):
    as_head.open("nurse", ada.pk).click("Add a skill").press(skill="IV")
    cast.cover(ward, "E", 1, skill="IV", weekdays=range(4))
    period = pay.publish(ward, feb(1), Ada=WEEK).period
    assert asking.gaps(period) == []
    as_head.open("nurse", ada.pk).click("IV").press(until="2027-02-02")
    assert len(asking.gaps(period)) == 2
    page = as_head.open("ward", ward.slug)
    assert "Ada’s skill IV expires on 2 February 2027" in page.text
    assert "needs a repair" in page.text
    page.click("Ada’s skill IV").press(until="2028-02-02")
    assert asking.gaps(period) == []


def test_both_are_warned_once_before_a_skill_expires(ada, head, clock):
    def warned():
        expiring.warn()
        return sorted(Message.objects.filter(subject__contains="expires").values_list("to"))

    terms.set_skill(contract=ada, by=head, skill=staff.label(Skill, "IV"), until=date(2027, 6, 1))
    assert warned() == []
    clock.move_to(at_nine(date(2027, 4, 2)))
    assert warned() == warned() == [(head.pk,), (ada.nurse.user_id,)]


def test_ending_and_taking_back_are_one_action_each(ward, ada, as_head):
    page = as_head.open("nurse", ada.pk).click("End the contract").press(last_day="2027-01-31")
    assert (
        "Choose a day after her last"
        in page.click("Take back").press(first_day="2027-01-31").errors
    )
    page = page.click("Take back").press(first_day="2027-02-04", weekly_hours="21")
    assert "Back on Ward 7 4 February 2027 Coming" in page.text
    assert "Last day on Ward 7 31 January 2027" in page.text
    period = cast.period(ward)
    assert read_inputs(period).due(0) == 12 * 60
    assert (len(broken(period, Ada="..E")), broken(period, Ada="...E")) == (1, [])


def test_moving_her_tells_the_other_head_nurse_and_keeps_her_terms(ward, as_head, outsider):
    ada = cast.nurse(ward, "Ada", hours="22.5", working_days=[0, 1, 2])
    new = Ward.objects.get(name="Ward 9")
    as_head.open("nurse", ada.pk).click("Move").press(to=new.pk, first_day="2027-02-01")
    ada.refresh_from_db()
    there = new.contracts.get()
    assert (ada.last_day, there.first_day) == (jan(31), feb(1))
    assert (there.weekly_hours, there.working_days) == (22.5, [0, 1, 2])
    assert "Ada joins Ward 9" in Visitor(outsider).open("messages").text


def test_a_new_head_nurse_does_not_read_her_earlier_sickness(ward, ada, outsider):
    cast.leave(ada, jan(4), 2, code="SK")
    new = Ward.objects.get(name="Ward 9")
    spells.move(contract=ada, by=None, to=new, first_day=jan(11))
    assert "Sickness, " not in Visitor(outsider).open("leave", new.slug, query="?all").text


def test_a_correction_shows_what_it_would_alter_before_it_is_saved(ward, ada, as_head):
    pay.publish(ward, jan(4), Ada=WEEK)
    preview = as_head.open("change-hours", ada.pk).press(weekly_hours="30", since="2027-01-04")
    assert "Hours due change by −7.5 Hours balance: 0 becomes +7.5" in preview.text
    assert balance(ada) == 0
    preview.press("Save the correction")
    assert (due_and_worked(ada), balance(ada)) == ([(30, 37.5)], 7.5)


def test_a_corrected_shift_in_a_closed_month_becomes_adjustments(ward, ada, as_head, administrator):
    pay.publish(ward, date(2026, 12, 7), Ada=WEEK)
    closing.close_month(month=pay.DECEMBER[0], by=administrator)
    closed = pay.exported(*pay.DECEMBER)
    form = as_head.open("shift", cast.shift(ward, "E").pk)
    preview = form.press(ends="16:00", since="2026-12-10")
    for words in (
        "A closed month does not change",
        "Hours worked change by +2",
        "The pay for 2 shifts changes",
    ):
        assert words in preview.text
    assert "40.00" not in preview.text  # her pay is not her head nurse's to see
    assert cast.shift(ward, "E").ends == time(15)
    preview.press("Save the correction")
    assert (pay.exported(*pay.DECEMBER), billed(ada)) == (closed, (39.5, 0, 790))


def test_new_shift_times_from_a_date_are_offered_as_a_new_version(ward, ada, as_head):
    pay.publish(ward, feb(1), Ada=WEEK)
    as_head.open("shift", cast.shift(ward, "E").pk).press(starts="06:00", since="2027-02-04")
    page = as_head.open("ward", ward.slug)
    assert "Early is 06:00–15:00 from Thu 4 Feb, but is published with its old times" in page.text
    page.press("Repair").click("Publish").press("Publish")
    assert [start.hour for start, _end in asking.events(ada)] == [7, 7, 7, 6, 6]


def test_hours_recorded_on_another_ward_put_a_coming_shift_in_trouble(ward, other, ada, as_head):
    cast.rule(ward, "least_rest", hours=11)
    there = cast.nurse(other, "Ada", staff_number="A1", hours="0")
    pay.publish(ward, jan(11), Ada=".EE....")
    pay.record(there, jan(11), shift_type=cast.shift(other, "L"))
    page = as_head.open("ward", ward.slug)
    assert "rest" in page.text.partition("needs a repair")[2]
    page.press("Repair")
    assert cast.rows_of(ward.periods.get().rosters.latest("pk")) == {"Ada": "..E...."}


def test_what_was_worked_counts_for_fairness(ward, ada, bea):
    pay.publish(ward, jan(4), Ada="NN.....", Bea=WEEK)
    pay.record(ada, jan(5), "sick")
    pay.record(bea, jan(9), shift_type=cast.shift(ward, "N"))
    [records] = read_history(ward).records
    counts = [(r.nights, r.weekend_shifts) for r in (records[ada.nurse_id], records[bea.nurse_id])]
    assert counts == [(1, 0), (1, 1)]


def test_the_balance_opens_to_its_opening_value_periods_and_adjustments(ward, ada, as_head):
    pay.publish(ward, date(2026, 12, 28), Ada="E......")
    pay.publish(ward, jan(4), Ada="EEEEEE.")
    page = as_head.open("nurse", ada.pk).click("See or adjust")
    assert "first day of one" in page.press(is_opening="yes", hours="4", day="2027-01-05").errors
    page = page.press(is_opening="yes", hours="4", day="2027-01-04")
    assert "Give the reason" in page.press(hours="-1.5").errors
    page = page.press(hours="-1.5", reason="Left early for the dentist")
    assert balance(ada) == 4 + 7.5 - 1.5
    assert "Left early for the dentist" in Visitor(ada.nurse.user).open("my-record", ward.slug).text
    assert read_history(ward).balance == {ada.nurse_id: 600}


def test_a_joiner_owes_nothing_until_she_is_rostered_and_her_work_counts(ward, ada):
    pay.publish(ward, jan(11), Ada=WEEK)
    gil = cast.nurse(ward, "Gil", first_day=jan(4))
    pay.record(gil, jan(11), shift_type=cast.shift(ward, "E"))
    assert balance(gil) == 7.5
    pay.publish(ward, jan(11), Ada="EEEEL..")
    assert balance(gil) == 7.5
    pay.publish(ward, jan(11), Ada=WEEK, Gil="..LLL..")
    assert due_and_worked(gil) == [(37.5, 30)]


def test_hours_cannot_be_changed_from_after_her_last_day(ada, head, as_head):
    spells.end(contract=ada, by=head, last_day=feb(2))
    page = as_head.open("change-hours", ada.pk).press(weekly_hours="15", since=feb(3))
    assert "has left the ward by then" in page.errors


def test_a_request_that_spans_a_move_is_cut_in_two(ward, other, ada, head):
    annual = LeaveKind.objects.get(code="AL")
    requesting.ask(contract=ada, kind=annual, first_day=feb(1), last_day=feb(5))
    spells.move(contract=ada, by=head, to=other, first_day=feb(3))
    assert list(ada.nurse.leave_requests.values_list("ward", "first_day", "last_day")) == [
        (ward.pk, feb(1), feb(2)),
        (other.pk, feb(3), feb(5)),
    ]


def test_her_allowance_neither_shows_nor_lets_the_old_ward_set_the_new_wards_time(
    ward, ada, as_head, outsider
):
    annual = LeaveKind.objects.get(code="AL")
    annual.unit, annual.hours_a_year, annual.is_pro_rata = "hours", Decimal(365), True
    kinds.save_kind(kind=annual)
    new = Ward.objects.get(name="Ward 9")
    spells.move(contract=ada, by=None, to=new, first_day=feb(1), weekly_hours=Decimal(30))
    page = as_head.open("leave-allowance", ada.pk, annual.pk, 2027)
    assert "31 of 365 days 31 Earned on other wards 267.2" in page.text
    assert "80%" not in page.text
    assert "Its head nurse sets this" in page.press(hours="10").errors


def test_recorded_hours_are_listed_by_the_clock_of_their_own_day(ward, ada, as_head):
    pay.publish(ward, jan(4), Ada=WEEK)
    pay.record(ada, jan(5), ends="16:00")
    ward_settings.change_settings(ward=ward, time_zone="America/New_York")
    assert "07:00–16:00" in as_head.open("worked", ward.slug, query="?day=2027-01-20").text


def test_recorded_work_stays_on_the_grid_when_her_end_date_is_moved_before_it(ward, ada, bea, head):
    period = pay.publish(ward, jan(4), Ada=WEEK).period
    pay.record(ada, jan(5), ends="16:00")
    spells.end(contract=ada, by=head, last_day=jan(1))
    shown = snapshot_of(asking.current(period))[0]
    assert [bool(cell) for cell in shown.worked_ids[0][:3]] == [False, True, False]
    assert (billed(ada)[0], balance(ada)) == (8.5, 8.5)


def test_leave_takes_the_night_before_even_if_that_was_void_at_the_time(ward, ada, bea, head):
    pay.publish(ward, feb(1), Ada="..N....")
    spells.end(contract=ada, by=head, last_day=feb(2))
    cast.leave(ada, feb(4))
    spells.end(contract=ada, by=head, last_day=None)
    assert asking.events(ada) == []


def test_sickness_takes_the_place_of_a_half_day_of_leave(ward, ada, head):
    pay.publish(ward, jan(4), Ada=WEEK)
    half = {"starts": time(12), "ends": time(0), "is_half_day": True}
    kind = LeaveKind.objects.get(code="AL")
    leave = Leave(nurse=ada.nurse, kind=kind, first_day=jan(5), last_day=jan(5), **half)
    worked.record(ward=ward, nurse=ada.nurse, day=jan(5), outcome="sick")
    entering.save_leave(ward=ward, leave=leave, by=head)
    assert (billed(ada)[:2], balance(ada)) == ((30, 7.5), 0)


def test_a_correction_cannot_put_her_on_two_shifts_at_once(ward, ada, as_head):
    pay.publish(ward, jan(4), Ada="NE.....")
    form = as_head.open("shift", cast.shift(ward, "E").pk)
    refusal = form.press(starts="06:00", since="2027-01-04")
    assert "Ada would be on two shifts at once on Tue 5 Jan" in refusal.text
    assert (cast.shift(ward, "E").starts, billed(ada)[0]) == (time(7), 15)


def test_the_balance_and_the_bill_agree_on_an_old_roster_with_an_overlap(ward, ada):
    ward.shift_types.filter(code="E").update(starts=time(6))
    pay.publish(ward, jan(4), Ada="NE.....")
    assert (billed(ada)[0], due_and_worked(ada)) == (7.5, [(37.5, 7.5)])


def test_a_joiner_who_takes_one_shift_over_does_not_owe_the_whole_period(ward, ada):
    pay.publish(ward, feb(1), Ada=WEEK)
    bea = cast.nurse(ward, "Bea", signs_in=True, first_day=feb(1))
    trading.done(ada, 2, "Bea")
    assert (balance(ada), balance(bea)) == (-7.5, 7.5)
