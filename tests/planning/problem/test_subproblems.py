from datetime import UTC, datetime

import pytest

from scheduling.planning.problem import subproblems
from scheduling.planning.review.judging import review_of
from scheduling.refusals import Refused
from scheduling.services.rosters import editing
from scheduling.services.wards.shifts import remove_shift_type
from scheduling.services.wishes import wishing
from solvers import OFF
from tests import cast
from tests.planning.judging import february, nurses, office_day, pin, publish, review, rows


@pytest.fixture
def pair(ward):
    """One nurse is needed on each Early. Neither owes any hours, so nobody works for nothing."""
    cast.cover(ward, "E", 1)
    return nurses(ward, "Ann", "Bea", hours="0")


def regenerated(judged, **free):
    return rows(judged, subproblems.regenerating(judged, **free))


def repaired(judged, gaps=None):
    return rows(judged, subproblems.repairing(judged, gaps or judged.gaps))


def test_pins_and_office_days_stay_and_leave_wins_over_a_pin(ward, pair):
    office_day(ward)
    draft = cast.draft(cast.period(ward, days=4), Ann="N.OE")
    pin(draft, pair[0], 1, 2, 4)
    cast.leave(pair[0], february(4))
    assert regenerated(review_of(draft)) == {"Ann": "N.O.", "Bea": "EEEE"}


def test_only_the_chosen_nurses_and_days_change(ward, pair):
    judged = review(cast.period(ward, days=3), Ann="LLL", Bea="NNN")
    assert regenerated(judged, nurses=[0], days=[1, 2]) == {"Ann": "LEE", "Bea": "NNN"}


def test_breaches_by_others_do_not_stop_one_nurse_being_regenerated(ward, pair):
    cast.nurse(ward, "Cat", hours="0")
    cast.cover(ward, "N", 0, maximum=1)
    cast.rule(ward, "most_days_in_a_row", number=1)
    judged = review(cast.period(ward, days=3), Bea="NN", Cat="N")
    assert regenerated(judged, nurses=[0]) == {"Ann": "E.E", "Bea": "NN.", "Cat": "N.."}


def test_an_override_is_kept_and_goes_no_further(ward, head):
    ann = cast.nurse(ward, "Ann")
    cast.cover(ward, "E", 1)
    cast.rule(ward, "most_days_in_a_row", number=2)
    draft = cast.draft(cast.period(ward, days=7), Ann="EEE")
    editing.excuse(draft, review_of(draft).broken, reason="Agreed", by=head)
    pin(draft, ann, 1, 2, 3)
    row = regenerated(review_of(draft))["Ann"]
    assert (row[:4], row.count("E")) == ("EEE.", 5)


def test_a_repair_changes_the_fewest_shifts_whatever_is_wished(ward, pair):
    bea = pair[1]
    cast.cover(ward, "L", 1, weekdays=[1])
    cast.rule(ward, "never_shifts", shifts=["E"], scope={"nurse": bea.nurse})
    period = cast.period(ward, days=3)
    wishing.set_days(
        contract=bea, period=period, days=[february(1)], ranking=cast.ranking(ward, ".")
    )
    assert repaired(review(period, Ann="ELE", Bea="N..")) == {"Ann": "EEE", "Bea": "NL."}


def test_a_repair_leaves_other_gaps_and_retired_shifts_alone(ward, pair):
    judged = review(cast.period(ward, days=3), Ann="LL.", Bea="..E")
    remove_shift_type(shift=cast.shift(ward, "L"))
    cast.rule(ward, "never_shifts", "high", shifts=["E"], scope={"nurse": pair[0].nurse})
    judged = review_of(judged.compiled.inputs.period.rosters.get())
    assert repaired(judged, judged.gaps[:1]) == {"Ann": "LL.", "Bea": "E.E"}


def test_a_repair_touches_nothing_worked_or_begun(ward, pair, clock):
    cast.cover(ward, "N", 1, weekdays=[1])
    cast.rule(ward, "never_shifts", shifts=["N"], scope={"nurse": pair[1].nurse})
    cast.rule(ward, "never_weekdays", weekdays=[2], scope={"nurse": pair[0].nurse})
    period = publish(ward, february(1), Ann=".E.").period
    clock.move_to(datetime(2027, 2, 2, 9, tzinfo=UTC))  # Ann is two hours into Tuesday's Early
    assert repaired(review(period, Ann=".E.")) == {"Ann": ".E.", "Bea": "..E"}


@pytest.mark.parametrize(("hour", "row"), [(9, "E"), (16, ".")])
def test_todays_gap_can_be_filled_until_the_shift_ends(ward, clock, hour, row):
    cast.nurse(ward, "Ann")
    cast.cover(ward, "E", 1)
    period = publish(ward, february(1), Ann=".").period
    clock.move_to(datetime(2027, 2, 1, hour, tzinfo=UTC))
    assert repaired(review(period)) == {"Ann": row}


def test_granting_a_wish_keeps_cover_with_the_fewest_changes(ward, pair):
    judged = review(cast.period(ward, days=3), Ann="EEE")
    assert rows(judged, subproblems.granting(judged, 0, 1, [OFF])) == {"Ann": "E.E", "Bea": ".E."}


def test_a_wish_is_not_granted_over_a_pin_or_in_the_past(ward, pair, clock):
    draft = cast.draft(publish(ward, february(1), Ann="EEE").period, Ann="EEE")
    pin(draft, pair[0], 3)
    clock.move_to(datetime(2027, 2, 2, tzinfo=UTC))
    for day, reason in [(0, "worked already"), (2, "pinned")]:
        with pytest.raises(Refused, match=reason):
            subproblems.granting(review_of(draft), 0, day, [OFF])
