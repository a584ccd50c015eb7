"""Says where a published roster is no longer true, and makes the draft that mends it."""

from typing import NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.models import Roster, User, Ward
from scheduling.planning.review.findings import Finding, worse_in
from scheduling.planning.review.judging import review_of
from scheduling.planning.review.troubles import (
    broken_now,
    is_over,
    troubles_of,
    without_illegal_shifts,
)
from scheduling.planning.swaps.swappable import has_staff
from scheduling.refusals import Refused, Stale
from scheduling.services.leave import absences
from scheduling.services.rosters import editing
from scheduling.services.rosters.fingerprints import fingerprints_now


class Trouble(NamedTuple):
    version: Roster
    away: list[str]  # the nurses who are still on shifts that they will not work
    sentences: list[str]
    repair: Roster | None  # a draft that has been begun for it
    broken: tuple[Finding, ...] = ()  # the must-rules among the sentences


def troubles(ward: Ward) -> list[Trouble]:
    """One for each current version that needs mending, in order."""
    found = {
        each.version.pk: Trouble(each.version, each.names, list(each.sentences), each.repair)
        for each in absences.unsettled(ward)
        if each.version.period.last_day >= ward.today()
    }
    coming = Roster.objects.filter(
        is_current=True, period__ward=ward, period__last_day__gte=ward.today()
    )
    for version in coming.select_related("period__ward"):
        if has_staff(version.period) and (more := troubles_of(version)):
            known = found.get(version.pk) or Trouble(version, [], [], None)
            repair = next(
                (d for d in absences.drafts_since(version) if not review_of(d).broken), None
            )
            found[version.pk] = Trouble(
                version, known.away, known.sentences + more, repair, tuple(broken_now(version))
            )
    return sorted(found.values(), key=lambda trouble: trouble.version.period.first_day)


@transaction.atomic
def start(*, version: Roster, by: User) -> Roster:
    """A draft without the void and illegal shifts, in which their gaps are then filled."""
    if not Roster.objects.filter(pk=version.pk, is_current=True).exists():
        raise Stale(_("That version has been replaced. Open the ward’s first page again."))
    if not has_staff(version.period):
        raise Refused(_("Nobody is on the staff in that period. Add nurses, or withdraw it."))
    published = review_of(version)
    note = _("Repair of {version}").format(version=version)
    draft = absences.draft_of(version, without_illegal_shifts(published), note=note, by=by)
    draft.basis = fingerprints_now(version.period)
    draft.save(update_fields=["basis"])
    review = review_of(draft)
    open_to_excuse = [finding for finding in review.broken if finding.can_be_overridden]
    over = [finding for finding in open_to_excuse if is_over(review, finding)]
    editing.excuse(draft, over, reason=_("Already worked"), by=by)
    caused = worse_in(open_to_excuse, than=[*published.findings, *over])
    hers = [finding for finding in caused if finding.violation.nurse is not None]
    editing.excuse(draft, hers, reason=_("Follows from shifts that had to go"), by=by)
    return draft
