"""From asking to a new version. The roster is Ann EE....., Bea L.N...., Cat ...E..."""

from datetime import UTC, datetime, time

import pytest
from django.db import IntegrityError, transaction

from scheduling.models import Roster, User
from scheduling.models.audit import AuditEntry
from scheduling.models.swaps import Swap
from scheduling.refusals import Refused, Stale
from scheduling.services.rosters import publishing
from scheduling.services.swaps import lapsing, swapping
from scheduling.services.wards import shifts, ward_settings
from tests import cast
from tests.swaps.trading import accept, agreed, ask, done, feb, key, rows, state, told

pytestmark = [pytest.mark.each_database, pytest.mark.usefixtures("version")]
UNCHANGED = {"Ann": "EE.....", "Bea": "L.N....", "Cat": "...E..."}


@pytest.mark.parametrize(
    ("day", "named", "expected"),
    [
        (1, "Bea 1", {"Ann": "LE.....", "Bea": "E.N...."}),
        (2, "Bea 3", {"Ann": "E.N....", "Bea": "LE....."}),
        (2, "Cat", {"Ann": "E......", "Cat": ".E.E..."}),
    ],
)
def test_it_becomes_a_new_version_only_when_approved(day, named, expected, version, ann, head):
    swap = agreed(ann, day, named)
    assert (state(swap), rows(version.period)) == ("agreed", UNCHANGED)
    swapping.approve(swap=swap, by=head)
    assert (state(swap), swap.version.version, swap.version.published_by) == ("done", 2, head)
    assert rows(version.period) == UNCHANGED | expected
    assert cast.rows_of(version) == UNCHANGED


def test_the_new_version_has_real_times_and_totals_and_is_audited(ann, bea, head):
    new = done(ann, 2, "Bea 3").version
    night = new.assignments.get(nurse=ann.nurse, day=feb(3))
    assert night.ends_at == datetime(2027, 2, 4, 7, tzinfo=UTC)
    assert list(new.records.order_by("nurse").values_list("nights", flat=True)) == [1, 0, 0]
    entries = AuditEntry.objects.filter(what__startswith="Approved: Swap of Early", by=head)
    assert {entry.nurse for entry in entries} == {ann.nurse, bea.nurse}


def test_each_step_tells_those_who_did_not_take_it(ann, bea, cat, head):
    done(ann, 2, "Bea 3")
    swap = "Swap of Early, Tue 2 Feb for Night, Wed 3 Feb"
    assert told(bea.nurse.user) == [f"Ann asks you: {swap}", f"Approved: {swap}"]
    assert told(ann.nurse.user) == [f"Bea accepts: {swap}", f"Approved: {swap}"]
    assert (told(head), told(cat.nurse.user)) == ([f"To approve for Ann: {swap}"], [])
    asked = bea.nurse.user.inbox.filter(topic="swap").earliest("pk")
    assert "From you to {nurse}: Night, Wed 3 Feb, 23:00–07:00" in asked.text


def test_a_ward_may_approve_legal_swaps_by_itself(automatic, period, ann, head):
    swap = agreed(ann, 2, "Cat")
    assert (state(swap), swap.version.published_by, rows(period)["Cat"]) == (
        "done",
        None,
        ".E.E...",
    )
    assert told(head) == ["Approved automatically for Ann: Give-away of Early, Tue 2 Feb"]


def test_declining_withdrawing_and_turning_down_end_it_for_good(period, ann, cat, head):
    for end, by, expected in [
        (swapping.decline, cat.nurse.user, "declined"),
        (swapping.withdraw, ann.nurse.user, "withdrawn"),
        (swapping.refuse, head, "refused"),
    ]:
        swap = agreed(ann, 2, "Cat")
        on_her_page = Swap.objects.get(pk=swap.pk)
        end(swap=swap, by=by)
        with pytest.raises(Stale, match="no longer open"):
            swapping.approve(swap=on_her_page, by=head)
        assert (state(swap), rows(period)) == (expected, UNCHANGED)


def test_nobody_answers_for_somebody_else(ann, bea, cat, head):
    swap = ask(ann, 2, "Cat")
    for act, others in {
        swapping.accept: (ann, bea),
        swapping.decline: (ann, bea),
        swapping.withdraw: (bea, cat),
    }.items():
        for other in others:
            with pytest.raises(Refused, match="Only the"):
                act(swap=swap, by=other.nurse.user)
    with pytest.raises(Refused, match="Cat has not accepted"):
        swapping.approve(swap=swap, by=head)
    assert state(swap) == "asked"


def test_the_head_nurse_answers_for_a_colleague_who_cannot_sign_in(automatic, ann, cat, head):
    User.objects.filter(nurse=cat.nurse).update(is_active=False)
    swap = ask(ann, 2, "Cat")
    assert (state(swap), list(Swap.objects.for_head_nurse())) == ("asked", [swap])
    assert state(swapping.approve(swap=swap, by=head)) == "done"


def test_where_two_must_approve_a_head_nurse_does_not_approve_her_own(ward, ann, head):
    ward.heads.add(ann.nurse.user)
    ward_settings.change_settings(ward=ward, needs_approval=True)
    swap = agreed(ann, 2, "Cat")
    with pytest.raises(Refused, match="another head nurse"):
        swapping.approve(swap=swap, by=ann.nurse.user)
    assert state(swapping.approve(swap=swap, by=head)) == "done"


def test_only_what_is_on_offer_now_can_be_asked_for_and_only_once(period, ann, bea, cat):
    keys = [key(ann, 2, "Cat"), key(ann, 2, "Bea")]
    cast.leave(bea, feb(2))
    with pytest.raises(Stale, match="no longer possible"):
        swapping.ask(contract=ann, day=feb(2), keys=keys)
    assert not Swap.objects.exists()
    for _ in range(2):
        swapping.ask(contract=ann, day=feb(2), keys=keys[:1])
    assert len(told(cat.nurse.user)) == Swap.objects.count() == 1
    cast.published(period, Ann=".N")
    with pytest.raises(Stale, match="no longer possible"):  # her page showed an Early
        swapping.ask(contract=ann, day=feb(2), keys=keys[:1])


def test_there_is_a_limit_to_how_many_she_asks_at_once(ann, monkeypatch):
    monkeypatch.setattr(swapping, "MOST_ASKED", 1)
    ask(ann, 2, "Cat")
    with pytest.raises(Refused, match="Choose fewer"):
        ask(ann, 2, "Bea")


def test_the_first_swap_of_a_shift_ends_the_others_and_no_more(period, ann, bea, head):
    rival, unrelated = agreed(ann, 2, "Bea"), agreed(bea, 1, "Cat")
    done(ann, 2, "Cat")
    assert (state(rival), state(unrelated)) == ("lapsed changed", "agreed")
    assert told(bea.nurse.user)[-1] == "Lapsed: Give-away of Early, Tue 2 Feb"
    swapping.approve(swap=unrelated, by=head)
    assert rows(period) == {"Ann": "E......", "Bea": "..N....", "Cat": "LE.E..."}


def test_a_version_that_makes_it_illegal_ends_it(ward, period, ann):
    cast.rule(ward, "least_rest", hours=11)
    swap = ask(ann, 2, "Cat")
    cast.published(period, Ann="EE", Cat="L")
    assert state(swap) == "lapsed illegal"


@pytest.mark.parametrize("step", ["accept", "approve", "sweep"])
def test_rules_are_checked_again_at_each_step(step, ward, period, ann, cat, head):
    swap = agreed(ann, 2, "Cat") if step == "approve" else ask(ann, 2, "Cat")
    cast.rule(ward, "never_weekdays", scope={"nurse": cat.nurse}, weekdays=[1])
    steps = {
        "accept": lambda: accept(swap),
        "approve": lambda: swapping.approve(swap=swap, by=head),
    }
    steps.get(step, lapsing.sweep)()
    assert (state(swap), rows(period), Roster.objects.count()) == ("lapsed illegal", UNCHANGED, 1)


def test_it_lapses_when_the_earlier_shift_begins(ann, cat, head, clock):
    swap, late = ask(cat, 4, "Ann 2"), agreed(cat, 4, "Bea 3")
    clock.move_to(datetime(2027, 2, 2, 6, 59, tzinfo=UTC))
    lapsing.sweep()
    assert state(swap) == "asked"
    clock.move_to(datetime(2027, 2, 2, 7, tzinfo=UTC))
    for _ in range(2):
        lapsing.sweep()
    assert state(swap) == "lapsed started"
    assert [subject[:6] for subject in told(ann.nurse.user)] == ["Cat as", "Lapsed"]
    clock.move_to(datetime(2027, 2, 3, 23, tzinfo=UTC))  # with no sweep since
    assert state(swapping.approve(swap=late, by=head)) == "lapsed started"


def test_it_lapses_when_the_nurses_leave_the_ward(ward, ann):
    swap = ask(ann, 2, "Cat")
    ward.contracts.update(last_day=feb(1).replace(month=1, day=20))
    lapsing.sweep()
    assert state(swap) == "lapsed illegal"


def test_it_changes_its_own_cells_and_nothing_else(ward, version, ann, bea):
    cast.leave(bea, feb(1), code="SK")  # so the version breaks a rule
    early = cast.shift(ward, "E")
    early.starts = time(6)
    shifts.save_shift_type(shift=early)
    new = done(ann, 2, "Cat").version
    assert cast.rows_of(new)["Bea"] == "L.N...."
    assert {a.starts_at.hour for a in new.assignments.filter(shift_type=early)} == {7}
    assert new.snapshot["shifts"][str(early.pk)]["times"] == "07:00–15:00"


def test_new_published_times_end_what_was_agreed_on_the_old(ward, period, ann, head):
    swap, early = agreed(ann, 2, "Cat"), cast.shift(ward, "E")
    early.starts = time(6)
    shifts.save_shift_type(shift=early)
    publishing.publish(draft=cast.draft(period, **UNCHANGED), by=head)
    assert state(swap) == "lapsed changed"


def test_the_database_refuses_a_request_that_makes_no_sense(ann):
    swap = ask(ann, 2, "Cat")
    for wrong in [{"taker": ann.nurse}, {"giver": None}, {"return_day": feb(4)}, {"state": "done"}]:
        with pytest.raises(IntegrityError), transaction.atomic():
            Swap.objects.update(**wrong)
    swap.pk = None
    with pytest.raises(IntegrityError):
        swap.save()
