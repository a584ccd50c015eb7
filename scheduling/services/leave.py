"""Leave, and absence from a roster that is already published."""

from collections import defaultdict
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.models import Assignment, Leave, LeaveKind, Nurse, Roster, User, Ward
from scheduling.planning.findings import worse_in
from scheduling.planning.review import review_of
from scheduling.refusals import Refused
from scheduling.services import drafts, editing
from scheduling.services.locking import changing
from scheduling.words import short_range

LONGEST_LEAVE = 2 * 366


@transaction.atomic
def add_leave(
    *, ward: Ward, nurse: Nurse, kind: LeaveKind, first_day: date, last_day: date, by: User
) -> list[Roster]:
    """Returns a draft without her for each of the ward's published rosters that she misses."""
    if last_day < first_day:
        raise Refused(_("Choose a last day on or after the first."), field="last_day")
    if (last_day - first_day).days > LONGEST_LEAVE:
        raise Refused(_("That is over two years. Check the year of both dates."), field="last_day")
    leave = Leave(nurse=nurse, kind=kind, first_day=first_day, last_day=last_day)
    with changing(ward, with_nurses=[nurse.pk]):
        if other := nurse.leave.filter(first_day__lte=last_day, last_day__gte=first_day).first():
            text = _(
                "{nurse} already has leave from {days}. Choose other dates, or remove that first."
            )
            days = short_range(other.first_day, other.last_day)
            raise Refused(text.format(nurse=nurse, days=days), field="first_day")
        missed = Assignment.objects.published().filter(
            nurse=nurse, day__range=(first_day, last_day)
        )
        versions = Roster.objects.filter(period__ward=ward, pk__in=missed.values("roster"))
        before = {version: review_of(version).findings for version in versions.order_by("period")}
        leave.missed_minutes = _missed_minutes(leave, list(missed.select_related("roster__period")))
        leave.save()
    note = _("{nurse} away, {days}").format(nurse=nurse, days=short_range(first_day, last_day))
    made = []
    for version, findings in before.items():
        draft = _draft_without_the_absent(version, note, by)
        # Her own runs and totals may now fall short, through nobody's choice.
        caused = worse_in(review_of(draft).broken, than=findings)
        hers = [f for f in caused if f.violation.nurse is not None and f.can_be_overridden]
        editing.excuse(draft, hers, reason=_("Follows from an absence"), by=by)
        made.append(draft)
    return made


def _draft_without_the_absent(version: Roster, note: str, by: User) -> Roster:
    """Shifts lost to any earlier absence go too, in case its draft was never published."""
    period = version.period
    entries = Leave.objects.filter(
        nurse__records__roster=version,
        first_day__lte=period.last_day,
        last_day__gte=period.first_day,
    )
    away = {
        (e.nurse_id, day)
        for e in entries
        for day in e.days_between(period.first_day, period.last_day)
    }
    cells = [cell for cell in version.assignments.all() if (cell.nurse_id, cell.day) not in away]
    return drafts.create_draft(period=period, by=by, note=note, cells=cells, parent=version)


def _missed_minutes(leave: Leave, missed: list[Assignment]) -> dict[str, dict[str, int]]:
    found: dict[str, dict[str, int]] = defaultdict(dict)
    published = Roster.objects.filter(
        is_current=True,
        records__nurse=leave.nurse,
        period__first_day__lte=leave.last_day,
        period__last_day__gte=leave.first_day,
    )
    for period in (version.period for version in published.select_related("period")):
        for day in leave.days_between(period.first_day, period.last_day):
            found[str(period.ward_id)][day.isoformat()] = 0
    for shift in missed:
        found[str(shift.roster.period.ward_id)][shift.day.isoformat()] = shift.paid_minutes
    return found


def remove_leave(*, ward: Ward, leave: Leave) -> None:
    with changing(ward, with_nurses=[leave.nurse_id]):
        leave.delete()
