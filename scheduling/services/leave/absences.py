"""Published shifts that have since become leave, and the drafts that mend them."""

from collections import defaultdict
from datetime import time, timedelta
from typing import NamedTuple

from django.db.models import Exists, F, Max, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from scheduling.models import Assignment, Leave, Nurse, Roster, User, Ward
from scheduling.planning.review.findings import Finding, worse_in
from scheduling.planning.review.judging import review_of
from scheduling.services.rosters import drafts, editing
from scheduling.services.rosters.fingerprints import fingerprints_now

_RECENT = timedelta(weeks=4)


class Unsettled(NamedTuple):
    """A version that still has nurses on shifts that they are away for."""

    version: Roster
    names: list[str]
    repair: Roster | None


def _on_leave() -> Q:
    day, hers = OuterRef("day"), Leave.objects.filter(nurse=OuterRef("nurse"))
    overnight = Q(shift_type__ends__lte=F("shift_type__starts"), shift_type__ends__gt=time.min)
    during = Exists(hers.filter(first_day__lte=day, last_day__gte=day))
    return Q(during) | Q(overnight, Exists(hers.filter(lost_night=day)))


def _missed() -> QuerySet[Assignment]:
    return Assignment.objects.filter(_on_leave(), shift_type__isnull=False)


def missed_by(nurse: Nurse) -> set[int]:
    """The ids of her published shifts that she is away for."""
    return set(_missed().filter(nurse=nurse, roster__is_current=True).values_list("pk", flat=True))


def unsettled(ward: Ward) -> list[Unsettled]:
    """Leave holds on all her wards, so another ward's head nurse may have entered it."""
    shifts = _missed().filter(
        roster__is_current=True, roster__period__ward=ward, day__gte=ward.today() - _RECENT
    )
    names = defaultdict(set)
    for version_id, name in shifts.values_list("roster", "nurse__name"):
        names[version_id].add(name)
    versions = Roster.objects.filter(pk__in=list(names)).select_related("period")
    return [
        Unsettled(version, sorted(names[version.pk]), latest_repair(version))
        for version in versions.defer("snapshot").order_by("period__first_day")
    ]


def latest_repair(version: Roster) -> Roster | None:
    """If the version has shifts on leave, the newest draft made from it that has none."""
    if not _missed().filter(roster=version).exists():
        return None
    # It stays the repair after a swap: publishing it then asks what to do with the swap.
    rosters = version.period.rosters
    planned = rosters.filter(version__lte=version.version, swap=None).aggregate(last=Max("version"))
    made = rosters.filter(version=None, discarded=False, based_on__gte=planned["last"])
    return made.exclude(Exists(_missed().filter(roster=OuterRef("pk")))).last()


def draft_without_the_absent(
    source: Roster, *, found_before: list[Finding], note: str, by: User
) -> Roster:
    """Shifts lost to any earlier absence go too."""
    period = source.period
    draft = drafts.create_draft(
        period=period,
        by=by,
        note=note,
        cells=source.assignments.exclude(_on_leave()),
        parent=source,
        basis=source.basis | {"leave": fingerprints_now(period)["leave"]},
    )
    # Her own runs and totals may now fall short, through nobody's choice.
    caused = worse_in(review_of(draft).broken, than=found_before)
    hers = [f for f in caused if f.violation.nurse is not None and f.can_be_overridden]
    editing.excuse(draft, hers, reason=_("Follows from an absence"), by=by)
    return draft
