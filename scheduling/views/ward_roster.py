"""The ward's published roster, as nurses see it."""

from django.http import Http404, HttpResponse
from django.shortcuts import render

from scheduling.access import Request, ward_member_required
from scheduling.models import Period, Ward
from scheduling.planning.chart import version_chart
from scheduling.services.publishing import current_version
from scheduling.views.grid import Grid


@ward_member_required
def now(request: Request, ward: Ward) -> HttpResponse:
    published = ward.periods.filter(state=Period.State.PUBLISHED)
    period = published.filter(last_day__gte=ward.today()).first() or published.last()
    return _show(request, period) if period else render(request, "nurse/ward_roster.html")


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
        "grid": Grid(version_chart(version), is_for_nurses=True),
        "earlier": published.filter(first_day__lt=period.first_day).last(),
        "later": published.filter(first_day__gt=period.first_day).first(),
    }
    return render(request, "nurse/ward_roster.html", context)
