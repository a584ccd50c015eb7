from scheduling.planning.problem import subproblems
from scheduling.planning.review.conflicts import name_conflict
from scheduling.planning.review.judging import review_of
from solvers import OFF
from tests import cast
from tests.planning.judging import blank, february, nurses, pin, review, solved


def conflict(judged, subproblem=None):
    subproblem = subproblem or subproblems.regenerating(judged)
    assert solved(subproblem).status == "infeasible"
    return name_conflict(judged.compiled, subproblem.problem, lambda: False)


def test_only_the_rules_and_the_nurse_at_fault_are_named(head):
    ward = cast.ward("Ward 1", head, with_rules=True)
    nurses(ward, "Ann", "Bea")
    zoe = cast.nurse(ward, "Zoe")
    cast.rule(ward, "most_hours_a_week", hours=20, scope={"nurse": zoe.nurse})
    assert conflict(blank(cast.period(ward))) == [
        "Zoe: work contract hours over the period, give or take 8 hours (37.5 hours due)",
        "Zoe: work at most 20 hours in a week",
    ]


def test_hours_due_are_those_between_the_rules_dates(ward):
    cast.nurse(ward, "Ann")
    cast.rule(ward, "contract_hours", hours=0, scope={"last_day": february(7)})
    cast.rule(ward, "never_weekdays", weekdays=[0, 1, 2])
    assert conflict(blank(cast.period(ward, days=14)))[0].endswith("(37.5 hours due)")


def test_pins_are_named_like_rules(ward):
    ann, _bea = nurses(ward, "Ann", "Bea")
    cast.rule(ward, "least_rest", hours=11)
    draft = cast.draft(cast.period(ward), Ann="ELE")
    pin(draft, ann, 1, 2, 3)
    assert conflict(review_of(draft)) == [
        "Ann: rest at least 11 hours between shifts",
        "Ann is held to Late on Tue 2 Feb and Early on Wed 3 Feb",
    ]


def test_a_conflict_between_nurses(ward):
    everyone = nurses(ward, "Ann", "Bea", "Cat")
    cast.cover(ward, "N", 0, maximum=1)
    draft = cast.draft(cast.period(ward), Ann="N", Bea="E", Cat="N")
    for contract in everyone:
        pin(draft, contract, 1)
    assert conflict(review_of(draft)) == [
        "The most nurses allowed on Night",
        "Ann is held to Night on Mon 1 Feb",
        "Cat is held to Night on Mon 1 Feb",
    ]


def test_why_not_names_the_rule_that_forbids_a_wish(ward):
    cast.nurse(ward, "Ann")
    cast.rule(ward, "fixed_pattern", sequence=["E"], origin="2027-02-01")
    judged = review(cast.period(ward, days=2), Ann="EE")
    assert conflict(judged, subproblems.granting(judged, 0, 1, [OFF])) == [
        "Ann: repeat the pattern E, counted from 1 February 2027",
        "Ann is held to Off on Tue 2 Feb",
    ]
