"""Overtime at +50%, and nurses who work on two wards."""

from datetime import date, time, timedelta

import pytest

from scheduling.billing.drafts import draft_cost
from scheduling.planning.review.judging import review_of
from scheduling.refusals import Refused
from scheduling.services.billing import worked
from scheduling.services.rosters import publishing
from scheduling.services.wards import ward_settings
from tests import cast
from tests.billing import pay
from tests.cast import FEBRUARY


def overtime(first=date.min, last=date.max):
    return [line.price.overtime_minutes for line in pay.lines(first, last) if not line.is_leave]


@pytest.fixture
def elsewhere(ann, head):
    """Ann's contract on Ward 8, where a shift is 11 hours: D 07-19 and N 19-07."""
    other = cast.ward("Ward 8", head, template="two-12")
    return cast.nurse(other, "Ann", staff_number=ann.nurse.staff_number, hours="11")


def test_it_falls_on_the_shifts_that_cross_the_threshold_wherever_the_range_is_cut(ward, ann):
    pay.terms(overtime="fixed", full_week=20)
    pay.publish(ward, date(2027, 3, 29), Ann="EE.EE..E")
    assert pay.amounts(*pay.ALWAYS) == ["150.00", "150.00", "175.00", "225.00", "150.00"]
    assert pay.amounts(date(2027, 4, 1)) == ["175.00"]


def test_the_week_is_the_wards(ward, ann):
    pay.terms(overtime="fixed", full_week=15)
    pay.publish(ward, FEBRUARY, Ann="EEEEE")
    ward_settings.change_settings(ward=ward, first_weekday=3)
    assert overtime() == [0, 0, 450, 0, 0]


@pytest.mark.parametrize(("add_up", "amount"), [(False, "207.50"), (True, "222.50")])
def test_it_is_the_last_minutes_and_combines_like_any_premium(ward, ann, add_up, amount):
    pay.premium("Dawn", 75, "05:30", "07:00")
    pay.terms(overtime="fixed", full_week=2.5, overtime_percent=50, premiums_add_up=add_up)
    pay.publish(ward, FEBRUARY, Ann="N")
    # 2.5 hours at 20, 3.5 at 30, and 1.5 at 35 or 45
    assert pay.amounts(FEBRUARY) == [amount]


def test_new_contract_hours_and_new_terms_leave_earlier_weeks_alone(ward, ann):
    pay.terms(overtime="contract")
    pay.publish(ward, date(2027, 1, 4), Ann="EEE....EEE....EEE")
    pay.change(ann, hours="15")  # on the 11th
    pay.terms(date(2027, 1, 18), overtime="none")
    assert overtime() == [0, 0, 0, 0, 0, 450, 0, 0, 0]


def test_a_contract_with_no_hours_has_a_full_week_and_sickness_does_not_count(ward, ann):
    pay.terms(overtime="contract", full_week=15)
    pay.change(ann, hours="0")
    pay.publish(ward, FEBRUARY, Ann="EEEE")
    pay.record(ann, FEBRUARY, "sick")
    assert overtime() == [0, 0, 0, 450]


def test_two_wards_count_together_against_both_contracts(ward, ann, elsewhere):
    pay.terms(overtime="contract")
    pay.change(ann, hours="15")
    pay.publish(ward, FEBRUARY, Ann="EE...E")
    pay.publish(elsewhere.ward, FEBRUARY, Ann="..DD")
    assert overtime() == [0, 0, 0, 660, 450]
    assert pay.amounts(*pay.FEBRUARY, ward=ward.pk) == ["150.00", "150.00", "225.00"]


@pytest.mark.parametrize("row", ["E", ".E"], ids=["the same day", "before her night has ended"])
def test_a_roster_that_double_books_her_cannot_be_published(ward, ann, elsewhere, head, row):
    elsewhere.ward.shift_types.filter(code="N").update(ends=time(8))
    draft = cast.draft(cast.period(ward), Ann=row)  # made first, so it was sound at the time
    assert review_of(draft).broken == []
    pay.publish(elsewhere.ward, FEBRUARY, Ann="N")
    assert [finding.can_be_overridden for finding in review_of(draft).broken] == [False]
    with pytest.raises(Refused, match="must-rule is broken: Ann"):
        publishing.publish(draft=draft, by=head)


def test_her_rest_counts_her_shifts_on_the_other_ward(ward, ann, elsewhere):
    cast.rule(ward, "least_rest", hours=11)
    pay.publish(elsewhere.ward, FEBRUARY, Ann="N")
    period = cast.period(ward)
    [short] = review_of(cast.draft(period, Ann=".L")).broken
    assert "Ann has only 8 hours’ rest" in short.sentence
    assert review_of(cast.draft(period, Ann=".N")).broken == []


def test_recorded_hours_cannot_overlap_her_shift_on_the_other_ward(ward, ann, elsewhere):
    pay.publish(ward, FEBRUARY, Ann="N")
    pay.publish(elsewhere.ward, FEBRUARY, Ann=".D")
    with pytest.raises(Refused, match="Ann was on Ward 8 from 07:00 to 19:00 on Tue 2 Feb"):
        pay.record(ann, FEBRUARY, ends="08:00")
    pay.record(elsewhere, FEBRUARY + timedelta(1), starts="08:00")
    pay.record(ann, FEBRUARY, ends="08:00")
    assert [line.minutes for line in pay.lines(*pay.FEBRUARY)] == [510, 600]


def test_a_draft_costs_what_it_will_be_billed(ward, ann, elsewhere, head):
    pay.terms(overtime="fixed", full_week=15)
    pay.publish(elsewhere.ward, FEBRUARY, Ann="D")
    period = pay.publish(ward, FEBRUARY, Ann="..E.").period
    draft = cast.draft(period, Ann="..EE")
    cost = draft_cost(draft)
    assert (cost.totals.amount, cost.change) == (410, 225)  # 185 and 225, against 185
    publishing.publish(draft=draft, by=head)
    assert pay.amounts(*pay.FEBRUARY, ward=ward.pk) == ["185.00", "225.00"]


def test_a_shift_that_she_was_called_in_for_on_the_other_ward_is_planned_around(
    ward, ann, elsewhere
):
    cast.rule(ward, "least_rest", hours=11)
    period = cast.period(ward)
    same_day, next_day = cast.draft(period, Ann="N"), cast.draft(period, Ann=".L")
    assert review_of(same_day).broken == review_of(next_day).broken == []
    pay.record(elsewhere, FEBRUARY, shift_type=cast.shift(elsewhere.ward, "N"))
    assert "works on another ward that day" in review_of(same_day).broken[0].sentence
    assert "Ann has only 8 hours’ rest" in review_of(next_day).broken[0].sentence
    worked.forget(ward=elsewhere.ward, nurse=ann.nurse, day=FEBRUARY)
    assert review_of(same_day).broken == []


def test_a_second_shift_that_day_on_the_other_ward_does_not_stop_a_new_version(
    ward, ann, elsewhere, head
):
    period = pay.publish(ward, FEBRUARY, Ann="E..").period
    pay.record(elsewhere, FEBRUARY, shift_type=cast.shift(elsewhere.ward, "N"))
    publishing.publish(draft=cast.draft(period, Ann="E.E"), by=head)
    with pytest.raises(Refused, match="Ann is recorded on Ward 8 from 19:00 to 07:00 on Mon 1 Feb"):
        publishing.publish(draft=cast.draft(period, Ann="L.E"), by=head)
    assert [line.minutes for line in pay.lines(*pay.FEBRUARY)] == [450, 660, 450]


def test_no_roster_can_give_her_a_shift_in_hours_that_she_stayed_late_for(ward, ann):
    pay.publish(ward, FEBRUARY, Ann="N.")
    pay.record(ann, FEBRUARY, ends="09:00")
    with pytest.raises(Refused, match="overlaps Early on Tue 2 Feb"):
        pay.publish(ward, FEBRUARY, Ann="NE")
    pay.record(ann, FEBRUARY + timedelta(1), shift_type=cast.shift(ward, "E"), starts="09:00")
    pay.publish(ward, FEBRUARY, Ann="NE")
    assert [line.minutes for line in pay.lines(*pay.FEBRUARY)] == [570, 330]
