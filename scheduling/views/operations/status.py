"""Whether the installation is well: one word for a probe, one page for an administrator."""

from http import HTTPStatus
from typing import Any

from django.conf import settings
from django.db import DatabaseError, InterfaceError, connection
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from scheduling.access import Request, administrator_required, public
from scheduling.forms.mail import TrialMailForm
from scheduling.models import Hospital
from scheduling.services.messages import mailing
from scheduling.services.messages.mail import trial
from scheduling.services.operations import health
from scheduling.views.form_pages import done, form_page, posted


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
        "mail_has_recovered": now.work and mailing.has_recovered(),
        "database": connection.display_name,
        "uses_redis": bool(settings.REDIS_URL),
    }
    return render(request, "operations/status.html", context)


@administrator_required
def try_mail(request: Request) -> HttpResponse:
    def send(typed: dict[str, Any]) -> HttpResponse:
        trial.send(**typed)
        text = _("The mail server took the message for {address}. See that it arrives.")
        return done(request, text.format(**typed), "status")

    return form_page(
        request,
        TrialMailForm(posted(request), initial={"address": request.user.email}),
        send,
        page="operations/try_mail.html",
        title=_("Send a test message"),
        route=trial.route(),
        seconds=trial.LONGEST_WAIT,
    )
