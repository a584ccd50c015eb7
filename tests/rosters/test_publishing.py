from datetime import UTC, date, datetime, time

import pytest
from django.db import transaction

from scheduling.models import Period, Roster
from scheduling.planning.problem.compiling import compiled_for
from scheduling.planning.review.judging import review_of
from scheduling.planning.review.snapshots import draft_snapshot
from scheduling.refusals import Refused, Stale
from scheduling.services.locking import changing
from scheduling.services.rosters import drafts, editing, publishing
from scheduling.services.wards import shifts, ward_settings
from scheduling.services.wishes import wishing
from tests import cast
from tests.cast import FEBRUARY

pytestmark = pytest.mark.each_database


def give(draft, contract, day, code):
    editing.set_shift(
        draft=draft,
        revision=draft.revision,
        cells=[(contract.nurse_id, date(2027, 2, day))],
        shift_id=cast.shift(draft.ward, code).pk,
        by=cast.head_of(draft.ward),
    )
    return draft


def stored(version):
    version.refresh_from_db()
    return version.snapshot, list(version.assignments.values()), list(version.records.values())


def test_publishing_stores_real_times_wishes_and_totals(ward, period, ann, head):
    wishing.set_days(contract=ann, period=period, days=period.dates[:2], ranking={"off": 1})
    version = publishing.publish(draft=cast.draft(period, Ann=".E...N"), by=head)
    night, record = version.assignments.latest("day"), version.records.get(nurse=ann.nurse)
    assert night.starts_at == datetime(2027, 2, 6, 23, tzinfo=UTC)
    assert night.ends_at == datetime(2027, 2, 7, 7, tzinfo=UTC)
    assert (record.worked_minutes, record.due_minutes, record.nights) == (900, 2250, 1)
    assert (record.days_asked, record.days_granted, record.weekend_shifts) == (2, 1, 1)
    assert (version.version, Period.objects.get().state) == (1, "published")


def test_later_changes_to_the_ward_leave_a_version_as_it_was(ward, period, ann, head):
    version = cast.published(period, Ann="EEL", Bea="N")
    before, early = stored(version), cast.shift(ward, "E")
    early.starts, early.name = time(6), "Dawn"
    shifts.save_shift_type(shift=early)
    shifts.remove_shift_type(shift=cast.shift(ward, "L"))
    wishing.set_usual(contract=ann, ranking={"off": 1})
    ward_settings.change_settings(ward=ward, time_zone="Asia/Tokyo", weekend_days=[0])
    publishing.publish(draft=cast.leave(ann, FEBRUARY)[0], by=head)
    assert stored(version) == before
    versions = period.rosters.values_list("version", "is_current")
    assert list(versions) == [(1, False), (2, False), (3, True)]  # the second has the new zone


def test_republishing_gives_new_times_only_to_shifts_yet_to_be_worked(ward, period, head, clock):
    version, early = cast.published(period, Ann="EEE"), cast.shift(ward, "E")
    clock.move_to(datetime(2027, 2, 2, 5, tzinfo=UTC))
    early.starts = time(6)
    shifts.save_shift_type(shift=early)
    again = publishing.publish(draft=drafts.copy(roster=version, by=head), by=head)
    assert [a.starts_at.hour for a in again.assignments.order_by("day")] == [7, 6, 6]
    assert again.records.get(nurse__name="Ann").worked_minutes == 450 + 510 + 510


def test_pressing_publish_twice_makes_one_version(period, head):
    first, second = cast.draft(period, Ann="E"), Roster.objects.get()
    for draft in (first, second):
        assert publishing.publish(draft=draft, by=head, revision=0, replacing=0).version == 1
    assert Roster.objects.get().records.count() == 2


def test_nobody_is_told_that_she_published_what_she_did_not_see(period, ann, head):
    draft, hers = cast.draft(period, Ann="E"), Roster.objects.get()
    give(draft, ann, 2, "N")
    with pytest.raises(Stale, match="Ann on Tue 2 Feb to Night"):
        publishing.publish(draft=hers, by=head, revision=0)
    publishing.publish(draft=draft, by=head)
    with pytest.raises(Stale, match="published as Version 1"):
        publishing.publish(draft=hers, by=head, revision=0)
    cast.published(period, Ann="L")
    with pytest.raises(Stale, match="published as Version 1"):
        publishing.publish(draft=hers, by=head, revision=1)


def test_a_version_published_after_the_page_was_loaded_must_be_seen_first(period, head):
    draft = cast.draft(period, Ann="E")
    cast.published(period, Ann="L")
    with pytest.raises(Stale, match="Head published Version 1 after"):
        publishing.publish(draft=draft, by=head, revision=0, replacing=0)
    assert publishing.publish(draft=draft, by=head, revision=0, replacing=1).version == 2


def test_a_draft_from_an_older_version_knows_what_it_would_undo(period, ann, bea, head):
    def undone(draft):
        changes = publishing.changes_undone(draft, draft_snapshot(review_of(draft)), second)
        return [(change.nurse.name, change.day.day) for change in changes]

    unrelated, first = cast.draft(period, Ann="EL", Bea="N"), cast.published(period, Ann="E")
    old = give(drafts.copy(roster=first, by=head), ann, 2, "L")
    second = give(give(drafts.copy(roster=first, by=head), ann, 2, "L"), bea, 3, "N")
    publishing.publish(draft=second, by=head)
    assert undone(give(drafts.copy(roster=old, by=head), ann, 7, "E")) == [("Bea", 3)]
    assert undone(unrelated) == [("Bea", 1), ("Bea", 3)]
    assert undone(give(drafts.copy(roster=second, by=head), bea, 3, "E")) == []


def test_approval_takes_a_second_person_and_lapses_with_any_edit(ward, period, ann, head):
    def is_refused(by):
        with pytest.raises(Refused, match="needs two people"):
            publishing.publish(draft=draft, by=by)

    deputy, draft = cast.account("deputy"), cast.draft(period, Ann="E")
    ward.heads.add(deputy)
    ward_settings.change_settings(ward=ward, needs_approval=True)
    is_refused(deputy)
    publishing.ask_for_approval(draft=draft, by=head, revision=0)
    is_refused(head)
    give(draft, ann, 2, "E")
    is_refused(deputy)
    publishing.ask_for_approval(draft=draft, by=head, revision=1)
    version = publishing.publish(draft=draft, by=deputy)
    assert (version.proposed_by, version.published_by) == (head, deputy)


@pytest.mark.parametrize("publish", [publishing.publish, publishing.record_worked_roster])
def test_a_shared_nurse_is_not_published_on_two_wards_at_once(publish, period, ann, head):
    other = cast.ward("Ward 8", head)
    cast.nurse(other, "Ann", staff_number=ann.nurse.staff_number)
    there = cast.draft(cast.period(other), Ann="L")
    assert not review_of(there).broken
    publish(draft=cast.draft(period, Ann="E"), by=head)
    assert review_of(there).broken
    with pytest.raises(Refused, match="Ann has a shift on Mon 1 Feb"):
        publishing.publish(draft=there, by=head)


def test_a_publication_that_is_rolled_back_leaves_nothing_in_the_cached_problem(ward, period, head):
    draft = cast.draft(period, Ann="E")
    with transaction.atomic():
        publishing.publish(draft=draft, by=head)
        transaction.set_rollback(True)
    review = review_of(Roster.objects.get())
    assert review.compiled.inputs.period.is_collecting
    assert [record.pk for record in review.records] == [None, None]


def test_a_brief_read_inside_a_change_sees_it_and_does_not_outlive_its_rollback(ward, period):
    with transaction.atomic():
        with changing(ward):
            ward.rules.create(kind="no_lone_shift")
            assert len(compiled_for(period).inputs.rules) == 1
        transaction.set_rollback(True)
    assert compiled_for(period).inputs.rules == []
