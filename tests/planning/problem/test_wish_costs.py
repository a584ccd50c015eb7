import pytest

from scheduling.planning.problem.compiling import compiled_for
from scheduling.planning.wishes.rankings import choice_names, describe
from scheduling.services.rosters import periods
from scheduling.services.wards import staff, ward_settings
from scheduling.services.wishes import wishing
from tests import cast
from tests.planning.judging import best, february, nurses, review, said


def ask(contract, period, days, *tiers):
    ranking = cast.ranking(contract.ward, *tiers)
    wishing.set_days(contract=contract, period=period, days=map(february, days), ranking=ranking)


def usually(contract, *tiers, weekday=None):
    ranking = cast.ranking(contract.ward, *tiers)
    wishing.set_usual(contract=contract, ranking=ranking, weekday=weekday)


def costs(period, day, nurse=0):
    return dict(
        zip(".ELN", compiled_for(period).problem.cost[nurse, day - 1].tolist(), strict=False)
    )


def test_ties_cost_the_same_and_what_is_left_out_costs_most(ward):
    period = cast.period(ward)
    ask(cast.nurse(ward, "Ann"), period, [1], ".", "EL")
    cost = costs(period, 1)
    assert 0 == cost["."] < cost["E"] == cost["L"] < cost["N"]
    assert not any(costs(period, 2).values())


def test_a_date_wins_over_its_weekday_and_that_over_the_usual(ward):
    ann, period = cast.nurse(ward, "Ann"), cast.period(ward, days=14)
    ask(ann, period, [8], "N")
    usually(ann, "L", weekday=0)
    usually(ann, "E")
    cheapest = [min("ELN", key=costs(period, day).get) for day in (1, 2, 8)]
    assert cheapest == ["L", "E", "N"]


def test_wishes_changed_after_closing_do_not_reach_back(ward):
    ann, period = cast.nurse(ward, "Ann"), cast.period(ward)
    usually(ann, "E")
    periods.close_wishes(period=period)
    usually(ann, "N")
    assert min("ELN", key=costs(period, 1).get) == "E"


def test_asking_for_more_buys_nothing(ward):
    ann, bea = nurses(ward, "Ann", "Bea")
    period = cast.period(ward, days=28)
    ask(ann, period, range(1, 6), ".")
    ask(bea, period, range(1, 21), ".")
    at_stake = compiled_for(period).problem.cost[:, :, 1].sum(axis=1)
    assert at_stake[1] == pytest.approx(at_stake[0], rel=0.01)
    assert costs(period, 1, nurse=1)["E"] < costs(period, 1, nurse=0)["E"]


def test_losses_are_spread(ward):
    period = cast.period(ward, days=4)
    cast.cover(ward, "E", 1)
    for contract in nurses(ward, "Ann", "Bea", hours="0"):
        ask(contract, period, range(1, 5), ".")

    def wish_points(**rows):
        violations = review(period, **rows).evaluation.violations
        return sum(v.points for v in violations if v.rule.source == "wishes")

    assert wish_points(Ann="EE", Bea="..EE") < wish_points(Ann="EEEE")
    assert [row.count("E") for row in best(period).values()] == [2, 2]


def test_the_record_counts_wishes_but_not_on_leave(ward):
    ann, period = cast.nurse(ward, "Ann"), cast.period(ward)
    usually(ann, "E", "L")
    ask(ann, period, [1, 2, 3], ".")
    cast.leave(ann, february(3))
    [record] = review(period, Ann=".E.EELN").records
    assert (record.days_asked, record.days_granted) == (2, 1)
    assert (record.good_shifts, record.normal_shifts, record.bad_shifts) == (2, 1, 1)


def test_a_ranking_reads_as_a_sentence(ward):
    names = choice_names(ward.shift_types.all())
    assert describe(cast.ranking(ward, ".", "EL"), names) == "Off, then Early or Late. Not Night."
    assert describe({}, names) == "No preference."


@pytest.fixture
def rivals(ward):
    """Bea comes before Ann, and one nurse is wanted on Early and one on Late."""
    ann, bea = nurses(ward, "Ann", "Bea")
    ward_settings.change_settings(ward=ward, wish_policy="priority")
    staff.set_priorities(ward=ward, places={bea.pk: 1, ann.pk: 2})
    for code in "EL":
        cast.cover(ward, code, 1, maximum=1)
    return ann, bea, cast.period(ward, days=1)


def test_the_priority_order_settles_a_contest(rivals):
    ann, bea, period = rivals
    for contract in (ann, bea):
        ask(contract, period, [1], "E", "L")
    assert best(period) == {"Ann": "L", "Bea": "E"}
    assert review(period, Ann="L", Bea="E").claims == []


@pytest.mark.parametrize(
    ("anns_list", "anns_row", "why"),
    [
        ("E", "E", "Ann, who comes later in the order, has it"),
        ("", "E", "Ann has it without having asked"),
        ("", ".", "it has a free place"),
    ],
)
def test_a_blocking_pair_reads_as_a_sentence(rivals, anns_list, anns_row, why):
    ann, bea, period = rivals
    ask(ann, period, [1], *anns_list)
    ask(bea, period, [1], "E", "L")
    assert said(review(period, Ann=anns_row, Bea="L").claims) == [
        f"Bea would rather have Early than Late on Mon 1 Feb, and {why}"
    ]


def test_a_shift_off_her_list_is_a_pair_even_against_the_first_in_order(rivals):
    ann, bea, period = rivals
    for contract in (ann, bea):
        ask(contract, period, [1], "E")
    assert said(review(period, Ann="L", Bea="E").claims) == [
        "Ann would rather have Early than Late on Mon 1 Feb, and Late was not on the list"
    ]


def star(contract, period, day):
    days = [february(day)]
    wishing.set_days(contract=contract, period=period, days=days, ranking={"off": 1}, starred=True)


@pytest.mark.parametrize(("starring", "working"), [(0, "Bea"), (1, "Ann")])
def test_a_star_wins_a_day_even_from_a_colleague_who_asks_for_nothing_else(ward, starring, working):
    period, both = cast.period(ward), nurses(ward, "Ann", "Bea", hours="0")
    cast.cover(ward, "E", 1, weekdays=[0])
    ask(both[starring], period, range(1, 8), ".")
    ask(both[1 - starring], period, [1], ".")
    assert best(period)[working] == "......."
    star(both[starring], period, 1)
    assert best(period)[working] == "E......"


def test_stars_outlast_closing_and_a_lowered_allowance_keeps_the_earliest(ward):
    ann, period = cast.nurse(ward, "Ann"), cast.period(ward)
    ask(ann, period, [1, 2, 3], ".")
    for day in (3, 2):
        star(ann, period, day)
    periods.close_wishes(period=period)
    assert costs(period, 1)["E"] < costs(period, 2)["E"] == costs(period, 3)["E"]
    ward_settings.change_settings(ward=ward, star_allowance=1)
    assert costs(period, 1)["E"] == costs(period, 3)["E"] < costs(period, 2)["E"]
