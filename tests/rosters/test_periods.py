from datetime import date

import pytest

from scheduling.models import Period, Wish
from scheduling.planning.problem.compiling import compiled_for
from scheduling.refusals import Refused, Stale
from scheduling.services.rosters import drafts, periods, runs
from scheduling.services.wishes import wishing
from tests import cast
from tests.cast import FEBRUARY


def usual(period):
    return compiled_for(period).inputs.wishes[0]["usual"]


@pytest.mark.parametrize(
    ("first", "days", "following"),
    [
        (date(2027, 2, 8), 14, (date(2027, 2, 22), date(2027, 3, 7))),
        (date(2027, 1, 1), 31, (date(2027, 2, 1), date(2027, 2, 28))),
        (date(2027, 11, 1), 30, (date(2027, 12, 1), date(2027, 12, 31))),
    ],
)
def test_the_next_period_is_as_long_or_the_next_month(ward, first, days, following):
    cast.period(ward, first, days)
    assert periods.next_dates(ward) == following


def test_a_period_may_be_26_weeks_and_no_more(ward):
    with pytest.raises(Refused, match="26 weeks"):
        cast.period(ward, days=183)
    assert cast.period(ward, days=182).last_day == date(2027, 8, 1)


def test_closing_fixes_the_wishes_until_they_are_reopened(ward, ann, period):
    early, night = cast.ranking(ward, "E"), cast.ranking(ward, "N")
    wishing.set_usual(contract=ann, ranking=early)
    on_her_page = Period.objects.get()
    periods.close_wishes(period=period)
    wishing.set_usual(contract=ann, ranking=night)
    periods.close_wishes(period=period)
    with pytest.raises(Stale, match="have closed"):
        wishing.set_days(contract=ann, period=on_her_page, days=[FEBRUARY], ranking=night)
    with pytest.raises(Stale, match="have closed"):
        wishing.send(contract=ann, period=on_her_page)
    assert usual(period) == early

    periods.reopen_wishes(period=period)
    wishing.set_days(contract=ann, period=on_her_page, days=[FEBRUARY], ranking=early)
    assert compiled_for(period).inputs.wishes[0] == {"usual": night, "asked": {"2027-02-01": early}}


def test_the_next_period_collects_while_the_current_one_is_live(ward, ann, period, clock):
    cast.published(period, Ann="E")
    following = cast.period(ward, date(2027, 2, 8))
    clock.move_to(date(2027, 2, 3))
    wishing.set_usual(contract=ann, ranking=cast.ranking(ward, "N"))
    assert (usual(period), usual(following)) == ({}, cast.ranking(ward, "N"))
    assert periods.open_period(ward) == following


def test_a_published_period_is_not_reopened_moved_or_begun_again(period, head):
    stale = Period.objects.get()
    cast.published(period, Ann="E")
    for begin in (runs.generate, drafts.start_empty):
        with pytest.raises(Refused, match="choose Change"):
            begin(period=stale, by=head)
    stale.last_day = date(2027, 2, 9)
    with pytest.raises(Refused, match="only while wishes"):
        periods.save_period(period=stale)
    with pytest.raises(Refused, match="cannot be reopened"):
        periods.reopen_wishes(period=stale)


def test_a_wish_is_for_a_day_of_the_period_on_which_she_is_on_the_staff(ward, period):
    cat = cast.nurse(ward, "Cat", last_day=date(2027, 2, 3))
    for day in (date(2027, 1, 31), date(2027, 2, 4)):
        with pytest.raises(Refused, match="on the staff"):
            wishing.set_days(contract=cat, period=period, days=[FEBRUARY, day], ranking={"off": 1})
    assert not Wish.objects.exists()


@pytest.mark.parametrize("begin", [runs.generate, drafts.start_empty])
def test_a_refused_start_leaves_wishes_open(ward, head, begin):
    period = cast.period(ward)
    with pytest.raises(Refused, match="Nobody is on the staff"):
        begin(period=period, by=head, close_wishes=True)
    assert period.is_collecting
    assert Period.objects.get().is_collecting
