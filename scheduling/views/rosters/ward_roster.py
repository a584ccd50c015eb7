"""The ward's published roster, as nurses see it."""

from dataclasses import replace

from django.http import Http404, HttpResponse
from django.shortcuts import render

from scheduling.access import Request, ward_member_required
from scheduling.models import Nurse, Period, Roster, User, Ward
from scheduling.planning.problem.inputs import NOT_ON_WARD
from scheduling.planning.review.snapshots import RosterSnapshot
from scheduling.planning.review.standing import snapshot_of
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
    reader = Nurse.objects.filter(user=request.user).values_list("pk", flat=True).first()
    context = {
        "period": period,
        "version": version,
        "grid": Grid(_seen_by(request.user, version), is_for_nurses=True, reader=reader),
        "earlier": published.filter(first_day__lt=period.first_day).last(),
        "later": published.filter(first_day__gt=period.first_day).first(),
    }
    return render(request, "rosters/ward_roster.html", context)


def _seen_by(user: User, version: Roster) -> RosterSnapshot:
    """A colleague's absence shows only with the next version, or it would say who is sick."""
    snapshot, _broken = snapshot_of(version)
    if version.ward.heads.filter(pk=user.pk).exists():
        return snapshot

    def is_private(row: int, day: int) -> bool:
        record = snapshot.records[row]
        has_left = record.away.get(str(version.period.dates[day])) == NOT_ON_WARD
        return not (snapshot.instead[row, day] or has_left or record.nurse.user_id == user.pk)

    told = {cell: shift for cell, shift in snapshot.instead.items() if not is_private(*cell)}
    return replace(snapshot, instead=told)
