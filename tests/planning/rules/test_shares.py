"""One nurse is needed each night, and the margin is 0."""

import pytest

from scheduling.services.wishes import wishing
from tests import cast
from tests.planning.judging import best, february, nurses, publish, review


@pytest.fixture(autouse=True)
def nights(ward):
    cast.cover(ward, "N", 1)
    cast.rule(ward, "fair_nights", margin=0)


def allowed(ward, days):
    """The most nights that each nurse with a share may work."""
    everyone = {contract.nurse.name: "N" * days for contract in ward.contracts.all()}
    judged = review(cast.period(ward, days=days), **everyone)
    return {
        judged.compiled.inputs.name(finding.nurses[0]): finding.violation.bound.limit
        for finding in judged.broken
    }


def test_shares_go_by_contract(ward):
    cast.nurse(ward, "Ann", hours="36")
    cast.nurse(ward, "Bea", hours="18")
    assert allowed(ward, 12) == {"Ann": 8, "Bea": 4}


def test_what_was_uneven_last_period_is_made_up(ward):
    nurses(ward, "Ann", "Bea")
    publish(ward, february(-6), Ann="NNNNN..", Bea=".....N.")
    assert allowed(ward, 12) == {"Ann": 4, "Bea": 8}


def test_who_cannot_work_nights_leaves_them_to_the_others(ward):
    ann, *_others = nurses(ward, "Ann", "Bea", "Cat")
    cast.rule(ward, "never_shifts", shifts=["N"], scope={"nurse": ann.nurse})
    rows = best(cast.period(ward, days=4))
    assert [row.count("N") for row in rows.values()] == [0, 2, 2]


def test_permanent_nights_come_off_the_top(ward):
    ann, *_others = nurses(ward, "Ann", "Bea", "Cat")
    cast.rule(ward, "only_shifts", shifts=["N"], scope={"nurse": ann.nurse})
    assert allowed(ward, 14) == {"Bea": 2, "Cat": 2}  # her contract is 10 of the 14


def test_who_prefers_nights_has_no_limit_and_lightens_the_rest(ward):
    ann, *_others = nurses(ward, "Ann", "Bea", "Cat")
    wishing.set_usual(contract=ann, ranking=cast.ranking(ward, "N", "E"))
    limits = allowed(ward, 21)
    assert limits.keys() == {"Bea", "Cat"}
    assert limits["Bea"] == limits["Cat"] < 21 / 2


def test_nights_in_a_fixed_pattern_are_never_over_a_share(ward):
    ann, *_others = nurses(ward, "Ann", "Bea", "Cat")
    pattern = {"sequence": [*"NNNNE-"], "origin": "2027-02-01"}
    cast.rule(ward, "fixed_pattern", scope={"nurse": ann.nurse}, **pattern)
    assert review(cast.period(ward, days=6), Ann="NNNNE.").broken == []
