"""A draft begun before a swap. The roster is Ann EE....., Bea L.N...., Cat ...E..."""

from datetime import timedelta

import pytest

from scheduling.refusals import Stale
from scheduling.services.leave import absences
from scheduling.services.rosters import drafts, editing, publishing
from scheduling.services.swaps import swapping
from tests import cast
from tests.swaps.trading import done, feb, rows, state, told


def give(draft, contract, day, code):
    shift = cast.shift(draft.ward, code).pk if code else None
    edit = {"revision": draft.revision, "cells": [(contract.nurse_id, feb(day))], "shift_id": shift}
    editing.set_shift(draft=draft, by=cast.head_of(draft.ward), **edit)
    return draft


@pytest.fixture
def draft(version, bea, head):
    return give(drafts.copy(roster=version, by=head), bea, 7, "L")


def test_it_is_refused_until_the_swap_is_brought_in(draft, period, ann, head):
    swap = done(ann, 2, "Cat 4")
    with pytest.raises(Stale, match="would undo a swap"):
        publishing.publish(draft=draft, by=head, replacing=2)
    swapping.keep_in_draft(draft=draft, by=head)
    editing.undo(draft=draft, revision=draft.revision, by=head)
    with pytest.raises(Stale, match="would undo a swap"):
        publishing.publish(draft=draft, by=head)
    editing.redo(draft=draft, revision=draft.revision, by=head)
    publishing.publish(draft=draft, by=head)
    assert rows(period) == {"Ann": "E..E...", "Bea": "L.N...L", "Cat": ".E....."}
    assert state(swap) == "done"


def test_a_shift_that_changed_hands_twice_ends_up_with_the_last(draft, period, ann, cat, head):
    done(ann, 2, "Cat")
    done(cat, 2, "Bea")
    swapping.keep_in_draft(draft=draft, by=head)
    publishing.publish(draft=draft, by=head)
    assert rows(period) == {"Ann": "E......", "Bea": "LEN...L", "Cat": "...E..."}


@pytest.mark.parametrize("is_imported", [False, True])
def test_undoing_it_on_purpose_tells_both_nurses(is_imported, draft, period, ann, cat, head):
    swap = done(ann, 2, "Cat")
    if is_imported:
        cast.published(period, Ann="EE")
    else:
        publishing.publish(draft=draft, by=head, undoing_swaps=True)
    assert (state(swap), rows(period)["Ann"]) == ("undone", "EE.....")
    for contract in (ann, cat):
        assert told(contract.nurse.user)[-1] == "Undone: Give-away of Early, Tue 2 Feb"


def test_a_draft_made_from_the_swaps_version_may_change_it_freely(draft, period, ann, cat, head):
    later = give(drafts.copy(roster=done(ann, 2, "Cat").version, by=head), cat, 2, "L")
    assert publishing.publish(draft=later, by=head).version == 3


def test_an_import_of_the_past_undoes_it_and_tells_nobody(version, ann, clock):
    swap, before = done(ann, 2, "Cat"), told(ann.nurse.user)
    clock.shift(timedelta(days=60))
    cast.published(version.period, Ann="EE")
    assert (state(swap), told(ann.nurse.user)) == ("undone", before)


def test_a_night_that_she_has_since_lost_to_leave_is_not_brought_back(version, ann, bea, head):
    cast.leave(bea, feb(1))
    done(bea, 3, "Ann")
    [repair] = cast.leave(ann, feb(4))
    swapping.keep_in_draft(draft=repair, by=head)
    assert cast.rows_of(repair) == {"Ann": "EE.....", "Bea": ".......", "Cat": "...E..."}


def test_the_repair_of_an_absence_outlives_a_swap(version, period, ann, bea, cat, head):
    [repair] = cast.leave(bea, feb(3), code="SK")
    assert absences.latest_repair(done(ann, 2, "Cat").version) == repair
    [repair] = cast.leave(cat, feb(2), code="SK")  # on the day that she has just taken
    swapping.keep_in_draft(draft=repair, by=head)
    publishing.publish(draft=repair, by=head)
    assert rows(period) == {"Ann": "E......", "Bea": "L......", "Cat": "...E..."}
