"""Tuesday's Late needs a nurse. The roster is Ann EE....., Bea L.N...., Cat ...E..."""

from datetime import UTC, datetime

import pytest

from scheduling.planning.swaps.offers import shortages
from scheduling.planning.swaps.swappable import swappable_roster
from scheduling.refusals import Refused, Stale
from scheduling.services.swaps import lapsing, open_shifts, swapping
from tests import cast
from tests.swaps.trading import claim, feb, offer, rows, state, told


@pytest.fixture
def late(ward, version, period):
    cast.cover(ward, "L", 1, weekdays=[1])
    return offer(period, 2)[0]


def open_to(*contracts):
    return [c.nurse.name for c in contracts if open_shifts.open_to(c.nurse, c.ward)]


def test_only_those_who_may_take_it_see_it_are_told_and_can_claim(ward, version, ann, bea, cat):
    cast.cover(ward, "E", 2, weekdays=[1])
    cast.rule(ward, "least_rest", hours=11)
    [early] = offer(version.period, 2)
    assert open_to(ann, bea, cat) == ["Cat"]
    assert [told(c.nurse.user) for c in (ann, bea, cat)] == [
        [],
        [],
        ["Open shift: Early, Tue 2 Feb, 07:00–15:00"],
    ]
    for contract in (ann, bea):
        with pytest.raises(Refused, match="You cannot take Early"):
            claim(early, contract)


def test_the_first_claim_holds_it_until_the_head_nurse_decides(late, period, bea, cat, head):
    first = claim(late, bea)
    with pytest.raises(Stale, match="has been taken"):
        claim(late, cat)
    with pytest.raises(Stale, match="a claim for that day already"):
        claim(late, bea)
    assert (open_to(bea, cat), rows(period)["Bea"]) == ([], "L.N....")
    swapping.refuse(swap=first, by=head, reason="Too many hours")
    assert open_to(bea, cat) == ["Cat"]
    swapping.approve(swap=claim(late, cat), by=head)
    late.refresh_from_db()
    assert (rows(period)["Cat"], late.closed_at is not None) == (".L.E...", True)


def test_a_withdrawn_claim_frees_the_place(late, bea, cat):
    swapping.withdraw(swap=claim(late, bea), by=bea.nurse.user)
    assert open_to(bea, cat) == ["Bea", "Cat"]


def test_a_gap_of_two_takes_two_and_no_more(automatic, ward, version, period, ann, bea, cat):
    cast.cover(ward, "L", 2, weekdays=[4], preferred=3)
    [friday] = offer(period, 5)
    assert [state(claim(friday, contract)) for contract in (ann, bea)] == ["done", "done"]
    with pytest.raises(Stale, match="You have claimed"):
        claim(friday, bea)
    with pytest.raises(Stale, match="has been taken"):
        claim(friday, cat)
    assert [row[4] for row in rows(period).values()] == ["L", "L", "."]
    [thin] = shortages(swappable_roster(period))
    assert (thin.is_gap, thin.missing) == (False, 1)
    assert state(claim(offer(period, 5)[0], cat)) == "done"


def test_a_gap_in_a_skill_goes_to_a_nurse_who_has_it(ward, period, ann):
    sue = cast.nurse(ward, "Sue", skills=["Senior"], signs_in=True)
    cast.cover(ward, "L", 1, weekdays=[1])
    cast.cover(ward, "L", 1, skill="Senior", weekdays=[1])
    cast.published(period)
    anyone, senior = offer(period, 2)
    assert [open_shifts.open_to(c.nurse, ward) for c in (ann, sue)] == [[anyone], [senior]]
    assert len(told(sue.nurse.user)) == 1
    with pytest.raises(Refused, match="You cannot take"):
        claim(senior, ann)


@pytest.mark.parametrize("away_from", [3, 4])  # the night runs into the 4th
def test_an_absence_can_be_offered_before_the_roster_is_mended(
    away_from, automatic, ward, version, bea, cat
):
    cast.cover(ward, "N", 1, weekdays=[2])
    assert shortages(swappable_roster(version.period)) == []
    cast.leave(bea, feb(away_from))
    [night] = offer(version.period, 3)
    assert open_to(bea, cat) == ["Cat"]
    assert cast.rows_of(claim(night, cat).version)["Cat"] == "..NE..."


@pytest.mark.parametrize("how", ["filled", "taken back", "not needed"])
def test_a_claim_lapses_when_the_shift_closes(how, late, ward, period, bea, cat, head):
    waiting = claim(late, bea)
    if how == "filled":
        cast.published(period, Ann=".L")
    elif how == "taken back":
        open_shifts.take_back(open_shift=late, by=head)
    else:
        late.need.delete()
        lapsing.sweep()
    assert (state(waiting), open_to(bea, cat)) == ("lapsed closed", [])
    assert told(bea.nurse.user)[-1] == "Lapsed: Claim of Late, Tue 2 Feb"


def test_the_head_nurse_hears_of_one_that_begins_unfilled(late, period, cat, head, clock):
    clock.move_to(datetime(2027, 2, 2, 15, tzinfo=UTC))
    with pytest.raises(Stale, match="no longer open"):
        claim(late, cat)
    for _ in range(2):
        lapsing.sweep()
    assert told(head) == ["Open shift not filled: Late, Tue 2 Feb"]
    assert shortages(swappable_roster(period)) == []


def test_a_gap_is_offered_once(late, ward, head):
    with pytest.raises(Stale, match="on offer already"):
        open_shifts.offer(ward=ward, keys=[f"{late.need_id}:2027-02-02"], by=head)
