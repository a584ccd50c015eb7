"""Deciding a request, with all that bears on it on one page, and the ward's balances."""

from datetime import timedelta
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.access import Request, head_nurse_required
from scheduling.forms.leave import AllowanceForm, AnswerForm
from scheduling.models import Contract, LeaveKind, Ward
from scheduling.models.leave import LeaveRequest
from scheduling.planning.leave.balances import balances, balances_over
from scheduling.planning.leave.effects import clashes, cover_without
from scheduling.refusals import Refused
from scheduling.services.leave import kinds as leave_kinds
from scheduling.services.leave import requesting
from scheduling.views.form_pages import done, form_page, posted
from scheduling.views.leave.entering import on_to_cover

_YEARS = range(1950, 2100)


@head_nurse_required
def decide(request: Request, ward: Ward, request_id: int) -> HttpResponse:
    requests = ward.leave_requests.select_related("nurse", "kind", "decided_by")
    asked = get_object_or_404(requests, pk=request_id)
    back = reverse("leave", args=[ward.slug])

    def save(typed: dict[str, Any]) -> HttpResponse:
        if "decline" in request.POST:
            requesting.decline(request=asked, by=request.user, **typed)
            return done(request, _("Declined. {nurse} is told.").format(nurse=asked.nurse), back)
        if "approve" not in request.POST:
            raise Refused(_("Choose Approve or Decline."))
        if drafts := requesting.approve(request=asked, by=request.user, **typed):
            return on_to_cover(request, asked.nurse, drafts)
        return done(request, _("Approved. {nurse} is told.").format(nurse=asked.nurse), back)

    return form_page(
        request,
        AnswerForm(posted(request)),
        save,
        page="leave/decide.html",
        title=_("{nurse} asks for leave").format(nurse=asked.nurse),
        asked=asked,
        effect=lambda: _effect(asked),  # only if the page is shown
        back=back,
    )


def _effect(asked: LeaveRequest) -> dict[str, Any]:
    nurse, first, last = asked.nurse, asked.first_day, asked.last_day
    shifts = clashes(nurse, asked.kind, first, last)
    from_eve = any(shift.day < first and shift.roster.ward == asked.ward for shift in shifts)
    days = cover_without(asked.ward, nurse, first - timedelta(from_eve), last)
    return {
        "clashes": shifts,
        "days": days,
        "short_days": sum(day.is_short for day in days),
        "balances": [
            (balance, balance.left - balance.days_of(first, last))
            for balance in balances_over(nurse, asked.kind, first, last)
            if balance.left is not None
        ],
        "other_wards": nurse.contracts.between(first, last)
        .exclude(ward=asked.ward)
        .values_list("ward__name", flat=True),
    }


@head_nurse_required
def ward_balances(request: Request, ward: Ward) -> HttpResponse:
    kinds = list(LeaveKind.objects.filter(retired=False))
    kind = next((k for k in kinds if str(k.pk) == request.GET.get("kind")), kinds[0])
    chosen = (year for year in _YEARS if str(year) == request.GET.get("year"))
    year = next(chosen, kind.year_of(ward.today()))
    contracts = list(ward.contracts.between(*kind.year_span(year)).select_related("nurse"))
    found = balances((contract.nurse_id for contract in contracts), kind, year)
    context = {
        "kinds": kinds,
        "kind": kind,
        "year": year,
        "span": kind.year_span(year),
        "rows": [(contract, found[contract.nurse_id]) for contract in contracts],
    }
    return render(request, "leave/balances.html", context)


@head_nurse_required
def allowance(request: Request, contract: Contract, kind_id: int, year: int) -> HttpResponse:
    kind, ward, nurse = get_object_or_404(LeaveKind, pk=kind_id), contract.ward, contract.nurse
    if year not in _YEARS:
        raise Http404
    balance = balances([nurse.pk], kind, year)[nurse.pk]
    back = f"{reverse('leave-balances', args=[ward.slug])}?kind={kind.pk}&year={year}"

    def save(typed: dict[str, Any]) -> HttpResponse:
        leave_kinds.set_allowance(ward=ward, nurse=nurse, kind=kind, year=year, **typed)
        return done(request, _("The allowance is saved."), back)

    form = AllowanceForm(
        posted(request), initial={"days": balance.allowance if balance.is_her_own else None}
    )
    usual = (
        _("Leave empty for no limit.")
        if kind.days_a_year is None
        else _("Leave empty for the usual {days}.").format(days=kind.days_a_year)
    )
    form.fields["days"].help_text = usual
    intro = _("{kind}, {year}. Count in any days carried over. A week is seven days.")
    return form_page(
        request,
        form,
        save,
        title=_("Allowance of {nurse}").format(nurse=nurse),
        intro=intro.format(kind=kind, year=balance.year_name),
        back=back,
    )
