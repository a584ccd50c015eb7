"""Two people at the same moment. The roster is Ann EE....., Bea L.N...., Cat ...E..."""

from functools import partial

import pytest

from scheduling.models import Period
from scheduling.models.swaps import OpenShift, Swap
from scheduling.services.rosters import drafts, publishing
from scheduling.services.swaps import swapping
from tests import cast
from tests.planning.judging import second_ward
from tests.rosters.test_races import race
from tests.swaps.trading import accept, agreed, ask, claim, feb, offer, rows, state

pytestmark = [
    pytest.mark.postgres,
    pytest.mark.django_db(transaction=True),
    pytest.mark.usefixtures("version"),
]


@pytest.mark.parametrize("is_automatic", [True, False])
def test_of_two_claims_exactly_one_gets_the_shift(is_automatic, request, ward, period, bea, cat):
    if is_automatic:
        request.getfixturevalue("automatic")
    cast.cover(ward, "L", 1, weekdays=[1])
    one, other = offer(period, 2)[0], OpenShift.objects.get()
    assert "has been taken" in str(race(lambda: claim(one, bea), lambda: claim(other, cat)))
    won = Swap.objects.get()
    assert (won.taker, won.state) == (bea.nurse, "done" if is_automatic else "agreed")
    assert [row[1] for row in rows(period).values()] == ["E", "L" if is_automatic else ".", "."]


def test_one_nurse_cannot_claim_one_day_on_two_wards(automatic, ward, period, cat):
    other = second_ward(cat)
    other.approves_legal_swaps = True
    other.save()
    elsewhere = cast.published(cast.period(other)).period
    for each in (ward, other):
        cast.cover(each, "L", 1, weekdays=[1])
    [here], [there] = offer(period, 2), offer(elsewhere, 2)
    assert "cannot take" in str(race(lambda: claim(here, cat), lambda: claim(there, cat)))
    assert (rows(period)["Cat"], rows(elsewhere)["Cat"]) == (".L.E...", ".......")


def test_of_two_swaps_of_one_shift_one_goes_through(automatic, period, ann):
    one, other = ask(ann, 2, "Bea 3"), ask(ann, 2, "Cat 4")
    assert "no longer open" in str(race(lambda: accept(one), lambda: accept(other)))
    assert (state(one), state(other)) == ("done", "lapsed changed")
    assert rows(period) == {"Ann": "E.N....", "Bea": "LE.....", "Cat": "...E..."}


def test_two_swaps_of_different_shifts_both_stand(automatic, period, ann, bea):
    one, other = ask(ann, 2, "Cat"), ask(bea, 3, "Ann")
    assert race(lambda: accept(one), lambda: accept(other)).version.version == 3
    assert rows(period) == {"Ann": "E.N....", "Bea": "L......", "Cat": ".E.E..."}


def test_two_swaps_that_are_legal_only_apart_do_not_both_stand(automatic, ward, period, ann, bea):
    cast.rule(ward, "least_rest", hours=11)
    one, other = ask(ann, 2, "Cat"), ask(bea, 1, "Cat")  # an Early, and the Late before it
    race(lambda: accept(one), lambda: accept(other))
    assert (state(other), rows(period)["Cat"]) == ("lapsed illegal", ".E.E...")


def test_a_republish_that_comes_second_cannot_lose_the_swap(version, period, ann, head):
    swap, draft = agreed(ann, 2, "Cat"), drafts.copy(roster=version, by=head)
    refusal = race(
        lambda: swapping.approve(swap=swap, by=head),
        lambda: publishing.publish(draft=draft, by=head),
    )
    assert "would undo a swap" in str(refusal)
    assert rows(period) == {"Ann": "E......", "Bea": "L.N....", "Cat": ".E.E..."}


@pytest.mark.parametrize(
    ("cats_row", "ends_as", "expected"),
    [
        ("......N", "done", {"Ann": "E......", "Cat": ".E....N"}),
        (".L.....", "lapsed changed", {"Ann": "EE.....", "Cat": ".L....."}),
    ],
)
def test_a_swap_that_comes_second_builds_on_the_republish(cats_row, ends_as, expected, ann, head):
    swap, draft = agreed(ann, 2, "Cat"), cast.draft(Period.objects.get(), Ann="EE", Cat=cats_row)
    race(
        lambda: publishing.publish(draft=draft, by=head),
        lambda: swapping.approve(swap=swap, by=head),
    )
    assert (state(swap), rows(draft.period)) == (ends_as, {"Bea": ".......", **expected})


def test_leave_or_a_withdrawal_at_that_moment_stops_the_approval(period, ann, cat, head):
    for stop in (
        lambda swap: swapping.withdraw(swap=swap, by=ann.nurse.user),
        lambda _: cast.leave(cat, feb(2)),
    ):
        swap = agreed(ann, 2, "Cat")
        race(
            partial(stop, Swap.objects.get(pk=swap.pk)),
            partial(swapping.approve, swap=swap, by=head),
        )
        assert rows(period)["Ann"] == "EE....."
    assert [swap.state for swap in Swap.objects.all()] == ["withdrawn", "lapsed"]
