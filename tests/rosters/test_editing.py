from datetime import date

import pytest

from scheduling.models import Roster
from scheduling.planning.review.judging import review_of
from scheduling.refusals import Refused, Stale
from scheduling.services.rosters import drafts, editing, publishing, runs
from scheduling.services.wards import shifts
from tests import cast


def cells(contract, *days):
    return [(contract.nurse_id, date(2027, 2, day)) for day in days]


@pytest.fixture
def draft(period):
    return cast.draft(period, Ann="EE.....", Bea="NNL....")


@pytest.fixture
def do(draft, head):
    """Acts from a page that is up to date."""

    def do(service, code=None, **arguments):
        if code:
            arguments["shift_id"] = None if code == "." else cast.shift(draft.ward, code).pk
        return service(
            draft=draft, revision=Roster.objects.get(pk=draft.pk).revision, by=head, **arguments
        )

    return do


def rows(draft):
    return " ".join(cast.rows_of(draft).values())


def test_each_edit_is_one_step_back_and_forth(do, draft, ann, bea):
    states = [rows(draft)]
    for service, arguments, expected in [
        (editing.set_shift, {"code": "L", "cells": cells(ann, 2, 3, 4)}, "ELLL... NNL...."),
        (editing.set_shift, {"code": ".", "cells": cells(bea, 1)}, "ELLL... .NL...."),
        (editing.swap, {"cells": cells(ann, 1), "other": cells(bea, 7)[0]}, ".LLL... .NL...E"),
        (editing.swap, {"cells": cells(bea, 2, 7), "other": cells(ann, 1)[0]}, ".NLL..E .LL...."),
    ]:
        do(service, **arguments)
        assert rows(draft) == expected
        states.append(expected)
    for step, passed in [(editing.undo, states[-2::-1]), (editing.redo, states[1:])]:
        for expected in passed:
            do(step)
            assert rows(draft) == expected
        with pytest.raises(Refused, match="There is nothing to"):
            do(step)


def test_a_new_edit_ends_redo_but_one_that_changes_nothing_does_not(do, draft, ann):
    do(editing.set_shift, "N", cells=cells(ann, 7))
    do(editing.undo)
    do(editing.set_shift, "E", cells=cells(ann, 1))
    assert (draft.revision, draft.edits.get().undone) == (2, True)
    do(editing.set_shift, "L", cells=cells(ann, 1))
    assert str(draft.edits.get()) == "Ann on Mon 1 Feb to Late"


def test_a_day_off_can_be_pinned_and_a_pin_undone(do, draft, ann):
    do(editing.set_pinned, cells=cells(ann, 2, 3), pinned=True)
    assert review_of(draft).matrix.pinned.sum(axis=0).tolist() == [0, 1, 1, 0, 0, 0, 0]
    do(editing.undo)
    assert not review_of(draft).matrix.pinned.any()
    assert rows(draft) == "EE..... NNL...."


def test_nobody_is_given_a_shift_on_leave(do, draft, ann, bea):
    cast.leave(ann, date(2027, 2, 3))
    with pytest.raises(Refused, match=r"Ann .* \(Wed 3 Feb\), so cannot take a shift"):
        do(editing.set_shift, "E", cells=cells(ann, 3))
    with pytest.raises(Refused, match="cannot take a shift"):
        do(editing.swap, cells=cells(bea, 3), other=cells(ann, 3)[0])
    do(editing.set_shift, "L", cells=cells(ann, 2, 3, 4))
    assert rows(draft) == "EL.L... NNL...."


def test_a_retired_shift_cannot_be_given_out(do, ward, ann):
    late = cast.shift(ward, "L")
    shifts.remove_shift_type(shift=late)
    with pytest.raises(Stale, match="not one of this ward’s"):
        do(editing.set_shift, cells=cells(ann, 5), shift_id=late.pk)


def test_an_edit_says_what_it_breaks_and_mends(do, ward, bea):
    cast.cover(ward, "E", 1, weekdays=[2])
    cast.rule(ward, "most_days_in_a_row", number=3)
    effect = do(editing.set_shift, "E", cells=cells(bea, 3, 4))
    assert [f.sentence for f in effect.mends] == ["Early, Wed 3 Feb is one nurse short"]
    assert [(f.level, f.violation.days) for f in effect.breaks] == [("broken", (0, 1, 2, 3))]


def test_an_edit_from_a_stale_page_is_refused_with_who_changed_what(do, draft, ann, head):
    theirs = Roster.objects.get()
    do(editing.set_shift, "N", cells=cells(ann, 7))
    with pytest.raises(Stale, match="Head: Ann on Sun 7 Feb to Night"):
        editing.set_shift(draft=theirs, revision=0, cells=cells(ann, 7), shift_id=None, by=head)
    assert rows(draft) == "EE....N NNL...."


def test_a_discarded_or_published_draft_takes_no_edit(do, draft, ann, head):
    drafts.set_discarded(draft=draft, discarded=True)
    with pytest.raises(Stale, match="discarded"):
        do(editing.set_shift, "N", cells=cells(ann, 7))
    drafts.set_discarded(draft=draft, discarded=False)
    publishing.publish(draft=Roster.objects.get(), by=head)
    with pytest.raises(Stale, match="published as Version 1"):
        do(editing.set_shift, "N", cells=cells(ann, 7))
    with pytest.raises(Refused, match="stays on file"):
        drafts.set_discarded(draft=draft, discarded=True)


def test_a_must_rule_is_overridden_only_with_a_reason_and_only_that_far(do, draft, ward, bea, head):
    cast.rule(ward, "most_hours_a_week", hours=20)
    (breach,) = review_of(draft).broken
    with pytest.raises(Refused, match="give a reason"):
        do(editing.override, key=breach.key, reason="  ")
    do(editing.override, key=breach.key, reason="Agreed with Bea")
    do(editing.set_shift, "L", cells=cells(bea, 4))
    with pytest.raises(Refused, match="A must-rule is broken"):
        do(publishing.publish)
    do(editing.undo)
    assert do(publishing.publish).snapshot["overridden"][0][1:] == ["Agreed with Bea", "Head"]


def test_a_shift_on_leave_cannot_be_overridden(do, draft, ann):
    cast.leave(ann, date(2027, 2, 1))
    with pytest.raises(Refused, match="cannot be overridden"):
        do(editing.override, key=review_of(draft).broken[0].key, reason="Needs must")


def test_a_fix_that_breaks_a_must_rule_needs_a_reason(do, draft, ward, bea):
    cast.rule(ward, "most_days_in_a_row", number=3)
    with pytest.raises(Refused, match="give a reason"):
        do(editing.fill_gap, "L", cell=cells(bea, 4)[0])
    assert rows(draft) == "EE..... NNL...."
    assert not do(editing.fill_gap, "L", cell=cells(bea, 4)[0], reason="Short").after.broken


@pytest.mark.usefixtures("suggestions_by_proof")
@pytest.mark.parametrize("since", ["an edit", "leave", "a new nurse"])
def test_a_suggestion_is_not_applied_after(since, do, draft, ward, ann, bea, head):
    cast.cover(ward, "E", 2, weekdays=[5])
    run = cast.finished(do(runs.repair))
    assert [row[5] for row in run.best] == [1, 1]
    {
        "an edit": lambda: do(editing.set_shift, "L", cells=cells(ann, 4)),
        "leave": lambda: cast.leave(bea, date(2027, 2, 6)),
        "a new nurse": lambda: cast.nurse(ward, "Abi"),
    }[since]()
    with pytest.raises(Stale):
        editing.apply_suggestion(run=run, by=head)
    assert not draft.assignments.filter(day=date(2027, 2, 6))
