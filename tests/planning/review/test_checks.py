from random import Random

from scheduling.planning.problem import subproblems
from scheduling.planning.problem.compiling import compiled_for
from scheduling.planning.review.checks import check
from scheduling.planning.review.judging import review_of
from tests import cast
from tests.planning.judging import blank, february, nurses, office_day, pin, review, solved


def test_hours_needed_against_hours_available(ward):
    cast.nurse(ward, "Ann")
    cast.cover(ward, "E", 1)
    assert check(compiled_for(cast.period(ward))) == [
        "Minimum cover takes 52.5 hours, but contracts give only 37.5 after leave. "
        "Expect extra hours or gaps, unless you add staff or lower the cover."
    ]


def test_a_skill_that_nobody_has_on_a_date(ward):
    nurses(ward, "Bea", "Cat")
    cast.leave(cast.nurse(ward, "Ann", skills=["IV"]), february(2), 6)
    cast.cover(ward, "E", 1, skill="IV")
    assert check(compiled_for(cast.period(ward))) == [
        "Early: IV needs 1, but nobody can work it on "
        "Tue 2 Feb, Wed 3 Feb, Thu 4 Feb, Fri 5 Feb and 2 more."
    ]


def test_too_few_for_a_shift_or_for_a_day(ward):
    ann, _bea = nurses(ward, "Ann", "Bea")
    cast.rule(ward, "never_shifts", shifts=["N"], scope={"nurse": ann.nurse})
    cast.cover(ward, "N", 2, weekdays=[0])
    cast.cover(ward, "E", 2, weekdays=[1])
    cast.cover(ward, "L", 1, weekdays=[1])
    assert check(compiled_for(cast.period(ward))) == [
        "Night needs 2, but only 1 can work it on Mon 1 Feb.",
        "Fewer nurses are available than the shifts need together on Tue 2 Feb.",
    ]


def test_hours_out_of_reach_unless_office_days_make_them_up(ward):
    cast.nurse(ward, "Ann")
    office_day(ward)
    cast.rule(ward, "contract_hours", hours=7.5)
    cast.rule(ward, "never_shifts_on_weekdays", shifts=[*"ELN"], weekdays=[2, 3, 4, 5, 6])
    period = cast.period(ward)
    assert check(compiled_for(period)) == [
        "Ann must work at least 30 hours, but the rules leave room for only 15. "
        "Change the contract hours or those rules."
    ]
    judged = review(period, Ann="..OO")
    assert check(judged.compiled, judged.matrix) == []


def test_a_pin_on_leave(ward):
    ann = cast.nurse(ward, "Ann")
    draft = cast.draft(cast.period(ward), Ann="E")
    pin(draft, ann, 1, 2)
    cast.leave(ann, february(1), 2)
    judged = review_of(draft)
    assert check(judged.compiled, judged.matrix) == [
        "Ann is pinned to a shift on Mon 1 Feb, but is on leave. That pin will be dropped."
    ]


def _tight_period(ward, random):
    for name in ("Ann", "Bea", "Cat"):
        contract = cast.nurse(ward, name, hours="60", skills=random.choice([[], ["IV"], ["IV"]]))
        cast.leave(contract, february(random.randint(1, 12)))
        kind, scope = random.choice(["never_shifts", "only_shifts"]), {"nurse": contract.nurse}
        cast.rule(ward, kind, shifts=[random.choice("ELN")], scope=scope)
    cast.rule(ward, "contract_hours", hours=random.choice([4, 30]))
    cast.cover(ward, "E", 1, skill="IV")
    for code in "EN":
        cast.cover(ward, code, 1)
    return cast.period(ward, days=3)


def test_no_alarm_is_false(head):
    seen = set()
    for seed in range(10):
        judged = blank(_tight_period(cast.ward(f"Ward {seed}", head), Random(seed)))
        is_fine = solved(subproblems.regenerating(judged)).shortfall == 0
        seen.add((is_fine, bool(check(judged.compiled))))
    assert (True, True) not in seen
    assert {(True, False), (False, True)} <= seen
