"""Leave, and absence from a roster that is already published."""

from collections import defaultdict
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.models import Assignment, Leave, LeaveKind, Nurse, Roster, User, Ward
from scheduling.planning.review import review_of
from scheduling.refusals import Refused, Stale
from scheduling.services import absences
from scheduling.services.locking import changing
from scheduling.words import short_range

LONGEST_LEAVE = 2 * 366


def add_leave(
    *, ward: Ward, nurse: Nurse, kind: LeaveKind, first_day: date, last_day: date, by: User
) -> list[Roster]:
    leave = Leave(nurse=nurse, kind=kind, first_day=first_day, last_day=last_day)
    return save_leave(ward=ward, leave=leave, by=by)


@transaction.atomic
def save_leave(*, ward: Ward, leave: Leave, by: User) -> list[Roster]:
    """Each published roster that she newly misses gets a draft without her, on whichever ward.

    Returns this ward's.
    """
    with changing(ward, with_nurses=[leave.nurse_id]):
        _check_dates(leave)
        stored = Leave.objects.filter(pk=leave.pk).first() if leave.pk else None
        if leave.pk and stored is None:
            raise Stale(_("Someone has removed this leave. Add it again if it still holds."))
        known = set(stored.days_between(leave.first_day, leave.last_day)) if stored else set()
        shifts = Assignment.objects.published().filter(
            nurse=leave.nurse, day__range=(leave.first_day, leave.last_day)
        )
        missed = list(shifts.exclude(day__in=known).select_related("roster__period"))
        versions = sorted({shift.roster for shift in missed}, key=lambda v: v.period.first_day)
        sources = [absences.latest_repair(version) or version for version in versions]
        before = {source: review_of(source).findings for source in sources}
        leave.missed_minutes = _missed_minutes(leave, missed, stored, known)
        leave.save()
    note = _("{nurse} away, {days}").format(
        nurse=leave.nurse, days=short_range(leave.first_day, leave.last_day)
    )
    made = [
        absences.draft_without_the_absent(source, found_before=findings, note=note, by=by)
        for source, findings in before.items()
    ]
    return [draft for draft in made if draft.period.ward_id == ward.pk]


def _check_dates(leave: Leave) -> None:
    first, last = leave.first_day, leave.last_day
    if last < first:
        raise Refused(_("Choose a last day on or after the first."), field="last_day")
    if (last - first).days > LONGEST_LEAVE:
        raise Refused(_("That is over two years. Check the year of both dates."), field="last_day")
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


def remove_leave(*, ward: Ward, leave: Leave) -> None:
    with changing(ward, with_nurses=[leave.nurse_id]):
        leave.delete()
