from datetime import UTC, date, datetime, time, timedelta

import pytest

from scheduling.models import Period, Ward
from scheduling.models.messages import Message
from scheduling.refusals import Refused, Stale
from scheduling.services.rosters import periods
from scheduling.services.wards import ward_settings
from scheduling.services.wishes import deadlines, wishing
from tests import cast
from tests.cast import FEBRUARY

pytestmark = pytest.mark.each_database

OPEN = "Wishes for 1 – 7 February 2027 are open"
REMINDER = "Reminder: enter your wishes for 1 – 7 February 2027"
CLOSED = "Wishes for 1 – 7 February 2027 have closed"


@pytest.fixture
def at(clock):
    """Moves the clock, lets beat call twice, and returns who was told what."""

    def keep(month, day, hour=12, minute=0):
        clock.move_to(datetime(2027, month, day, hour, minute, tzinfo=UTC))
        Message.objects.all().delete()
        deadlines.keep()
        deadlines.keep()
        return sorted(Message.objects.values_list("to__username", "subject"))

    return keep


def staffed(ward, *names):
    return [cast.nurse(ward, name, signs_in=True) for name in names]


def timed(period, **dates):
    period.refresh_from_db()
    vars(period).update(dates)
    return periods.save_period(period=period)


def ask(contract, period):
    wishing.set_days(contract=contract, period=period, days=[period.first_day], ranking={"off": 1})


def test_wishes_open_remind_the_silent_twice_and_close_each_once(ward, at):
    ann, bea, _cat, dee = staffed(ward, "Ann", "Bea", "Cat", "Dee")
    cast.nurse(ward, "Eve")
    cast.leave(dee, FEBRUARY, days=7)
    period = timed(cast.period(ward), wishes_open=date(2027, 1, 13), wishes_due=date(2027, 1, 22))
    assert at(1, 12, 23, 59) == []
    with pytest.raises(Stale, match="open on Wed 13 Jan"):
        ask(ann, period)
    assert at(1, 13, 0) == [(name, OPEN) for name in ("ann", "bea", "cat", "dee")]
    ask(ann, period)
    assert at(1, 19, 8, 59) == []
    assert at(1, 19, 9) == [("bea", REMINDER), ("cat", REMINDER)]
    wishing.send(contract=bea, period=period)
    assert at(1, 20) == []
    assert at(1, 21, 9) == [("cat", REMINDER)]
    assert at(1, 22, 23, 59) == []
    assert at(1, 23, 0) == [("head", CLOSED)]
    assert Message.objects.get().text.startswith("2 of 5 nurses")
    period.refresh_from_db()
    assert period.closed_wishes[str(ann.nurse_id)]["asked"] == {"2027-02-01": {"off": 1}}


def test_after_an_outage_only_what_still_matters_is_sent(ward, at):
    staffed(ward, "Ann")
    timed(cast.period(ward), wishes_due=date(2027, 1, 22))
    at(1, 11)
    assert at(1, 22) == [("ann", REMINDER)]
    timed(cast.period(ward, date(2027, 2, 8)), wishes_due=date(2027, 1, 24))
    assert {who for who, _subject in at(1, 30)} == {"head"}


def test_the_deadline_is_the_wards_time_and_holds_while_beat_is_down(ward, clock):
    [ann] = staffed(ward, "Ann")
    period = timed(  # the day on which London's clocks go forward
        cast.period(ward, date(2027, 4, 5)), wishes_due=date(2027, 3, 28), wishes_due_time=time(17)
    )
    clock.move_to(datetime(2027, 3, 28, 15, 59, tzinfo=UTC))
    ask(ann, period)
    clock.shift(timedelta(minutes=1))
    with pytest.raises(Stale, match="have closed"):
        ask(ann, period)


def test_reopened_wishes_stay_open_and_a_later_deadline_reopens_them(ward, at):
    staffed(ward, "Ann")
    period = timed(cast.period(ward), wishes_due=date(2027, 1, 12))
    at(1, 11)
    at(1, 13)
    timed(period, wishes_due=date(2027, 1, 20))
    assert at(1, 17) == [("ann", REMINDER)]
    assert at(1, 21) == [("head", CLOSED)]
    periods.reopen_wishes(period=period)
    assert at(1, 22) == []
    assert Period.objects.get().is_open


def test_a_timetable_opens_each_next_period_but_not_one_that_she_removed(ward, at):
    staffed(ward, "Ann")
    cast.published(cast.period(ward, days=28))
    ward_settings.change_settings(ward=ward, opens_days_ahead=30, closes_days_ahead=10)
    assert at(1, 29) == []
    assert at(1, 30) == [("ann", "Wishes for 1 – 31 March 2027 are open")]
    march = Period.objects.last()
    assert march.wishes_due == date(2027, 2, 19)
    periods.remove_period(period=march)
    assert at(1, 31) == []


def test_a_minute_with_nothing_to_do_leaves_the_wards_plans_alone(ward, at):
    timed(cast.period(ward), wishes_due=date(2027, 1, 22))
    at(1, 11)
    stamp = Ward.objects.get().stamp
    at(1, 12)
    assert Ward.objects.get().stamp == stamp


def test_one_wards_fault_does_not_stop_the_others(ward, outsider, at, caplog):
    other = outsider.headed_wards.get()
    timed(cast.period(other), wishes_due=date(2027, 1, 12))
    Ward.objects.filter(pk=ward.pk).update(time_zone="Gone/Away")
    assert at(1, 13) == [("outsider", CLOSED)]
    assert ward.slug in caplog.text


def test_the_head_nurse_can_remind_but_a_second_press_sends_nothing(ward):
    ann, _bea = staffed(ward, "Ann", "Bea")
    period = cast.period(ward)
    ask(ann, period)
    assert deadlines.remind_now(period=period) == 1
    with pytest.raises(Refused, match="less than an hour"):
        deadlines.remind_now(period=period)
    assert list(Message.objects.values_list("to__username", "subject")) == [("bea", REMINDER)]


@pytest.mark.parametrize(
    "dates",
    [{"wishes_due_time": time(9)}, {"wishes_open": FEBRUARY, "wishes_due": date(2027, 1, 31)}],
)
def test_a_deadline_that_makes_no_sense_is_refused(ward, dates):
    with pytest.raises(Refused) as refusal:
        timed(cast.period(ward), **dates)
    assert refusal.value.field == "wishes_due"
