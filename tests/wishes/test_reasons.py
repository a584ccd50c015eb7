"""Ann's wish is for Tuesday 2 February throughout."""

from datetime import date

import pytest

from scheduling.models import Record
from scheduling.planning.wishes.outcomes import shares, verdicts
from scheduling.services.rosters import publishing
from scheduling.services.wards import rules, shifts
from scheduling.services.wishes import wishing
from tests import cast

TUESDAY = date(2027, 2, 2)


@pytest.fixture
def ann(ward):
    return cast.nurse(ward, "Ann", hours="7.5")


@pytest.fixture
def bea(ward):
    return cast.nurse(ward, "Bea")


@pytest.fixture
def period(ward, ann, bea):
    return cast.period(ward)


def ask(contract, period, *tiers):
    ranking = cast.ranking(contract.ward, *tiers)
    wishing.set_days(contract=contract, period=period, days=[TUESDAY], ranking=ranking)


def record():
    return Record.objects.get(nurse__name="Ann", roster__is_current=True)


def why():
    [verdict] = [verdict for verdict in verdicts(record()) if verdict.day == TUESDAY]
    return " ".join(verdict.why_not)


def need(code, minimum, **numbers):
    return lambda ward: cast.cover(ward, code, minimum, **numbers)


def rule(*arguments, **values):
    return lambda ward: cast.rule(ward, *arguments, **values)


CASES = [  # the ward, her first choices, her row, Bea's row, the reason
    (need("E", 1), ".", ".E", "", "Early needed 1 nurse that day, and had none to spare."),
    (need("E", 1), ".", ".E", ".E", "A day off would have left you short of your hours."),
    (need("E", 1), ".", "EE", ".E", "A day off would have broken no rule, but is not in"),
    (need("E", 1, preferred=2), ".", "EE", ".E", "The ward aims for 2 nurses on Early"),
    (need("L", 1, maximum=1), "L", ".E", ".L", "Late was full: it takes at most 1 nurse."),
    (need("L", 1), "L", ".E", ".L", "Late already had all the nurses it needed."),
    (need("L", 0), "L", "E.", "", "Late would have taken you over your hours."),
    (
        rule("least_rest", hours=11),
        "E",
        "LL",
        "",
        "Early would have broken a rule, given the rest of your roster: "
        "“Rest at least 11 hours between shifts”.",
    ),
    (
        rule("most_days_in_a_row", "low", number=2),
        "E",
        "E.E",
        "",
        "Early would have gone against a",
    ),
    # The rule is broken already, on other days, so it is not what stood in the way.
    (rule("least_rest", hours=11), "E", ".L..LE", "", "The ward needed nobody on Early"),
]


@pytest.mark.parametrize(("set_up", "wanted", "hers", "beas", "reason"), CASES)
def test_each_obstacle_is_named(ward, ann, period, set_up, wanted, hers, beas, reason):
    set_up(ward)
    ask(ann, period, wanted)
    cast.published(period, Ann=hers, Bea=beas)
    assert why().startswith(reason)


def test_a_rule_of_her_own_comes_before_cover_and_each_tied_choice_is_answered(ward, ann, period):
    cast.cover(ward, "E", 1)
    cast.rule(ward, "never_shifts", scope={"nurse": ann.nurse}, shifts=["N"])
    ask(ann, period, "N.")
    cast.published(period, Ann=".E")
    assert "Night is ruled out for you by the rule “Never work Night”." in why()
    assert "Early needed 1 nurse" in why()


def test_cover_that_she_does_not_count_for_is_no_reason(ward, ann, period):
    cast.cover(ward, "E", 1, skill="In charge")
    ask(ann, period, ".")
    cast.published(period, Ann="EE")
    assert "would have broken no rule" in why()


def test_a_rule_between_nurses_names_nobody(ward, ann, bea, period):
    cast.rule(ward, "keep_apart", scope={"nurse": bea.nurse}, others=[ann.nurse_id])
    ask(ann, period, "L")
    cast.published(period, Ann=".E", Bea=".L")
    assert why() == "Late would have gone against a rule on a shift’s mix of staff."


@pytest.mark.parametrize(
    "bea_does",
    [
        lambda bea, period: None,
        lambda bea, period: ask(bea, period, "."),
        lambda bea, period: cast.leave(bea, TUESDAY, code="SK"),
    ],
)
def test_the_reason_is_the_same_whyever_a_colleague_is_off(ward, ann, bea, period, bea_does):
    cast.cover(ward, "E", 1)
    ask(ann, period, ".")
    bea_does(bea, period)
    cast.published(period, Ann=".E")
    assert why() == "Early needed 1 nurse that day, and had none to spare."


def test_a_pin_and_a_retired_shift_are_reasons(ward, head, ann, period):
    ask(ann, period, "N.")
    shifts.remove_shift_type(shift=cast.shift(ward, "N"))
    draft = cast.draft(period, Ann=".E")
    draft.assignments.update(pinned=True)
    publishing.publish(draft=draft, by=head)
    assert "The head nurse fixed this day by hand." in why()
    assert "Night was no longer among the shifts" in why()


def test_a_reason_stays_as_published_when_the_rule_goes(ward, ann, period):
    rest = cast.rule(ward, "least_rest", hours=11)
    wishing.set_usual(contract=ann, ranking=cast.ranking(ward, "E", "L"))
    cast.published(period, Ann="LL")
    rules.remove_rule(rule=rest)
    assert "Rest at least 11 hours" in why()


def test_a_wish_taken_back_by_a_later_version_says_so(ward, ann, period):
    ask(ann, period, ".")
    cast.published(period, Ann="E.")
    assert why() == ""
    cast.published(period, Ann="EE")
    assert why() == "An earlier version met this wish, and the roster was changed afterwards."


def test_her_nights_and_weekends_stand_beside_the_wards(period):
    cast.published(period, Ann="N....E", Bea="NNNN.EE")
    found = [(s.label, s.hers, s.average, round(s.for_her_hours, 2)) for s in shares(record())]
    # She has 7.5 of the ward's 45 hours a week.
    assert found == [("Nights", 1, 2.5, 0.83), ("Weekend shifts", 1, 1.5, 0.5)]
