"""A published version, as the head nurse sees it."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from scheduling.access import Request, head_nurse_required
from scheduling.models import Period, Roster
from scheduling.planning.review.differences import differences
from scheduling.planning.review.snapshots import version_snapshot
from scheduling.views.rosters.grid import Grid


@head_nurse_required
def current(request: Request, period: Period) -> HttpResponse:
    return redirect(get_object_or_404(Roster, period=period, is_current=True))


@head_nurse_required
def version(request: Request, version: Roster) -> HttpResponse:
    versions = list(
        version.period.rosters.exclude(version=None)
        .select_related("published_by")
        .order_by("-version")
    )
    earlier = next(
        (other for other in versions if other.version == (version.version or 0) - 1), None
    )
    snapshot, before = version_snapshot(version), version_snapshot(earlier) if earlier else None
    context = {
        "version": version,
        "period": version.period,
        "versions": versions,
        "earlier": earlier,
        "snapshot": snapshot,
        "grid": Grid(snapshot, other=before),
        "changes": differences(before, snapshot) if before else [],
        "edits": version.edits.select_related("by"),
    }
    return render(request, "rosters/periods/version.html", context)
