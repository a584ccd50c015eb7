"""Leave, and absence from a roster that is already published."""

from datetime import date

from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.dated import DAY
from scheduling.models import Assignment, Leave, LeaveKind, Nurse, Roster, User, Ward
from scheduling.models.audit import Area
from scheduling.models.leave import LeaveRequest, TimeOff
from scheduling.models.messages import Topic
from scheduling.planning.leave.effects import clashes_of, night_lost_to
from scheduling.planning.review.judging import review_of
from scheduling.refusals import Refused, Stale
from scheduling.services import audit
from scheduling.services.leave import absences
from scheduling.services.locking import changing
from scheduling.services.messages import inbox
from scheduling.timeline import Staff, Timeline, reach
from scheduling.words import short_range

LONGEST_LEAVE = 2 * 366


def add_leave(
    *, ward: Ward, nurse: Nurse, kind: LeaveKind, first_day: date, last_day: date, by: User
) -> list[Roster]:
    leave = Leave(nurse=nurse, kind=kind, first_day=first_day, last_day=last_day)
    return save_leave(ward=ward, leave=leave, by=by)


@transaction.atomic
def save_leave(
    *, ward: Ward, leave: Leave, by: User, tell_her: bool = True, is_asked: bool = False
) -> list[Roster]:
    """Each published roster that she newly misses gets a draft without her, on whichever ward.

    Returns this ward's. No allowance stops it: that is for the head nurse to judge. Sickness can
    fall in planned leave, and takes its place.
    """
    with changing(ward, with_nurses=[leave.nurse_id]):
        check_dates(leave.first_day, leave.last_day)
        check_part(leave)
        stored = Leave.objects.filter(pk=leave.pk).first() if leave.pk else None
        if leave.pk and stored is None:
            raise Stale(_("Someone has removed this leave. Add it again if it still holds."))
        is_whole = stored and (stored.first_day, stored.last_day) == (
            leave.first_day,
            leave.last_day,
        )
        if stored and not is_whole:
            stored = _within_reach(stored, ward, by)
        if not is_asked:  # She asked this ward for these days herself.
            _refuse_out_of_reach(leave, ward, by)
        _refuse_overlap(leave)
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
    clashing, void = clashes_of(leave), absences.missed_by(leave.nurse)
    if stored and (stored.first_day, stored.starts, stored.kind) == (
        leave.first_day,
        leave.starts,
        leave.kind,
    ):
        leave.lost_night = stored.lost_night
    else:
        leave.lost_night = night_lost_to(leave)
    leave.missed_minutes = {}
    staff = Staff([leave.nurse_id])
    for day in Timeline(staff, leave.first_day, leave.last_day, more_leave=[leave]).absences:
        if day.leave is leave and not day.is_share:
            leave.missed_minutes.setdefault(str(day.ward_id), {})[str(day.day)] = day.minutes
    return [
        shift
        for shift in clashing
        if shift.pk not in void
        if leave.starts is not None or shift.day >= leave.first_day or leave.lost_night
    ]


def check_part(entry: TimeOff) -> None:
    if (entry.starts is None) != (entry.ends is None) or (
        entry.is_half_day and entry.starts is None
    ):
        raise Refused(_("Give the time at which it starts, and at which it ends."), field="ends")
    if entry.starts is not None and entry.last_day != entry.first_day:
        text = _("Part of a day is for one date. Leave the last day empty, or choose whole days.")
        raise Refused(text, field="last_day")
    if entry.starts is not None and entry.starts == entry.ends:
        raise Refused(_("Choose an end that differs from the start."), field="ends")


def can_overlap(one: TimeOff, other: TimeOff) -> bool:
    """Whole days of sickness take the place of planned leave."""
    planned, unplanned = sorted((one, other), key=lambda entry: not entry.kind.is_planned)
    return planned.kind.is_planned and not unplanned.kind.is_planned and unplanned.starts is None


def in_the_way(entry: TimeOff) -> Leave | None:
    own = entry.pk if isinstance(entry, Leave) else None
    stored = Timeline.of(entry.as_leave().nurse_id, entry.first_day, entry.last_day).leave.entries
    return next(
        (e for e in stored if e.pk != own and e.overlaps(entry) and not can_overlap(e, entry)), None
    )


def check_dates(first: date, last: date) -> None:
    if last < first:
        raise Refused(_("Choose a last day on or after the first."), field="last_day")
    if (last - first).days > LONGEST_LEAVE:
        raise Refused(_("That is over two years. Check the year of both dates."), field="last_day")


def _refuse_overlap(leave: Leave) -> None:
    if other := in_the_way(leave):
        text = _("{nurse} already has leave from {days}. Choose other dates, or change that first.")
        days = short_range(
            max(other.first_day, leave.first_day), min(other.last_day, leave.last_day)
        )
        raise Refused(text.format(nurse=leave.nurse, days=days), field="first_day")


def _refuse_out_of_reach(leave: Leave, ward: Ward, by: User | None) -> None:
    person = Staff([leave.nurse_id]).people[leave.nurse_id]
    if reach.out_of_reach(person, ward, by, leave.first_day, leave.last_day):
        text = _("{nurse} is on another ward for some of those days. Its head nurse enters those.")
        raise Refused(text.format(nurse=leave.nurse), field="first_day")


def _within_reach(stored: Leave, ward: Ward, by: User | None) -> Leave:
    """Days that are another head nurse's become entries of their own, and so stay as they are."""
    person = Staff([stored.nurse_id]).people[stored.nurse_id]
    if ward.pk not in person.posts or not reach.out_of_reach(
        person, ward, by, stored.first_day, stored.last_day
    ):
        return stored
    [ours] = reach.cut([stored], ward, by)
    _refuse_out_of_reach(ours, ward, by)
    for first, last in (
        (stored.first_day, ours.first_day - DAY),
        (ours.last_day + DAY, stored.last_day),
    ):
        if first <= last:
            rest = stored.as_leave()
            rest.first_day, rest.last_day = first, last
            rest.lost_night = stored.lost_night if first == stored.first_day else None
            rest.save()
    ours.lost_night = ours.lost_night if ours.first_day == stored.first_day else None
    ours.save()
    return ours


def remove_leave(*, ward: Ward, leave: Leave, by: User | None = None) -> None:
    with changing(ward, with_nurses=[leave.nurse_id]):
        if not (stored := Leave.objects.filter(pk=leave.pk).first()):
            return  # the button was pressed twice
        leave = _within_reach(stored, ward, by)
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
