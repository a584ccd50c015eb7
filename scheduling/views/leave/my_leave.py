"""A nurse's own leave: her balance, her requests and what came of them."""

from datetime import timedelta
from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.access import Request, nurse_required
from scheduling.forms.leave import RequestForm
from scheduling.models import LeaveKind, Ward
from scheduling.models.leave import LeaveRequest
from scheduling.planning.leave.balances import balances_of
from scheduling.planning.leave.effects import clashes_of
from scheduling.planning.leave.year import full_weeks
from scheduling.services.leave import requesting
from scheduling.views.form_pages import done, form_page, posted
from scheduling.words import all_of, short_day, short_range

State = LeaveRequest.State
_RECENT = timedelta(weeks=4)


@nurse_required
def my_leave(request: Request, ward: Ward) -> HttpResponse:
    nurse, today = request.contract.nurse, ward.today()
    requests = nurse.leave_requests.select_related("kind", "decided_by")
    entries = nurse.leave.select_related("kind", "request")
    is_recent = Q(last_day__gte=today) | Q(decided_at__gte=timezone.now() - _RECENT)
    context = {
        "balances": balances_of(nurse, today),
        "waiting": requests.filter(state=State.WAITING),
        "coming": entries.filter(last_day__gte=today),
        "closed": requests.filter(is_recent).exclude(state__in=[State.WAITING, State.APPROVED]),
        "past": entries.filter(last_day__range=(today - timedelta(730), today - timedelta(1))),
        "today": today,
    }
    return render(request, "leave/mine.html", context)


@nurse_required
def ask(request: Request, ward: Ward) -> HttpResponse:
    contract = request.contract
    back = reverse("my-leave", args=[ward.slug])

    def save(typed: dict[str, Any]) -> HttpResponse:
        asked = requesting.ask(contract=contract, **typed)
        text = _("Your request is sent. You get a message when it is decided.")
        if shifts := clashes_of(asked):
            days = all_of(short_day(shift.day) for shift in shifts)
            text += " " + _("Until then, you are still working on {days}.").format(days=days)
        return done(request, text, back)

    initial = {"kind": LeaveKind.objects.filter(retired=False).first()}
    return form_page(
        request,
        RequestForm(posted(request), initial=initial),
        save,
        page="leave/ask.html",
        title=_("Ask for leave"),
        intro=_("For a week off, ask for all seven days."),
        button=_("Send request"),
        back=back,
        full_weeks=full_weeks(ward, ward.today(), ward.today() + timedelta(366)),
        balances=balances_of(contract.nurse, ward.today()),
    )


@nurse_required
def withdraw(request: Request, ward: Ward, request_id: int) -> HttpResponse:
    asked = get_object_or_404(LeaveRequest, pk=request_id)
    if asked.nurse.user_id != request.user.pk:
        raise PermissionDenied
    back = reverse("my-leave", args=[ward.slug])
    if request.method != "POST" and (reason := requesting.why_it_stays(asked)):
        return render(request, "refused.html", {"refusal": reason, "back": back})

    def save(_typed: dict[str, Any]) -> HttpResponse:
        requesting.withdraw(request=asked, by=request.user)
        return done(request, _("Withdrawn."), back)

    days = asked.leave or asked
    return form_page(
        request,
        forms.Form(posted(request)),
        save,
        title=_("Give back this leave?") if asked.leave else _("Withdraw this request?"),
        intro=f"{days.kind}, {short_range(days.first_day, days.last_day)}.",
        button=_("Withdraw"),
        is_destructive=True,
        back=back,
    )
