"""Whether the installation is well: one word for a probe, one page for an administrator."""

from http import HTTPStatus

from django.conf import settings
from django.db import DatabaseError, InterfaceError, connection
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache

from scheduling.access import Request, administrator_required, public
from scheduling.models import Hospital
from scheduling.services import health


@public
@never_cache
def healthz(request: HttpRequest) -> HttpResponse:
    try:
        Hospital.objects.exists()
    except (DatabaseError, InterfaceError):
        return HttpResponse("database unavailable\n", "text/plain", HTTPStatus.SERVICE_UNAVAILABLE)
    return HttpResponse("ok\n", "text/plain")


@administrator_required
@never_cache
def status(request: Request) -> HttpResponse:
    now = health.check()
    context = {
        "health": now,
        "work": now.work,
        "database": connection.display_name,
        "uses_redis": bool(settings.REDIS_URL),
    }
    return render(request, "hospital/status.html", context)
