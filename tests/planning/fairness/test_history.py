import pytest

from scheduling.planning.fairness.history import read_history
from scheduling.planning.fairness.standings import standings
from scheduling.planning.problem.compiling import compiled_for
from scheduling.services.wards import ward_settings
from scheduling.services.wishes import wishing
from tests import cast
from tests.planning.judging import best, february, nurses, publish


@pytest.fixture
def rivals(ward):
    """Both rank Early, then Late, then Night."""
    both = nurses(ward, "Ann", "Bea")
    for contract in both:
        wishing.set_usual(contract=contract, ranking=cast.ranking(ward, "E", "L", "N"))
    return both


def weights(ward, policy):
    return read_history(ward).weights(policy, list(ward.contracts.all()))


@pytest.mark.parametrize("policy", ["history", "recent"])
def test_who_missed_out_goes_first_and_a_new_nurse_is_neutral(ward, rivals, policy):
    ward_settings.change_settings(ward=ward, wish_policy=policy)
    publish(ward, february(-9), Ann="E", Bea="L")
    for code in "EL":
        cast.cover(ward, code, 1)
    assert best(cast.period(ward, days=1)) == {"Ann": "L", "Bea": "E"}
    cast.nurse(ward, "Cat")
    ann, bea, cat = weights(ward, policy)
    assert ann.usual < 1 < bea.usual
    assert cat == (1, 1)


def test_everyone_equal_ignores_history(ward, rivals):
    publish(ward, february(0), Ann="E", Bea="N")
    assert weights(ward, "equal") == [(1, 1), (1, 1)]


def test_weights_stop_growing(ward, rivals):
    seen = {"history": [], "recent": []}
    for day in range(14):
        publish(ward, february(day), Ann="E", Bea="N")
        for policy, so_far in seen.items():
            so_far.append(weights(ward, policy))
    for so_far in seen.values():
        assert so_far[-1] == so_far[-2]
        assert all(0.01 < weight.usual < 100 for weight in so_far[-1])


def test_republishing_replaces_what_a_period_left(ward, rivals):
    version = publish(ward, february(0), Ann="EE", Bea="LE")
    once = weights(ward, "history"), weights(ward, "recent"), read_history(ward).balance
    cast.published(version.period, Ann="EE", Bea="LE")
    assert (weights(ward, "history"), weights(ward, "recent"), read_history(ward).balance) == once
    cast.published(version.period, Ann="EE", Bea="EE")
    assert weights(ward, "history") == [(1, 1), (1, 1)]


def test_only_earlier_periods_are_history(ward, rivals):
    publish(ward, february(8), Ann="E", Bea="N")
    assert compiled_for(cast.period(ward)).inputs.history.records == []


def test_the_papers_ratios_between_shift_weights(ward, rivals):
    publish(ward, february(1), Ann="N", Bea="E")  # a third period back is forgotten
    publish(ward, february(2), Ann="E", Bea="L")
    publish(ward, february(3), Ann="E", Bea="N")
    ann, bea = weights(ward, "recent")
    assert bea.usual / ann.usual == pytest.approx(2 ** (2 + 3) / 2 ** (1 + 1))


def test_the_papers_ratios_between_day_off_weights(ward, rivals):
    period = cast.period(ward, days=4)
    for contract in rivals:
        ranking = cast.ranking(ward, ".")
        wishing.set_days(contract=contract, period=period, days=period.dates, ranking=ranking)
    cast.published(period, Ann="....", Bea="EEE.")
    ann, bea = weights(ward, "recent")
    assert bea.asked / ann.asked == pytest.approx(2 ** ((1 + 3 * 3) / 4) / 2 ** (4 / 4))


def test_a_nurse_is_told_what_her_record_means(ward, rivals):
    publish(ward, february(-30), Ann="E", Bea="N")
    cast.nurse(ward, "Cat")
    ann, bea, cat = standings(ward)
    assert (ann.share_met, bea.share_met, cat.share_met) == (1, 0, None)
    assert "others go first" in ann.meaning
    assert "count for more" in bea.meaning
    assert "no record yet" in cat.meaning
