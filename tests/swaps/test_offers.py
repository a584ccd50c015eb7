"""What a nurse is offered. E is 07-15, L 15-23 and N 23-07."""

from datetime import UTC, datetime
from random import Random

import pytest

from scheduling.planning.review.screening import legal
from scheduling.planning.swaps.offers import bars_to_giving_away
from scheduling.planning.swaps.swappable import swappable_roster
from scheduling.refusals import Refused
from scheduling.services.rosters import drafts, editing, publishing
from scheduling.services.wishes import wishing
from tests import cast
from tests.planning.judging import office_day, second_ward
from tests.swaps.trading import feb, offered


def test_with_no_rules_every_swap_that_keeps_one_shift_a_day_is_offered(version, ann):
    assert offered(ann, 1) == ["Bea 1", "Cat", "Cat 4"]
    assert offered(ann, 2) == ["Bea", "Bea 3", "Cat", "Cat 4"]


def test_rest_must_hold_for_both(version, ward, ann):
    cast.rule(ward, "least_rest", hours=11)
    assert offered(ann, 1) == ["Cat", "Cat 4"]  # her own Late, then Early
    assert offered(ann, 2) == ["Cat", "Cat 4"]  # Bea's


def test_a_should_rule_bars_nothing(version, ward, ann):
    cast.rule(ward, "least_rest", "high", hours=11)
    assert offered(ann, 1) == ["Bea 1", "Cat", "Cat 4"]


def test_a_senior_who_is_needed_swaps_only_with_a_senior(ward, period, bea):
    sue, _ = (cast.nurse(ward, name, skills=["Senior"]) for name in ("Sue", "Tia"))
    cast.cover(ward, "E", 1, skill="Senior", weekdays=[0])
    cast.published(period, Sue="E", Bea="L")
    assert offered(sue, 1) == ["Tia"]


def test_nurses_who_are_kept_apart_are_not_brought_together(ward, period, ann, bea, cat):
    cast.rule(ward, "keep_apart", scope={"nurse": bea.nurse}, others=[cat.nurse_id])
    cast.published(period, Ann="E", Bea="E")
    assert offered(ann, 1) == []


def test_her_own_hours_bar_a_give_away_and_she_is_told_so(ward, period, ann):
    cast.rule(ward, "contract_hours", scope={"nurse": ann.nurse}, hours=4)
    cast.published(period, Ann="EEEEE", Bea=".....L")
    assert offered(ann, 1) == ["Bea 6"]
    assert bars_to_giving_away(swappable_roster(period), ann.nurse, feb(1)) == [
        "Ann works 30 hours; the least is 33.5"
    ]


def test_a_breach_that_is_there_already_bars_only_what_makes_it_worse(ward, period, ann):
    cast.published(period, Ann="...E..E", Bea="EEE")
    cast.rule(ward, "most_days_in_a_row", number=2)
    assert offered(ann, 7) == ["Bea", "Bea 1", "Bea 2", "Bea 3"]
    assert offered(ann, 4) == ["Bea 2", "Bea 3"]  # which break up her three in a row


def test_nobody_is_offered_a_day_of_leave_or_a_night_that_runs_into_it(period, ann, bea, cat):
    cast.published(period, Ann="N", Bea="..E")
    cast.leave(cat, feb(2))
    cast.leave(ann, feb(3))
    assert offered(ann, 1) == ["Bea"]


def test_shifts_on_another_ward_and_in_the_period_before_count(ward, period, ann, bea, cat):
    cast.rule(ward, "least_rest", hours=11)
    cast.published(cast.period(second_ward(bea)), Bea="L")
    cast.published(cast.period(ward, feb(1).replace(month=1, day=25)), Cat="......L")
    cast.published(period, Ann="EE")
    assert (offered(ann, 1), offered(ann, 2)) == ([], ["Cat"])


def test_shifts_that_have_begun_are_not_traded(version, ann, cat, clock):
    clock.move_to(datetime(2027, 2, 2, 7, 1, tzinfo=UTC))
    assert offered(cat, 4) == ["Ann", "Bea", "Bea 3"]
    with pytest.raises(Refused, match="Tue 2 Feb has begun"):
        offered(ann, 2)


def test_pins_and_office_days_stay_where_the_head_nurse_put_them(ward, period, ann, bea, head):
    office_day(ward)
    draft = cast.draft(period, Ann="E", Bea=".LO")
    editing.set_pinned(
        draft=draft, revision=0, cells=[(bea.nurse_id, feb(2))], pinned=True, by=head
    )
    publishing.publish(draft=draft, by=head)
    assert offered(ann, 1) == ["Bea"]
    for day in (2, 3):
        with pytest.raises(Refused, match="is fixed"):
            offered(bea, day)


def test_only_a_published_shift_of_her_own_can_be_swapped(version, ann, head):
    drafts.copy(roster=version, by=head)
    cast.leave(ann, feb(1))
    for day, words in {1: "down as away", 5: "no shift on Fri 5 Feb", 9: "No roster"}.items():
        with pytest.raises(Refused, match=words):
            offered(ann, day)


def test_wishes_change_neither_the_offers_nor_their_order(ward, period, ann, bea, cat):
    wishing.set_days(contract=bea, period=period, days=[feb(1)], ranking=cast.ranking(ward, "."))
    wishing.set_days(contract=cat, period=period, days=[feb(1)], ranking=cast.ranking(ward, "E"))
    cast.published(period, Ann="E")
    assert offered(ann, 1) == ["Bea", "Cat"]


@pytest.mark.parametrize("seed", range(2))
def test_screening_agrees_with_judging_each_change_whole(head, seed):
    random, ward = Random(seed), cast.ward("Ward 8", head, with_rules=True)
    staff = [cast.nurse(ward, name, hours="22.5") for name in "ABCDEFGH"]
    ward.cover_needs.all().delete()
    cast.cover(ward, "E", 1, maximum=2)
    cast.rule(ward, "keep_apart", scope={"nurse": staff[0].nurse}, others=[staff[1].nurse_id])
    cast.rule(ward, "with_mentor", scope={"nurse": staff[2].nurse}, mentors=[staff[3].nurse_id])
    cast.leave(staff[4], feb(6), days=2)
    for period in (cast.period(ward), cast.period(ward, feb(8), days=10)):
        cast.published(period, **{c.nurse.name: random.choices("EELN......", k=10) for c in staff})
    swappable = swappable_roster(period)
    changes = [
        {(random.randrange(8), random.randrange(10)): random.randrange(4) for _ in range(size)}
        for size in [1, 2, 4] * 40
    ]
    layout = swappable.inputs.layout
    effects = [
        swappable.effect(
            {
                (layout.nurse_ids[n], layout.date(d)): layout.plan_id[c]
                for (n, d), c in change.items()
            }
        )
        for change in changes
    ]
    verdicts = legal(swappable.review.compiled, swappable.review.matrix.choices, changes)
    assert verdicts == [not effect.blockers for effect in effects]
    assert swappable.review.broken
    assert 10 < sum(verdicts) < 110
