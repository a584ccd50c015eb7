import pytest

from scheduling.planning.problem.compiling import compiled_for
from scheduling.planning.rules.hours import target_minutes
from tests import cast
from tests.planning.judging import best, broken, february, publish, review


@pytest.mark.parametrize(
    ("details", "leave", "due"),
    [
        ({}, 0, 70),
        ({}, 7, 35),
        ({"first_day": february(5)}, 0, 50),
        ({"last_day": february(3)}, 0, 15),
        ({"last_day": february(3)}, 7, 5),
    ],
)
def test_hours_due_are_a_seventh_of_the_week_for_each_day_here(ward, details, leave, due):
    ann = cast.nurse(ward, "Ann", hours="35", **details)
    if leave:
        cast.leave(ann, february(2), leave)
    cast.rule(ward, "contract_hours", hours=1)
    assert broken(cast.period(ward, days=14)) == [f"Ann works 0 hours; the least is {due - 1}"]


def test_sickness_after_publishing_counts_as_the_shifts_missed(ward):
    ann = cast.nurse(ward, "Ann")
    version = publish(ward, february(1), Ann="EEEEE..")
    cast.leave(ann, february(5), 3)
    assert compiled_for(version.period).inputs.due(0) == 30 * 60


@pytest.mark.parametrize(
    ("worked", "target", "shifts"),
    [("EEEEE..", 37.5, 5), ("EEEEEE.", 30, 4), ("EEEE...", 45, 6), (".......", 50, 7)],
)
def test_the_balance_is_paid_back_up_to_a_third_of_a_week(ward, worked, target, shifts):
    cast.nurse(ward, "Ann")
    publish(ward, february(-6), Ann=worked)
    cast.cover(ward, "E", 0, preferred=1)
    period = cast.period(ward)
    assert target_minutes(compiled_for(period).inputs, 0) == target * 60
    assert abs(best(period)["Ann"].count("E") - shifts) <= 1


def test_days_off_shrink_with_leave(ward):
    cast.leave(cast.nurse(ward, "Ann"), february(8), 7)
    cast.rule(ward, "days_off_per_period", least=4, most=4)
    assert broken(cast.period(ward, days=14), Ann="EEEE") == ["Ann has 3 days off; the most is 2"]


@pytest.mark.parametrize(
    ("details", "why"),
    [({"first_day": february(2)}, "is not on the staff that day"), ({}, "is on leave")],
)
def test_a_shift_while_away_cannot_be_overridden(ward, details, why):
    cast.leave(cast.nurse(ward, "Ann", **details), february(1))
    [clash] = review(cast.period(ward), Ann="E").broken
    assert clash.sentence == f"Ann has a shift on Mon 1 Feb, but {why}"
    assert not clash.can_be_overridden
