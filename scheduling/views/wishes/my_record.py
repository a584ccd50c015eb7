"""A nurse's wish outcomes: over the months, and day by day in one published roster."""

from django.http import HttpResponse
from django.shortcuts import redirect, render

from scheduling.access import Request, nurse_required
from scheduling.models import Period, Record, Ward
from scheduling.planning.fairness.standings import standings
from scheduling.planning.wishes.outcomes import shares, verdicts
from scheduling.timeline.hours import steps_of, up_to_date
from scheduling.timeline.terms import post_of
from scheduling.views.wards.life_events import events_of


@nurse_required
def my_record(request: Request, ward: Ward) -> HttpResponse:
    hers = iter(standings(ward, only=request.contract))
    post = post_of(request.contract)
    context = {
        "standing": next(hers, None),
        "steps": steps_of(post),
        "events": events_of(post, is_her_own=True),
    }
    return render(request, "wishes/record.html", context)


@nurse_required
def result(request: Request, period: Period) -> HttpResponse:
    if not period.is_published:
        return redirect("wish-calendar", period.pk)
    record = (
        Record.objects.filter(roster__period=period, roster__is_current=True)
        .select_related("roster__period__ward")
        .filter(nurse__user=request.user)
        .first()
    )
    if record is None:
        return render(request, "wishes/result.html", {"period": period})
    [record] = up_to_date([record], record.roster)
    days = verdicts(record)
    context = {
        "period": period,
        "record": record,
        "shares": shares(record),
        "asked": [day for day in days if day.is_asked],
        "unusual": [day for day in days if day.why_not and not day.is_asked],
    }
    return render(request, "wishes/result.html", context)
