from django.http import HttpResponse
from django.shortcuts import redirect

from scheduling.access import Request, nurse_required
from scheduling.models import Period, Ward


@nurse_required
def next_open(request: Request, ward: Ward) -> HttpResponse:
    coming = ward.periods.filter(last_day__gte=ward.today()).exclude(state=Period.State.PUBLISHED)
    period = min(coming, key=lambda period: not period.is_open, default=None)
    return redirect("wish-calendar", period.pk) if period else redirect("usual-week", ward.slug)
