"""The ward's published roster, as nurses see it."""

from django.http import Http404, HttpResponse
from django.shortcuts import render

from scheduling.access import Request, ward_member_required
from scheduling.models import Period, Ward
from scheduling.planning.review.snapshots import version_snapshot
from scheduling.services.rosters.publishing import current_version
from scheduling.views.rosters.grid import Grid


@ward_member_required
def now(request: Request, ward: Ward) -> HttpResponse:
    published = ward.periods.filter(state=Period.State.PUBLISHED)
    period = published.filter(last_day__gte=ward.today()).first() or published.last()
    return _show(request, period) if period else render(request, "rosters/ward_roster.html")


@ward_member_required
def of_period(request: Request, period: Period) -> HttpResponse:
    return _show(request, period)


def _show(request: Request, period: Period) -> HttpResponse:
    version = current_version(period)
    if version is None:
        raise Http404
    published = period.ward.periods.filter(state=Period.State.PUBLISHED).defer("closed_wishes")
    context = {
        "period": period,
        "version": version,
        "grid": Grid(version_snapshot(version), is_for_nurses=True),
        "earlier": published.filter(first_day__lt=period.first_day).last(),
        "later": published.filter(first_day__gt=period.first_day).first(),
    }
    return render(request, "rosters/ward_roster.html", context)
