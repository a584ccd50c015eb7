from random import Random

import pytest

from scheduling.planning.review.candidates import candidates
from scheduling.planning.review.judging import review_of
from scheduling.planning.review.suggestions import effect_of_setting
from scheduling.services.wards import staff, ward_settings
from scheduling.services.wishes import wishing
from tests import cast
from tests.planning.judging import february, nurses, pin, review, said


def test_a_gap_says_why_nurse_by_nurse_with_the_best_first(ward):
    ann, bea, *_others = nurses(ward, "Ann", "Bea", "Cat", "Dee", "Eve")
    cast.nurse(ward, "Stu", gives_cover=False)
    cast.cover(ward, "E", 1, weekdays=[1])
    cast.cover(ward, "L", 1, weekdays=[1])
    cast.rule(ward, "no_back_to_back")
    cast.leave(ann, february(2))
    draft = cast.draft(cast.period(ward), Cat=".L", Dee="N")
    pin(draft, bea, 2)
    judged = review_of(draft)
    found = candidates(judged, judged.gaps[0])
    assert [(c.person.name, c.obstacle, said(c.breaks + c.opens)) for c in found] == [
        ("Eve", "", []),
        ("Dee", "", ["Dee works two shifts back to back (Mon 1 Feb to Tue 2 Feb)"]),
        ("Cat", "", ["Late, Tue 2 Feb is one nurse short"]),
        ("Ann", "is on leave", []),
        ("Bea", "is pinned to Off", []),
    ]
    assert [c.is_legal for c in found] == [True, False, False, False, False]
    assert [c.needs_one_exception for c in found] == [False, True, False, False, False]
    assert found[0].notes == ["free that day", "would work 7.5 of 37.5 hours"]


def test_who_closes_two_gaps_at_once_comes_first(ward):
    cast.nurse(ward, "Ann")
    cast.nurse(ward, "Bea", skills=["IV"], hours="0")
    cast.cover(ward, "E", 1)
    cast.cover(ward, "E", 1, skill="IV")
    judged = review(cast.period(ward, days=1))
    found = candidates(judged, judged.gaps[0])
    assert [(one.person.name, one.closes) for one in found] == [("Bea", 2), ("Ann", 1)]


@pytest.mark.parametrize(("seed", "policy"), [(0, "history"), (1, "priority")])
def test_each_candidate_agrees_with_judging_that_one_move(head, seed, policy):
    random, ward = Random(seed), cast.ward("Ward 1", head, with_rules=True)
    ward_settings.change_settings(ward=ward, wish_policy=policy)
    contracts, period = nurses(ward, "Ann", "Bea", "Cat", "Dee", "Eve"), cast.period(ward)
    staff.set_priorities(ward=ward, places={c.pk: place for place, c in enumerate(contracts, 1)})
    for code in "ELN":
        cast.cover(ward, code, 1, maximum=2)
    cast.rule(ward, "keep_apart", others=[contracts[0].nurse_id])
    for contract in contracts:
        ranking = cast.ranking(ward, *random.sample("ELN.", 2))
        wishing.set_days(contract=contract, period=period, days=period.dates[1:], ranking=ranking)
    judged = review(period, **{str(c): "".join(random.choices("ELN..", k=7)) for c in contracts})
    assert len(judged.gaps) > 2
    for gap in judged.gaps:
        for one in candidates(judged, gap):
            effect = effect_of_setting(judged, one.nurse, *one.cell)
            assert sorted(said(one.breaks + one.opens + one.bends)) == sorted(said(effect.breaks))
            assert one.cost == effect.after.evaluation.score - judged.evaluation.score
