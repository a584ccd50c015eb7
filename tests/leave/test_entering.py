from datetime import UTC, date, datetime

import pytest

from scheduling.models import Leave, Roster
from scheduling.planning.problem.compiling import compiled_for
from scheduling.planning.review.judging import review_of
from scheduling.refusals import Refused, Stale
from scheduling.services.leave import absences, entering
from scheduling.services.rosters import editing, publishing, runs
from tests import cast


def february(day):
    return date(2027, 2, day)


def sick(contract, day, days=1):
    return cast.leave(contract, february(day), days, code="SK")


@pytest.fixture
def version(ward, period):
    cast.cover(ward, "E", 1, maximum=1)
    cast.nurse(ward, "Cat")
    return cast.published(period, Ann="EEE....", Bea="...EEEE")


def repaired(draft, head):
    run = cast.finished(runs.repair(draft=draft, revision=draft.revision, by=head))
    editing.apply_suggestion(run=run, by=head)
    return Roster.objects.get(pk=draft.pk)


def test_leave_on_days_off_makes_no_draft_and_may_not_overlap(version, ann):
    assert cast.leave(ann, february(4), days=3) == []
    with pytest.raises(Refused, match="already has leave from Thu 4 Feb to Fri 5 Feb"):
        cast.leave(ann, february(2), days=4)


@pytest.mark.usefixtures("suggestions_by_proof")
def test_an_absence_is_repaired_with_the_fewest_changes_and_none_in_the_past(
    version, ward, ann, bea, head, clock
):
    clock.move_to(datetime(2027, 2, 3, 6, tzinfo=UTC))
    cast.rule(ward, "never_weekdays", scope={"nurse": bea.nurse}, weekdays=[2])
    (draft,) = sick(ann, 2, days=2)
    assert cast.rows_of(draft)["Ann"] == "E......"
    second = publishing.publish(draft=repaired(draft, head), by=head)
    assert cast.rows_of(second) == {"Ann": "E......", "Bea": "...EEEE", "Cat": "..E...."}
    assert second.snapshot["gaps"] == ["Early, Tue 2 Feb is one nurse short"]
    assert second.records.get(nurse=ann.nurse).due_minutes == 2250 - 2 * 450
    assert absences.unsettled(ward) == []


def test_a_second_absence_keeps_the_cover_found_for_the_first(version, ward, ann, bea, head):
    (first,) = sick(ann, 2)
    cell, early = (ward.contracts.last().nurse_id, february(2)), cast.shift(ward, "E").pk
    editing.fill_gap(draft=first, revision=0, cell=cell, shift_id=early, by=head)
    (second,) = sick(bea, 6)
    assert cast.rows_of(second) == {"Ann": "E.E....", "Bea": "...EE.E", "Cat": ".E....."}
    with pytest.raises(Refused, match="Bea has a shift on Sat 6 Feb"):
        publishing.publish(draft=first, by=head)
    assert publishing.publish(draft=second, by=head).version == 2


def test_only_the_breaches_that_absences_cause_are_excused(version, ward, ann, bea):
    cast.rule(ward, "shifts_per_period", shifts=["E"], least=1, most=7)  # Cat has none
    cast.rule(ward, "no_lone_shift")
    cast.rule(ward, "least_days_in_a_row", number=3)
    sick(ann, 2)
    (draft,) = sick(bea, 6)
    assert [finding.nurses for finding in review_of(draft).broken] == [(2,)]


def test_an_absence_over_two_periods_makes_a_draft_for_each(version, ward, bea):
    cast.published(cast.period(ward, february(8)), Bea="EE")
    assert [cast.rows_of(d)["Bea"] for d in sick(bea, 7, days=2)] == ["...EEE.", ".E....."]


def test_her_other_ward_learns_of_the_absence_and_has_a_draft_to_mend(version, ward, ann, head):
    other = cast.ward("Ward 8", head)
    cast.nurse(other, "Ann", staff_number=ann.nurse.staff_number)
    theirs = cast.published(cast.period(other), Ann="....LL")
    assert sick(ann, 5) == []
    (notice,) = absences.unsettled(other)
    assert (notice.version, notice.names) == (theirs, ["Ann"])
    assert cast.rows_of(notice.repair) == {"Ann": ".....L."}
    assert absences.unsettled(ward) == []


def test_changing_leave_keeps_what_its_days_counted_for(version, ward, period, ann, head):
    def change(**days):
        entry = Leave.objects.get()
        vars(entry).update({name: february(day) for name, day in days.items()})
        return entering.save_leave(ward=ward, leave=entry, by=head)

    publishing.publish(draft=sick(ann, 2)[0], by=head)
    assert change() == []
    (draft,) = change(last_day=4)
    assert cast.rows_of(draft)["Ann"] == "E......"
    assert compiled_for(period).inputs.due(0) == 2250 - 450 - 450 - 0
    assert change(first_day=3) == []
    assert compiled_for(period).inputs.due(0) == 2250 - 450


def test_leave_that_someone_has_removed_is_not_brought_back_by_a_change(ward, ann, head):
    sick(ann, 2)
    entry = Leave.objects.get()
    entering.remove_leave(ward=ward, leave=Leave.objects.get())
    with pytest.raises(Stale, match="has removed"):
        entering.save_leave(ward=ward, leave=entry, by=head)
