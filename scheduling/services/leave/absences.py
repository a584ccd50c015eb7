"""Published shifts that will not be worked, and the drafts that mend them."""

from collections import defaultdict
from datetime import date, timedelta
from typing import NamedTuple

from django.db.models import Max
from django.utils.translation import gettext as _

from scheduling.models import Assignment, Nurse, Roster, User, Ward
from scheduling.models.plans import PlanId
from scheduling.planning.review.assignment_matrix import stored_cells
from scheduling.planning.review.findings import Finding, worse_in
from scheduling.planning.review.judging import Review, review_of
from scheduling.planning.review.troubles import is_missed, say_missed
from scheduling.planning.swaps.swappable import has_staff
from scheduling.services.rosters import drafts, editing
from scheduling.services.rosters.fingerprints import fingerprints_now
from scheduling.timeline import Duty, Staff, Timeline

_RECENT = timedelta(weeks=4)


class Unsettled(NamedTuple):
    """A version that still has nurses on shifts that they will not work."""

    version: Roster
    names: list[str]
    repair: Roster | None
    sentences: tuple[str, ...] = ()


def missed_by(nurse: Nurse) -> set[int]:
    """The ids of her published shifts that are void."""
    duties = Timeline(Staff([nurse.pk]), date.min, date.max, changes_only=True).duties[nurse.pk]
    return {d.planned.assignment_id or 0 for d in duties if d.planned and is_missed(d)}


def unsettled(ward: Ward) -> list[Unsettled]:
    """Leave holds on all her wards, so another ward's head nurse may have entered it."""
    staff = Staff.of(ward)
    timeline = Timeline(staff, ward.today() - _RECENT, date.max, changes_only=True)
    missed: dict[int, dict[int, list[Duty]]] = defaultdict(lambda: defaultdict(list))
    for duty in filter(is_missed, timeline.duties_on(ward)):
        if version := timeline.version_on(ward.pk, duty.day):
            missed[version.pk][duty.nurse_id].append(duty)
    found = []
    for roster in (
        Roster.objects.filter(pk__in=missed)
        .select_related("period__ward")
        .order_by("period__first_day")
    ):
        shifts = {pk: shift.name for pk, shift in staff.shift_types.items()}
        hers = sorted(
            (str(staff.people[pk].nurse), duties) for pk, duties in missed[roster.pk].items()
        )
        said = (line for name, duties in hers for line in say_missed(name, duties, shifts))
        found.append(
            Unsettled(roster, [name for name, _ in hers], latest_repair(roster), tuple(said))
        )
    return found


def drafts_since(version: Roster) -> list[Roster]:
    """Those made from it, newest first. One stays so after a swap, which publishing asks about."""
    rosters = version.period.rosters
    planned = rosters.filter(version__lte=version.version, swap=None).aggregate(last=Max("version"))
    return list(rosters.filter(version=None, discarded=False, based_on__gte=planned["last"]))[::-1]


def latest_repair(version: Roster) -> Roster | None:
    """If the version has void shifts, the newest draft made from it that has none."""
    period = version.period
    timeline = Timeline(Staff.of(period.ward), period.first_day, period.last_day, changes_only=True)
    if not (any(map(is_missed, timeline.duties_on(period.ward))) and has_staff(period)):
        return None
    return next((draft for draft in drafts_since(version) if not _clashes(review_of(draft))), None)


def _clashes(review: Review) -> bool:
    return bool((review.matrix.choices != review.without_clashes.matrix.choices).any())


def draft_without_the_absent(
    source: Roster, *, found_before: list[Finding], note: str, by: User
) -> Roster:
    """Shifts lost to any earlier absence go too."""
    draft = draft_of(source, review_of(source).without_clashes, note=note, by=by)
    # Her own runs and totals may now fall short, through nobody's choice.
    caused = worse_in(review_of(draft).broken, than=found_before)
    hers = [f for f in caused if f.violation.nurse is not None and f.can_be_overridden]
    editing.excuse(draft, hers, reason=_("Follows from an absence"), by=by)
    return draft


def draft_of(source: Roster, fewer: Review, *, note: str, by: User) -> Roster:
    """A copy of `source` with only those of its shifts that are still in `fewer`."""
    inputs, stored = fewer.compiled.inputs, stored_cells(source)

    def kept(nurse: int, day: int, plan_id: PlanId | None) -> list[Assignment]:
        if (nurse, day) in inputs.leave and inputs.is_away[nurse, day]:
            return []
        cell = inputs.layout.nurse_ids[nurse], inputs.dates[day]
        is_pinned = cell in stored.pins and bool(plan_id) == (cell in stored.plans)
        own = inputs.one_off_cells.get((nurse, day))
        return Assignment.of_plan(*cell, plan_id, pinned=is_pinned, one_offs=own)

    rows = enumerate(fewer.plan_ids)
    cells = [each for n, row in rows for day, plan in enumerate(row) for each in kept(n, day, plan)]
    return drafts.create_draft(
        period=source.period,
        by=by,
        note=note,
        cells=cells,
        parent=source,
        basis=source.basis | {"leave": fingerprints_now(source.period)["leave"]},
    )
