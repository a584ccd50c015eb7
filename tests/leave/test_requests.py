from datetime import UTC, date, datetime, time

import pytest
from django.db import IntegrityError, transaction

from scheduling.models import Leave, LeaveKind, Ward
from scheduling.models.audit import AuditEntry
from scheduling.models.leave import LeaveRequest
from scheduling.planning.leave.balances import balances, balances_of
from scheduling.planning.leave.effects import clashes, cover_without
from scheduling.planning.problem.compiling import compiled_for
from scheduling.refusals import Refused, Stale
from scheduling.services.leave import absences, entering, kinds, requesting
from scheduling.services.rosters import editing, publishing
from tests import cast
from tests.rosters.test_races import race

pytestmark = pytest.mark.each_database


def february(day):
    return date(2027, 2, day)


def kind(code="AL", **changes):
    found = LeaveKind.objects.get(code=code)
    vars(found).update(changes)
    return kinds.save_kind(kind=found) if changes else found


def ask(contract, first, last=None, code="AL", note=""):
    return requesting.ask(
        contract=contract, kind=kind(code), first_day=first, last_day=last or first, note=note
    )


def inbox(user):
    return [str(message) for message in user.inbox.filter(topic="leave").order_by("pk")]


@pytest.fixture
def ann(ward):
    return cast.nurse(ward, "Ann", signs_in=True)


def test_a_request_is_not_leave_until_it_is_approved(period, ann, head):
    asked = ask(ann, february(2), february(3))
    assert compiled_for(period).inputs.absences[0] == {}
    assert requesting.approve(request=asked, by=head) == []
    assert compiled_for(period).inputs.absences[0] == {1: "AL", 2: "AL"}
    assert inbox(head) == ["Ann asks for leave: Tue 2 Feb to Wed 3 Feb"]
    assert inbox(ann.nurse.user) == ["Your leave is approved: Tue 2 Feb to Wed 3 Feb"]
    trail = AuditEntry.objects.filter(area="leave", nurse=ann.nurse).order_by("pk")
    assert [(e.by.username, e.what.split()[0]) for e in trail] == [
        ("ann", "Asked"),
        ("head", "Added"),
        ("head", "Approved"),
    ]


def test_a_message_gives_away_neither_the_kind_nor_a_note_and_stores_no_name(ann, head):
    asked = ask(ann, february(2), code="SK", note="Biopsy")
    requesting.decline(request=asked, by=head, answer="Bring the biopsy letter")
    stored = [f"{m.subject} {m.text}" for m in [*head.inbox.all(), *ann.nurse.user.inbox.all()]]
    assert stored == [
        "{nurse} asks for leave: Tue 2 Feb ",
        "Your leave is declined: Tue 2 Feb There is a note with it on your leave page.",
    ]
    assert not Leave.objects.exists()


@pytest.mark.parametrize(
    ("first", "last", "code", "field", "advice"),
    [
        (date(2027, 1, 10), date(2027, 1, 12), "AL", "first_day", "has passed"),
        (date(2026, 12, 13), date(2026, 12, 13), "SK", "first_day", "over four weeks ago"),
        (february(21), february(20), "AL", "last_day", "on or after the first"),
        (february(3), february(4), "OL", "first_day", "already have leave on Wed 3 Feb"),
        (february(6), february(8), "OL", "first_day", "already asked for Mon 8 Feb to Tue 9 Feb"),
        (february(20), february(24), "AL", "last_day", "5 days, and you have 4 left"),
        (date(2027, 6, 30), date(2027, 7, 1), "OL", "last_day", "not on this ward’s staff"),
    ],
)
def test_a_request_that_cannot_be_is_refused(ward, first, last, code, field, advice):
    dee = cast.nurse(ward, "Dee", last_day=date(2027, 6, 30))
    kind(days_a_year=7)
    cast.leave(dee, february(3))
    ask(dee, february(8), february(9))
    with pytest.raises(Refused, match=advice) as refusal:
        ask(dee, first, last, code)
    assert (refusal.value.field, LeaveRequest.objects.count()) == (field, 1)


def test_she_can_ask_for_today_for_past_sickness_and_for_her_very_last_day(ann):
    kind(days_a_year=2)
    ask(ann, date(2027, 1, 11), date(2027, 1, 12))
    ask(ann, date(2026, 12, 14), code="SK")
    with pytest.raises(Refused, match="1 day, and you have 0 left"):
        ask(ann, february(1))
    kind("OL", retired=True)
    with pytest.raises(Refused, match="no longer offered"):
        ask(ann, february(1), code="OL")


def test_leave_over_the_turn_of_the_leave_year_is_split_between_the_two(ward, ann, bea):
    annual = kind(days_a_year=10, first_month=4)
    kinds.set_allowance(ward=ward, nurse=ann.nurse, kind=annual, year=2027, days=4)
    cast.leave(ann, date(2027, 3, 29), days=5)  # three days in March and two in April
    cast.leave(ann, february(1), code="OL")
    cast.leave(bea, date(2027, 4, 1))
    ask(ann, date(2027, 5, 1))
    shown = balances_of(ann.nurse, date(2027, 1, 11))
    assert [(b.kind.code, b.year, b.booked, b.waiting, b.left) for b in shown] == [
        ("AL", 2026, 3, 0, 7),
        ("AL", 2027, 2, 1, 2),
        ("OL", 2027, 1, 0, None),
    ]
    with pytest.raises(Refused, match="1 left to ask for in 1 April 2027 – 31 March 2028"):
        ask(ann, date(2028, 3, 30), date(2028, 4, 5))
    kinds.set_allowance(ward=ward, nurse=ann.nurse, kind=annual, year=2027, days=None)
    left = balances([ann.nurse_id, bea.nurse_id], annual, 2027)
    assert [balance.left for balance in left.values()] == [8, 9]


def test_a_decision_from_a_stale_page_is_refused_with_what_happened(ann, head):
    first, second = ask(ann, february(1)), ask(ann, february(2))
    requesting.approve(request=LeaveRequest.objects.get(pk=first.pk), by=head)
    requesting.withdraw(request=LeaveRequest.objects.get(pk=second.pk), by=ann.nurse.user)
    with pytest.raises(Stale, match="Head has already approved"):
        requesting.decline(request=first, by=head)
    with pytest.raises(Stale, match="Ann has withdrawn"):
        requesting.approve(request=second, by=head)
    assert [entry.first_day for entry in Leave.objects.all()] == [february(1)]


def test_approval_that_meets_other_leave_changes_nothing(ann, head):
    asked = ask(ann, february(1), february(3))
    cast.leave(ann, february(2))
    with pytest.raises(Refused, match="already has leave"):
        requesting.approve(request=asked, by=head)
    assert LeaveRequest.objects.get().is_waiting


def test_a_head_nurse_decides_her_own_request_only_if_there_is_no_other(ward, ann, head):
    ward.heads.add(ann.nurse.user)
    asked = ask(ann, february(1))
    assert inbox(ann.nurse.user) == []
    with pytest.raises(Refused, match="your own request"):
        requesting.approve(request=asked, by=ann.nurse.user)
    ward.heads.remove(head)
    requesting.approve(request=asked, by=ann.nurse.user)
    assert Leave.objects.exists()


def test_approved_leave_can_be_given_back_until_it_begins_or_is_published(period, ann, head, clock):
    requests = [ask(ann, february(day)) for day in (2, 10, 20)]
    for asked in requests:
        requesting.approve(request=asked, by=head)
    cast.published(period, Ann="E")
    with pytest.raises(Refused, match="roster for those days is published"):
        requesting.withdraw(request=requests[0], by=ann.nurse.user)
    clock.move_to(datetime(2027, 2, 10, 1, tzinfo=UTC))
    with pytest.raises(Refused, match="has begun"):
        requesting.withdraw(request=requests[1], by=ann.nurse.user)
    for _press in range(2):
        requesting.withdraw(request=requests[2], by=ann.nurse.user)
    assert [entry.first_day.day for entry in Leave.objects.all()] == [2, 10]
    assert inbox(head)[3:] == ["Ann no longer wants leave: Sat 20 Feb"]


def test_she_is_told_when_the_head_nurse_enters_changes_or_removes_coming_leave(ward, ann, head):
    cast.leave(ann, date(2027, 1, 4))
    cast.leave(ann, february(20))
    asked = ask(ann, february(1))
    requesting.approve(request=asked, by=head)
    entering.save_leave(ward=ward, leave=asked.leave, by=head)
    asked.leave.last_day = february(2)
    entering.save_leave(ward=ward, leave=asked.leave, by=head)
    entering.remove_leave(ward=ward, leave=asked.leave)
    assert inbox(ann.nurse.user) == [
        "Leave is entered for you: Sat 20 Feb",
        "Your leave is approved: Mon 1 Feb",
        "Your leave is now Mon 1 Feb to Tue 2 Feb",
        "Your leave is cancelled: Mon 1 Feb to Tue 2 Feb",
    ]
    assert LeaveRequest.objects.get().state == "cancelled"


def test_a_night_that_runs_into_leave_clashes_and_is_taken_off_her(ward, period, ann, head):
    cast.published(period, Ann="NN.E")
    shifts = clashes(ann.nurse, kind(), february(3), february(4))
    assert [shift.day.day for shift in shifts] == [2, 4]
    (draft,) = requesting.approve(request=ask(ann, february(3)), by=head)
    assert cast.rows_of(draft)["Ann"] == "N..E..."
    assert [(notice.names, notice.repair) for notice in absences.unsettled(ward)] == [
        (["Ann"], draft)
    ]
    assert entering.save_leave(ward=ward, leave=Leave.objects.get(), by=head) == []
    assert Leave.objects.get().missed_minutes == {str(ward.pk): {"2027-02-03": 0}}
    assert absences.unsettled(ward)

    late = cast.shift(ward, "L").pk
    cell = (ann.nurse_id, february(2))
    editing.set_shift(draft=draft, revision=0, cells=[cell], shift_id=late, by=head)
    publishing.publish(draft=draft, by=head)
    assert absences.unsettled(ward) == []


def test_the_shift_before_is_no_clash_if_it_ends_by_midnight_has_begun_or_precedes_sickness(
    ward, period, ann, clock
):
    Ward.objects.update(time_zone="America/New_York")  # where midnight is 05:00 in UTC
    ward.refresh_from_db()
    ward.shift_types.filter(code="L").update(starts=time(16), ends=time(0))
    cast.published(period, Ann="L.N")
    assert clashes(ann.nurse, kind(), february(2), february(2)) == []
    assert clashes(ann.nurse, kind("SK"), february(4), february(4)) == []
    assert len(clashes(ann.nurse, kind(), february(4), february(4))) == 1
    clock.move_to(datetime(2027, 2, 4, 4, 30, tzinfo=UTC))
    assert cast.leave(ann, february(4)) == []


def test_cover_counts_her_shift_where_published_and_who_is_free_where_not(ward, ann, bea):
    cat, dee = (cast.nurse(ward, name, skills=["Senior"]) for name in ("Cat", "Dee"))
    cast.nurse(ward, "Stu", gives_cover=False)
    cast.cover(ward, "E", 2)
    cast.cover(ward, "L", 1)
    cast.cover(ward, "E", 1, skill="Senior")
    cast.published(
        cast.period(ward, february(5), days=3), Ann="EE.", Bea="EL", Cat="EE.", Dee="L", Stu="EE"
    )
    cast.leave(dee, february(9))
    ask(bea, february(8))
    days = cover_without(ward, cat.nurse, february(5), february(9))
    assert [(d.shift, sorted(d.counts), d.away, d.asking, d.is_short) for d in days] == [
        ("Early", [("", 2, 2), ("Senior", 0, 1)], [], [], True),
        ("Early", [("", 1, 2), ("Senior", 0, 1)], [], [], True),
        ("", [], [], [], False),
        ("", [("", 3, 3), ("Senior", 1, 1)], [], ["Bea"], False),
        ("", [("", 2, 3), ("Senior", 0, 1)], ["Dee"], [], True),
    ]
    (friday,) = cover_without(ward, ann.nurse, february(5), february(5))
    assert (friday.counts, friday.is_short) == ([("", 2, 2)], False)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"code": "sk"}, "code"),
        ({"code": "e"}, "code"),
        ({"code": "ßß"}, "code"),
        ({"name": "SICKNESS"}, "name"),
        ({"days_a_year": 367}, "days_a_year"),
    ],
)
def test_a_kind_that_could_be_mistaken_is_refused(ward, changes, field):
    annual = kind()
    vars(annual).update(changes)
    with pytest.raises(Refused) as refusal:
        kinds.save_kind(kind=annual)
    assert refusal.value.field == field


def test_planning_follows_a_changed_kind_and_one_kind_always_stays(period, ann):
    cast.leave(ann, february(1))
    assert compiled_for(period).inputs.absences[0] == {0: "AL"}
    annual = kind()
    annual.code = "hol"
    kinds.save_kind(kind=annual)
    assert compiled_for(period).inputs.absences[0] == {0: "HOL"}
    kind("SK", retired=True)
    kind("OL", retired=True)
    with pytest.raises(Refused, match="last kind"):
        kind("HOL", retired=True)


def test_the_database_keeps_a_request_in_one_state(ann):
    ask(ann, february(1))
    cast.leave(ann, february(9))
    for change in ({"state": "approved"}, {"leave": Leave.objects.get()}):
        with pytest.raises(IntegrityError), transaction.atomic():
            LeaveRequest.objects.update(**change)


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_two_requests_at_once_cannot_both_spend_her_last_days(ann):
    kind(days_a_year=1)
    refusal = race(lambda: ask(ann, february(1)), lambda: ask(ann, february(2)))
    assert "you have 0 left" in str(refusal)


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_of_an_approval_and_a_refusal_at_once_the_second_is_told(ann, head):
    asked, again = ask(ann, february(1)), LeaveRequest.objects.get()
    refusal = race(
        lambda: requesting.decline(request=asked, by=head),
        lambda: requesting.approve(request=again, by=head),
    )
    assert "already declined" in str(refusal)
    assert not Leave.objects.exists()
