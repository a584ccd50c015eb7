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
from scheduling.planning.leave.effects import clashes_of, cover_without
from scheduling.planning.leave.year import full_weeks
from scheduling.refusals import Refused
from scheduling.services.leave import kinds as leave_kinds
from scheduling.services.leave import requesting
from scheduling.timeline import Staff, reach
from scheduling.timeline.terms import post_of
from scheduling.views.form_pages import done, form_page, posted
from scheduling.views.leave.entering import on_to_cover
from scheduling.views.leave.year import YEARS, asked_year
from scheduling.words import number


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
    shifts, ward = clashes_of(asked), asked.ward
    from_eve = any(shift.day < first and shift.roster.ward == ward for shift in shifts)
    part = None if asked.starts is None else asked
    days = cover_without(ward, nurse, first - timedelta(from_eve), last, part=part)
    return {
        "clashes": shifts,
        "days": days,
        "short_days": sum(day.is_short for day in days),
        "balances": [
            (balance, balance.left - balance.asked_by.get(asked.pk, 0))
            for balance in balances_over(nurse, asked.kind, first, last, seen_from=ward)
            if balance.left is not None
        ],
        "full_weeks": full_weeks(ward, first, last) if asked.kind.is_planned and not part else [],
        "other_wards": nurse.contracts.between(first, last)
        .exclude(ward=asked.ward)
        .values_list("ward__name", flat=True),
    }


@head_nurse_required
def ward_balances(request: Request, ward: Ward) -> HttpResponse:
    kinds = list(LeaveKind.objects.filter(retired=False))
    kind = next((k for k in kinds if str(k.pk) == request.GET.get("kind")), kinds[0])
    year = asked_year(request, kind.year_of(ward.today()))
    posts = Staff.of(ward, *kind.year_span(year)).on(ward)
    contracts = [post.contract for post in posts if not reach.has_moved_on(post, request.user)]
    found = balances((contract.nurse_id for contract in contracts), kind, year, seen_from=ward)
    context = {
        "kinds": kinds,
        "kind": kind,
        "year": year,
        "unit": kind.as_in(year).unit,
        "span": kind.year_span(year),
        "rows": [(contract, found[contract.nurse_id]) for contract in contracts],
    }
    return render(request, "leave/balances.html", context)


@head_nurse_required
def allowance(request: Request, contract: Contract, kind_id: int, year: int) -> HttpResponse:
    kind, ward, nurse = get_object_or_404(LeaveKind, pk=kind_id), contract.ward, contract.nurse
    post = post_of(contract)
    is_hers = year in YEARS and post.within(*kind.year_span(year))
    if not is_hers or reach.has_moved_on(post, request.user):
        raise Http404
    balance = balances([nurse.pk], kind, year, seen_from=ward)[nurse.pk]
    own, other = ("hours", "days") if balance.is_in_hours else ("days", "hours")
    back = f"{reverse('leave-balances', args=[ward.slug])}?kind={kind.pk}&year={year}"

    def save(typed: dict[str, Any]) -> HttpResponse:
        first, last = kind.year_span(year)
        if reach.out_of_reach(post.person, ward, request.user, max(first, ward.today()), last):
            text = _("{nurse} is on another ward for part of that year. Its head nurse sets this.")
            raise Refused(text.format(nurse=nurse))
        leave_kinds.set_allowance(
            ward=ward, nurse=nurse, kind=kind, year=year, **{"days": None} | typed
        )
        return done(request, _("The allowance is saved."), back)

    initial = {own: number(balance.given[0].amount) if balance.is_her_own else None}
    form = AllowanceForm(posted(request), initial=initial)
    del form.fields[other]
    form.fields[own].help_text = (
        _("Leave empty for no limit.")
        if balance.kind.a_year is None
        else _("Leave empty for the usual allowance.")
    )
    intro = _(
        "{kind}, {year}. Her own allowance replaces the usual one. What is carried over is added."
    )
    return form_page(
        request,
        form,
        save,
        page="leave/allowance.html",
        balance=balance,
        title=_("Allowance of {nurse}").format(nurse=nurse),
        intro=intro.format(kind=kind, year=balance.year_name),
        back=back,
    )
