from datetime import date

from scheduling.planning.brief import brief_for
from scheduling.services import drafts, periods, runs, shifts, wishes
from scheduling.services.basis import changed_since
from tests import cast
from tests.cast import FEBRUARY


def changed(draft):
    return changed_since(draft, brief_for(draft.period).plan)


def test_a_draft_names_what_has_changed_since_it_was_made(ward, period, ann, head):
    for subjects, change in [
        (["wishes"], lambda: wishes.set_usual(contract=ann, ranking={"off": 1})),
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
    wishes.set_usual(contract=ann, ranking=cast.ranking(ward, "N", "EL", "."))
    draft = cast.draft(period)
    periods.close_wishes(period=period)
    wishes.set_usual(contract=ann, ranking={})
    cast.leave(ann, march)
    cast.rule(ward, "no_lone_shift", scope={"first_day": march})
    cast.nurse(ward, "Cat", first_day=march)
    cast.cover(ward, "E", 0)
    assert changed(draft) == []


def test_a_change_made_while_the_roster_was_being_generated_counts(period, ann, head):
    run = runs.generate(period=period, by=head, method="exact")
    cast.leave(ann, FEBRUARY)
    assert changed(cast.finished(run).draft) == ["leave"]
