from datetime import date

import pytest

from scheduling.planning.fairness.loads import loads, twelve_months
from scheduling.planning.review.judging import review_of
from scheduling.services.wishes import wishing
from tests import cast


def test_a_fair_share_follows_contract_hours(ward):
    cast.nurse(ward, "Ann", hours="40")
    cast.nurse(ward, "Bea", hours="20")
    draft = cast.draft(cast.period(ward), Ann="N....E.", Bea="NN...EE")

    ann, bea = loads(review_of(draft).records)

    # Three nights and three weekend shifts, shared two to one. No holiday falls in the week.
    assert [(bar.value, bar.fair) for bar in ann.burdens] == [(1, 2), (1, 2), (0, 0)]
    assert [(bar.value, bar.fair) for bar in bea.burdens] == [(2, 1), (2, 1), (0, 0)]
    assert (ann.burdens[0].length, ann.burdens[0].mark) == (50, 100)


def test_wishes_met_stand_beside_the_wards_average(ward):
    for name in ("Ann", "Bea"):
        wishing.set_usual(contract=cast.nurse(ward, name), ranking=cast.ranking(ward, "E", "L"))
    cast.nurse(ward, "Cat")
    draft = cast.draft(cast.period(ward), Ann="EEE", Bea="EL", Cat="L")

    ann, bea, cat = loads(review_of(draft).records)

    assert (ann.wishes.value, bea.wishes.value, cat.wishes) == (1, 0.5, None)
    assert ann.wishes.fair == pytest.approx(4 / 5)


def test_twelve_months_count_each_worked_period_once(ward):
    cast.nurse(ward, "Ann")
    cast.published(cast.period(ward, date(2025, 12, 29)), Ann="NNNN")  # over a year ago
    summer = cast.period(ward, date(2026, 7, 6))
    cast.published(summer, Ann="NNN")
    cast.published(summer, Ann="NN")
    cast.published(cast.period(ward, date(2027, 1, 11)), Ann="N")  # begins today
    cast.published(cast.period(ward), Ann="NNNN")  # not begun

    (ann,) = twelve_months(ward)

    assert ann.burdens[0].value == 3
