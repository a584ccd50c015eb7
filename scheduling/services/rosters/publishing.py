"""Publishing freezes a draft as the period's next version."""

from collections.abc import Callable
from contextlib import AbstractContextManager

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.models import Assignment, Contract, Period, Record, Roster, User, Ward
from scheduling.models.audit import Area
from scheduling.models.swaps import Swap
from scheduling.models.wards import ShiftTimes
from scheduling.planning.review.differences import Difference, differences
from scheduling.planning.review.judging import Review, review_of
from scheduling.planning.review.snapshots import RosterSnapshot, draft_snapshot, version_snapshot
from scheduling.planning.swaps.undoing import swaps_undone
from scheduling.refusals import Refused, Stale
from scheduling.services import audit
from scheduling.services.billing import double_booking
from scheduling.services.locking import changing, touch
from scheduling.services.messages import announcing
from scheduling.services.rosters import drafts, freezing, periods
from scheduling.services.rosters.fingerprints import fingerprints_of
from scheduling.services.swaps import lapsing, news


def current_version(period: Period) -> Roster | None:
    return period.rosters.filter(is_current=True).first()


@transaction.atomic
def ask_for_approval(*, draft: Roster, by: User, revision: int) -> None:
    drafts.lock(draft, revision=revision)
    _refuse_if_broken(review_of(draft))
    draft.proposed_by = by
    draft.save(update_fields=["proposed_by"])


def publish(
    *,
    draft: Roster,
    by: User,
    revision: int | None = None,
    replacing: int | None = None,
    undoing_swaps: bool = False,
) -> Roster:
    """`revision` and `replacing` (a version's number, or 0) are what her page showed.

    A draft that takes back swaps made since it was begun is refused without `undoing_swaps`.
    """
    ward = draft.ward
    with changing_with_staff(ward):
        current = current_version(draft.period)
        if current and current.pk == draft.pk and revision in (None, current.revision):
            return current  # the button was pressed twice
        drafts.lock(draft, revision=revision)
        if current and replacing is not None and replacing != current.version:
            text = _(
                "{who} published {version} after this page was loaded. Check the changes again."
            )
            who = current.published_by or _("Someone")
            raise Stale(text.format(who=who, version=current))
        ward.refresh_from_db(fields=["needs_approval"])
        if ward.needs_approval and draft.proposed_by in (None, by):
            raise Refused(
                _("This ward needs two people: one asks for approval and another publishes.")
            )
        review = review_of(draft)
        if review.broken:  # An overlap with recorded hours says where they are.
            shifts = freezing.timed_shifts(draft, review, [], keep_times=False)
            double_booking.refuse_for_version(period=draft.period, shifts=shifts)
        _refuse_if_broken(review)
        if not undoing_swaps:
            _refuse_if_undoing(draft, review)
        _freeze(draft, review, by=by, replacing=current)
    return draft


def record_worked_roster(
    *,
    draft: Roster,
    by: User | None,
    announce: bool = True,
    covered: freezing.Covered | None = None,
) -> Roster:
    """Publishes a roster that was made elsewhere, as it is, whatever today's rules say of it.

    With `covered`, nothing is due from a nurse on the days that it leaves out.
    """
    with changing_with_staff(draft.ward):
        drafts.lock(draft)
        current = current_version(draft.period)
        _freeze(
            draft, review_of(draft), by=by, replacing=current, announce=announce, covered=covered
        )
    return draft


def publish_swap(*, draft: Roster, review: Review, by: User | None, replacing: Roster) -> None:
    """Inside `changing_with_staff`. `review` is the current version with one legal swap made.

    What that version breaks already is not the swap's doing, and no shift gets new times.
    """
    _freeze(draft, review, by=by, replacing=replacing, is_swap=True)


def publish_retimed(
    *,
    version: Roster,
    retimed: Callable[[Assignment], ShiftTimes],
    note: str,
    by: User | None,
    announce: bool,
) -> None:
    """Inside `changing_with_staff`. The next version has the same shifts, at other instants."""
    cells = version.assignments.all()
    draft = drafts.create_draft(
        period=version.period, by=by, note=note, cells=cells, parent=version
    )
    review = review_of(draft)
    _freeze(
        draft, review, by=by, replacing=version, is_swap=True, announce=announce, retimed=retimed
    )


def changes_undone(draft: Roster, snapshot: RosterSnapshot, current: Roster) -> list[Difference]:
    """What the draft would take back of the changes published since the version it came from."""
    if draft.based_on == current.version:
        return []
    now = version_snapshot(current)
    changes = differences(now, snapshot)
    if draft.based_on is None:
        return changes
    base = version_snapshot(draft.period.rosters.get(version=draft.based_on))
    since = {(change.nurse, change.day) for change in differences(base, now)}
    return [change for change in changes if (change.nurse, change.day) in since]


def changing_with_staff(ward: Ward) -> AbstractContextManager[None]:
    """Their other wards plan around the shifts that are published here."""
    staff = Contract.objects.filter(ward=ward).values_list("nurse", flat=True)
    return changing(ward, with_nurses=list(staff))


def _refuse_if_broken(review: Review) -> None:
    if broken := review.broken:
        text = ngettext(
            "A must-rule is broken: {first}. Mend it, or override it with a reason.",
            "{number} must-rules are broken, such as: {first}. Mend or override each one.",
            len(broken),
        )
        raise Refused(text.format(number=len(broken), first=broken[0].sentence))


def _refuse_if_undoing(draft: Roster, review: Review) -> None:
    if undone := swaps_undone(draft, review):
        text = ngettext(
            "This draft would undo a swap made since it was begun ({first}). "
            "Bring it into the draft, or choose to undo it.",
            "This draft would undo {number} swaps made since it was begun. "
            "Bring them into the draft, or choose to undo them.",
            len(undone),
        )
        raise Stale(text.format(number=len(undone), first=next(iter(undone))))


def _freeze(
    draft: Roster,
    review: Review,
    *,
    by: User | None,
    replacing: Roster | None,
    is_swap: bool = False,
    announce: bool = True,
    covered: freezing.Covered | None = None,
    retimed: Callable[[Assignment], ShiftTimes] | None = None,
) -> None:
    period = draft.period
    for swap in () if is_swap else swaps_undone(draft, review):
        news.move(swap, Swap.State.UNDONE)
    periods.close_wishes(period=period)
    # The period before the roster: making a draft from this one takes its locks in that order.
    period.state = Period.State.PUBLISHED
    period.save(update_fields=["state"])
    before = list(replacing.assignments.all()) if replacing else []
    if retimed:
        for old in before:
            old.times = retimed(old)
    shifts = freezing.timed_shifts(draft, review, before, keep_times=is_swap)
    double_booking.refuse_for_version(period=period, shifts=shifts)
    draft.assignments.all().delete()
    Assignment.objects.bulk_create(shifts)
    covered = {} if is_swap else covered
    Record.objects.bulk_create(
        freezing.records_of(
            draft, review, shifts, replacing=replacing, before=before, covered=covered
        )
    )
    draft.edits.filter(undone=True).delete()
    period.rosters.filter(is_current=True).update(is_current=False)
    draft.version = (replacing.version or 0) + 1 if replacing else 1
    draft.is_current, draft.published_by, draft.published_at = True, by, timezone.now()
    draft.snapshot = draft_snapshot(review, with_sentences=True).stored
    if is_swap and not retimed and replacing and replacing.snapshot:
        draft.snapshot["shifts"] |= replacing.snapshot["shifts"]
    elif not is_swap:
        draft.basis = fingerprints_of(review.compiled.inputs)
    draft.save()
    what = _("Published {version} of {period}").format(version=draft, period=period)
    audit.record(Area.ROSTERS, what, ward=period.ward, by=by)
    if announce:
        announcing.published(draft, replacing=replacing)
    if replacing:
        touch(period.ward)  # The review holds the timeline of the version before.
        lapsing.end_outdated_in(period)
