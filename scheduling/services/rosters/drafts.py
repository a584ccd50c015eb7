"""Making, locking and discarding drafts."""

from collections.abc import Iterable

from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from scheduling.models import Assignment, Note, Override, Period, Roster, User
from scheduling.models.audit import Area
from scheduling.planning.problem.compiling import compiled_for
from scheduling.refusals import Refused, Stale
from scheduling.services import audit
from scheduling.services.rosters import periods
from scheduling.services.rosters.fingerprints import Fingerprints, fingerprints_now


@transaction.atomic
def create_draft(
    *,
    period: Period,
    by: User | None,
    note: str,
    cells: Iterable[Assignment] = (),
    parent: Roster | None = None,
    basis: Fingerprints | None = None,
) -> Roster:
    """The parent's notes come along, and its overrides, since its breaches may still be there."""
    if not Period.objects.select_for_update(no_key=True).filter(pk=period.pk).only("pk"):
        raise Stale(_("That period has been withdrawn or removed. Open a new one for its dates."))
    number = (period.rosters.aggregate(last=Max("number"))["last"] or 0) + 1
    draft = period.rosters.create(
        number=number,
        note=note[:200],
        created_by=by,
        parent=parent,
        based_on=(parent.version or parent.based_on) if parent else None,
        basis=basis or (parent.basis if parent else fingerprints_now(period)),
    )
    Assignment.objects.bulk_create(
        Assignment(
            roster=draft,
            nurse_id=c.nurse_id,
            day=c.day,
            shift_type_id=c.shift_type_id,
            pinned=c.pinned,
            slot=c.slot,
            role_id=c.role_id,
            one_off=c.one_off,
        )
        for c in cells
    )
    Override.objects.bulk_create(
        Override(roster=draft, key=o.key, units=o.units, reason=o.reason, by_id=o.by_id, at=o.at)
        for o in (parent.overrides.all() if parent else ())
    )
    Note.objects.bulk_create(
        Note(roster=draft, nurse_id=n.nurse_id, day=n.day, text=n.text)
        for n in (parent.notes.all() if parent else ())
    )
    _record(draft, draft.note, by=by)
    return draft


@transaction.atomic
def start_empty(*, period: Period, by: User, close_wishes: bool = False) -> Roster:
    periods.begin_drafting(period=period, close=close_wishes)
    compiled_for(period)  # refuses a period that has no staff
    return create_draft(period=period, by=by, note=_("Started empty"))


def copy(*, roster: Roster, by: User, note: str = "") -> Roster:
    note = note or _("Copied from {roster}").format(roster=roster)
    return create_draft(
        period=roster.period, by=by, note=note, cells=roster.assignments.all(), parent=roster
    )


def lock(draft: Roster, *, revision: int | None = None) -> None:
    """Holds the draft until the transaction ends, if it is still the draft the page showed."""
    period = draft.period
    draft.refresh_from_db(from_queryset=Roster.objects.select_for_update(no_key=True))
    draft.period = period
    if draft.version:
        text = _("This draft has been published as {version}. Open it and choose Change.")
        raise Stale(text.format(version=draft))
    if draft.discarded:
        raise Stale(_("This draft has been discarded. Bring it back from the period’s page."))
    if revision is not None and revision != draft.revision:
        text = _(
            "Nothing was saved, because the draft changed after this page was loaded. {change}."
        )
        raise Stale(text.format(change=draft.last_change))


def note_change(draft: Roster, *, by: User, what: str) -> None:
    draft.revision += 1
    draft.last_change = f"{by}: {what}"[:300]
    draft.proposed_by = None
    draft.save(update_fields=["revision", "last_change", "proposed_by"])
    _record(draft, what, by=by)


def _record(draft: Roster, what: str, *, by: User | None = None) -> None:
    text = _("{draft} of {period}: {what}").format(draft=draft, period=draft.period, what=what)
    audit.record(Area.ROSTERS, text, ward=draft.ward, by=by)


@transaction.atomic
def set_discarded(*, draft: Roster, discarded: bool) -> None:
    if not Period.objects.filter(pk=draft.period_id).exists():
        raise Refused(_("That period has been withdrawn. Open a new one for its dates."))
    if not Roster.objects.filter(pk=draft.pk, version=None).update(discarded=discarded):
        raise Refused(_("A published version stays on file."))
    _record(draft, _("Discarded") if discarded else _("Brought back"))
