"""Leave, and absence from a roster that is already published."""

from collections import defaultdict
from datetime import date

from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.models import Assignment, Leave, LeaveKind, Nurse, Roster, User, Ward
from scheduling.models.audit import Area
from scheduling.models.leave import LeaveRequest
from scheduling.models.messages import Topic
from scheduling.planning.leave.effects import clashes
from scheduling.planning.review.judging import review_of
from scheduling.refusals import Refused, Stale
from scheduling.services import audit
from scheduling.services.leave import absences
from scheduling.services.locking import changing
from scheduling.services.messages import inbox
from scheduling.words import short_range

LONGEST_LEAVE = 2 * 366


def add_leave(
    *, ward: Ward, nurse: Nurse, kind: LeaveKind, first_day: date, last_day: date, by: User
) -> list[Roster]:
    leave = Leave(nurse=nurse, kind=kind, first_day=first_day, last_day=last_day)
    return save_leave(ward=ward, leave=leave, by=by)


@transaction.atomic
def save_leave(*, ward: Ward, leave: Leave, by: User, tell_her: bool = True) -> list[Roster]:
    """Each published roster that she newly misses gets a draft without her, on whichever ward.

    Returns this ward's. No allowance stops it: that is for the head nurse to judge.
    """
    with changing(ward, with_nurses=[leave.nurse_id]):
        check_dates(leave.first_day, leave.last_day)
        _refuse_overlap(leave)
        stored = Leave.objects.filter(pk=leave.pk).first() if leave.pk else None
        if leave.pk and stored is None:
            raise Stale(_("Someone has removed this leave. Add it again if it still holds."))
        missed = count_missed(leave, stored)
        versions = sorted({shift.roster for shift in missed}, key=lambda v: v.period.first_day)
        sources = [absences.latest_repair(version) or version for version in versions]
        before = {source: review_of(source).findings for source in sources}
        leave.save()
        _report_saved(ward, leave, stored, by=by, tell_her=tell_her)
    note = _("{nurse} away, {days}").format(
        nurse=leave.nurse, days=short_range(leave.first_day, leave.last_day)
    )
    made = [
        absences.draft_without_the_absent(source, found_before=findings, note=note, by=by)
        for source, findings in before.items()
    ]
    return [draft for draft in made if draft.period.ward_id == ward.pk]


def count_missed(leave: Leave, stored: Leave | None) -> list[Assignment]:
    """Notes on `leave` what it takes from published rosters. Returns the shifts newly missed."""
    known = set(stored.days_between(leave.first_day, leave.last_day)) if stored else set()
    clashing = clashes(leave.nurse, leave.kind, leave.first_day, leave.last_day)
    missed = [shift for shift in clashing if shift.day not in known]
    night = next((shift for shift in missed if shift.day < leave.first_day), None)
    if night and stored and stored.first_day == leave.first_day:
        missed.remove(night)  # it was there before, and has had its draft if it needed one
        leave.lost_night = stored.lost_night
    else:
        leave.lost_night = night.day if night else None
    during = [shift for shift in missed if shift is not night]
    leave.missed_minutes = _missed_minutes(leave, during, stored, known)
    return missed


def check_dates(first: date, last: date) -> None:
    if last < first:
        raise Refused(_("Choose a last day on or after the first."), field="last_day")
    if (last - first).days > LONGEST_LEAVE:
        raise Refused(_("That is over two years. Check the year of both dates."), field="last_day")


def _refuse_overlap(leave: Leave) -> None:
    first, last = leave.first_day, leave.last_day
    others = leave.nurse.leave.exclude(pk=leave.pk or 0)
    if other := others.filter(first_day__lte=last, last_day__gte=first).first():
        text = _("{nurse} already has leave from {days}. Choose other dates, or change that first.")
        days = short_range(other.first_day, other.last_day)
        raise Refused(text.format(nurse=leave.nurse, days=days), field="first_day")


def _missed_minutes(
    leave: Leave, missed: list[Assignment], stored: Leave | None, known: set[date]
) -> dict[str, dict[str, int]]:
    """The `known` days keep what they counted for, since their shifts may have gone by now."""
    found: dict[str, dict[str, int]] = defaultdict(dict)
    for ward_id, days in (stored.missed_minutes if stored else {}).items():
        found[ward_id] = {day: n for day, n in days.items() if date.fromisoformat(day) in known}
    published = Roster.objects.filter(
        is_current=True,
        records__nurse=leave.nurse,
        period__first_day__lte=leave.last_day,
        period__last_day__gte=leave.first_day,
    )
    for period in (version.period for version in published.select_related("period")):
        for day in set(leave.days_between(period.first_day, period.last_day)) - known:
            found[str(period.ward_id)][day.isoformat()] = 0
    for shift in missed:
        found[str(shift.roster.period.ward_id)][shift.day.isoformat()] = shift.paid_minutes
    return found


def remove_leave(*, ward: Ward, leave: Leave, by: User | None = None) -> None:
    with changing(ward, with_nurses=[leave.nurse_id]):
        if not Leave.objects.filter(pk=leave.pk).exists():
            return  # the button was pressed twice
        LeaveRequest.objects.filter(leave=leave).update(
            state=LeaveRequest.State.CANCELLED, leave=None
        )
        leave.delete()
        what = _("Removed {leave}").format(leave=leave)
        audit.record(Area.LEAVE, what, ward=ward, nurse=leave.nurse, by=by)
        _tell_her(ward, leave, _("Your leave is cancelled: {days}"))


def _report_saved(
    ward: Ward, leave: Leave, stored: Leave | None, *, by: User, tell_her: bool
) -> None:
    if str(stored) == str(leave):
        return
    what = _("Changed {old} into {leave}") if stored else _("Added {leave}")
    audit.record(
        Area.LEAVE, what.format(old=stored, leave=leave), ward=ward, nurse=leave.nurse, by=by
    )
    if tell_her:
        subject = _("Your leave is now {days}") if stored else _("Leave is entered for you: {days}")
        _tell_her(ward, leave, subject)


def _tell_her(ward: Ward, leave: Leave, subject: str) -> None:
    """Not its kind, which may be sickness: a message can go by mail."""
    if leave.last_day >= ward.today():
        inbox.tell(
            to=[leave.nurse.user],
            topic=Topic.LEAVE,
            subject=subject.format(days=short_range(leave.first_day, leave.last_day)),
            path=reverse("my-leave", args=[ward.slug]),
        )
