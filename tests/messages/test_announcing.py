from datetime import UTC, date, datetime, time

import pytest

from scheduling.models.messages import Message
from scheduling.services.messages import announcing, inbox
from scheduling.services.wards import shifts
from tests import cast


@pytest.fixture
def ann(ward):
    return cast.nurse(ward, "Ann", signs_in=True)


@pytest.fixture
def bea(ward):
    return cast.nurse(ward, "Bea", signs_in=True)


def told(contract, topic="change"):
    return [m.body for m in contract.nurse.user.inbox.filter(topic=topic).order_by("pk")]


def unseen(period):
    return {one.nurse.name: (one.is_change, one.can_sign_in) for one in announcing.unseen(period)}


def test_publishing_tells_each_nurse_her_own_shifts(period, ann, bea):
    cast.draft(period, Ann="LLL")
    assert not Message.objects.exists()
    cast.published(period, Ann="E.N")
    assert told(ann, "roster") == ["Mon 1 Feb: Early 07:00–15:00\nWed 3 Feb: Night 23:00–07:00"]
    assert told(bea, "roster") == ["You have no shifts in it."]


def test_a_new_version_tells_only_those_whose_shifts_changed(period, ann, bea):
    cast.published(period, Ann="EE.E", Bea="LL")
    cast.published(period, Ann="L.NE", Bea="LL")
    cast.published(period, Ann="L.NE", Bea="LL")
    (change,) = told(ann)
    assert change.splitlines() == [
        "Mon 1 Feb is now Late 15:00–23:00, was Early 07:00–15:00.",
        "Tue 2 Feb is now off, was Early 07:00–15:00.",
        "Wed 3 Feb is now Night 23:00–07:00, was off.",
    ]
    assert bea.nurse.user.inbox.count() == 1


def test_new_times_are_a_change_but_a_new_name_is_not(ward, period, ann, bea):
    cast.published(period, Ann="E", Bea="L")
    early, late = cast.shift(ward, "E"), cast.shift(ward, "L")
    early.starts, late.name = time(6, 30), "Evening"
    for shift in (early, late):
        shifts.save_shift_type(shift=shift)
    cast.published(period, Ann="E", Bea="L")
    assert told(ann) == ["Mon 1 Feb is now Early 06:30–15:00, was Early 07:00–15:00."]
    assert told(bea) == []


def test_a_period_that_is_over_is_news_to_nobody(period, clock):
    clock.move_to(datetime(2027, 2, 9, 9, tzinfo=UTC))
    cast.published(period, Ann="E")
    assert (Message.objects.count(), unseen(period)) == (0, {})


def test_a_nurse_taken_off_the_roster_altogether_is_told(ward, period, ann):
    cast.published(period, Ann="E")
    cast.nurse(ward, "Ann", contract=ann, staff_number="0001", last_day=date(2027, 1, 31))
    cast.published(period, Bea="E")
    assert told(ann) == ["Mon 1 Feb is now off, was Early 07:00–15:00."]


def test_a_change_stays_unseen_through_later_versions_until_she_reads_it_or_is_told(
    ward, period, ann, bea
):
    cat = cast.nurse(ward, "Cat")
    cast.published(period, Ann="E", Cat="L")
    second = cast.published(period, Ann="L", Cat="E")
    third = cast.published(period, Ann="L", Cat="N")
    assert unseen(period) == {"Ann": (True, True), "Bea": (False, True), "Cat": (True, False)}

    for contract in (ann, bea):
        announcing.note_visit(nurse=contract.nurse)
    assert unseen(period).keys() == {"Ann", "Cat"}

    everything = list(Message.objects.values_list("pk", flat=True))
    inbox.mark_read(user=bea.nurse.user, ids=everything)
    announcing.mark_told(version=second, nurse=cat.nurse)
    assert unseen(period).keys() == {"Ann", "Cat"}
    inbox.mark_read(user=ann.nurse.user, ids=everything)
    announcing.mark_told(version=third, nurse=cat.nurse)
    assert unseen(period) == {}
