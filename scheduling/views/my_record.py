from django.http import HttpResponse
from django.shortcuts import render

from scheduling.access import Request, nurse_required
from scheduling.models import Ward
from scheduling.planning.standings import standings


@nurse_required
def my_record(request: Request, ward: Ward) -> HttpResponse:
    hers = (s for s in standings(ward) if s.contract.nurse.user_id == request.user.pk)
    return render(request, "nurse/record.html", {"standing": next(hers, None)})
