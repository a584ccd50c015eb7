import pytest

from scheduling.planning.review.suggestions import effect_of_run, effect_of_setting
from scheduling.services.leave.entering import remove_leave
from scheduling.services.rosters import runs
from scheduling.services.wishes import wishing
from tests import cast
from tests.planning.judging import february, nurses, pin, review, said


@pytest.fixture
def why_not(ward, head):
    """Ann works a Monday that both asked to have off. Bea has leave on Tuesday."""
    ann, bea = nurses(ward, "Ann", "Bea")
    cast.cover(ward, "E", 1)
    cast.leave(bea, february(2))
    period, monday = cast.period(ward, days=2), february(1)
    for contract in (ann, bea):
        wishing.set_days(
            contract=contract, period=period, days=[monday], ranking=cast.ranking(ward, ".")
        )
    draft = cast.draft(period, Ann="EE")
    run = runs.why_not(draft=draft, revision=draft.revision, cell=(ann.nurse_id, monday), by=head)
    run.methods, run.time_limit = ["exact"], 120
    run.save()
    return cast.finished(run)


def test_granting_a_wish_says_whom_it_costs(why_not):
    effect = effect_of_run(why_not)
    assert [change.nurse.name for change in effect.changes] == ["Ann", "Bea"]
    assert effect.wishes_gained == ["Ann gets a wish on Mon 1 Feb"]
    assert effect.wishes_lost == ["Bea loses a wish on Mon 1 Feb"]
    assert effect.breaks == effect.mends == []


def test_a_suggestion_lapses_when_the_draft_changes(ward, why_not):
    pin(why_not.parent, ward.contracts.first(), 2)
    assert effect_of_run(why_not) is None


def test_a_suggestion_outlives_leave_that_was_taken_back(ward, why_not):
    remove_leave(ward=ward, leave=ward.contracts.last().nurse.leave.get())
    effect = effect_of_run(why_not)
    assert (effect.cells, effect.breaks) == ([(0, 0), (1, 0)], [])


def test_an_edit_says_what_it_breaks_and_mends_with_musts_first(ward):
    cast.nurse(ward, "Ann")
    cast.cover(ward, "E", 1, weekdays=[1])
    cast.rule(ward, "forward_rotation", "low")
    cast.rule(ward, "never_weekdays", weekdays=[1])
    effect = effect_of_setting(review(cast.period(ward), Ann="L"), 0, 1, 1)
    assert said(effect.mends) == ["Early, Tue 2 Feb is one nurse short"]
    assert [finding.level for finding in effect.breaks] == ["broken", "bent"]
    assert said(effect.blockers) == ["Ann does not work on Tuesday, but has a shift on Tue 2 Feb"]
