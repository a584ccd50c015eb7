from datetime import date

from scheduling.planning.problem.compiling import compiled_for
from scheduling.services.rosters import drafts, periods, runs
from scheduling.services.rosters.fingerprints import changed_since
from scheduling.services.wards import shifts
from scheduling.services.wishes import wishing
from tests import cast
from tests.cast import FEBRUARY


def changed(draft):
    return changed_since(draft, compiled_for(draft.period).inputs)


def test_a_draft_names_what_has_changed_since_it_was_made(ward, period, ann, head):
    for subjects, change in [
        (["wishes"], lambda: wishing.set_usual(contract=ann, ranking={"off": 1})),
        (["leave"], lambda: cast.leave(ann, FEBRUARY)),
        (["rules"], lambda: cast.rule(ward, "no_lone_shift")),
        (["cover"], lambda: cast.cover(ward, "E", 1)),
        (["staff"], lambda: cast.nurse(ward, "Cat")),
        (["cover", "shifts"], lambda: shifts.remove_shift_type(shift=cast.shift(ward, "N"))),
    ]:
        draft = cast.draft(period)
        change()
        assert changed(draft) == changed(drafts.copy(roster=draft, by=head)) == subjects


def test_what_does_not_bear_on_the_period_is_no_change(ward, period, ann):
    march = date(2027, 3, 1)
    wishing.set_usual(contract=ann, ranking=cast.ranking(ward, "N", "EL", "."))
    draft = cast.draft(period)
    periods.close_wishes(period=period)
    wishing.set_usual(contract=ann, ranking={})
    cast.leave(ann, march)
    cast.rule(ward, "no_lone_shift", scope={"first_day": march})
    cast.nurse(ward, "Cat", first_day=march)
    cast.cover(ward, "E", 0)
    assert changed(draft) == []


def test_a_change_made_while_the_roster_was_being_generated_counts(period, ann, head):
    run = runs.generate(period=period, by=head, method="exact")
    cast.leave(ann, FEBRUARY)
    assert changed(cast.finished(run).draft) == ["leave"]
