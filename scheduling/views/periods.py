"""One period: its wishes, its drafts and its versions."""

from datetime import timedelta
from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from scheduling.access import Request, head_nurse_required
from scheduling.forms.base import values_of
from scheduling.forms.runs import GenerateForm
from scheduling.forms.wards import PeriodForm
from scheduling.models import Period, Run, Ward, Wish
from scheduling.planning.brief import Brief, brief_for
from scheduling.planning.checks import check
from scheduling.planning.rankings import choice_names, describe
from scheduling.planning.wish_costs import asked_days
from scheduling.refusals import Refused
from scheduling.services import drafts, periods, runs
from scheduling.views.form_pages import confirm_page, done, form_page, posted


@head_nurse_required
def overview(request: Request, period: Period) -> HttpResponse:
    """Also takes the Generate button, so that a refusal is shown in its place."""
    rosters = (
        period.rosters.defer("snapshot")
        .select_related("created_by", "published_by")
        .order_by("-number")
    )
    latest = (
        period.runs.exclude(kind=Run.Kind.SUGGEST)
        .only("period", "state", "title", "kind", "message", "draft")
        .first()
    )
    context: dict[str, Any] = {
        "period": period,
        "drafts": [r for r in rosters if not r.version and not r.discarded],
        "discarded": [r for r in rosters if r.discarded],
        "versions": sorted((r for r in rosters if r.version), key=lambda r: -(r.version or 0)),
        "latest_run": latest,
    }
    if not period.is_published:
        try:
            brief = brief_for(period)
            context |= {"warnings": check(brief), **wishes_in(brief)}
        except Refused as refusal:
            context["warnings"] = [str(refusal)]
    return form_page(
        request,
        GenerateForm(posted(request)),
        lambda typed: redirect(runs.generate(period=period, by=request.user, **typed)),
        page="periods/overview.html",
        **context,
    )


def wishes_in(brief: Brief) -> dict[str, Any]:
    """A nurse has answered if she sent her wishes, or asked for any date of the period."""
    period, contracts = brief.plan.period, brief.plan.contracts
    dated = Wish.objects.filter(
        contract__ward=period.ward_id, day__range=(period.first_day, period.last_day)
    )
    answered = {
        *period.replies.values_list("contract", flat=True),
        *dated.values_list("contract", flat=True),
    }
    missing = [contract for contract in contracts if contract.pk not in answered]
    return {"staff": len(contracts), "answered": len(contracts) - len(missing), "missing": missing}


@head_nurse_required
def wishes(request: Request, period: Period) -> HttpResponse:
    plan = brief_for(period).plan
    names = choice_names(plan.shifts.values())
    rows = []
    for nurse, contract in enumerate(plan.contracts):
        days: dict[str, list[Any]] = {}
        for day, ranking in asked_days(plan, nurse).items():
            days.setdefault(describe(ranking, names, left_out=False), []).append(plan.dates[day])
        rows.append((contract, describe(plan.wishes[nurse]["usual"], names), days.items()))
    return render(request, "periods/wishes.html", {"period": period, "rows": rows})


@head_nurse_required
def add(request: Request, ward: Ward) -> HttpResponse:
    first, last = periods.next_dates(ward)
    due = first - timedelta(weeks=2)
    period = Period(
        ward=ward, first_day=first, last_day=last, wishes_due=due if due > ward.today() else None
    )
    return _page(
        request,
        period,
        title=_("Open a period"),
        button=_("Start collecting wishes"),
        back=ward.get_absolute_url(),
    )


@head_nurse_required
def change(request: Request, period: Period) -> HttpResponse:
    remove = "" if period.is_published else reverse("remove-period", args=[period.pk])
    return _page(
        request, period, title=_("Change the dates"), back=period.get_absolute_url(), remove=remove
    )


def _page(request: Request, period: Period, **words: Any) -> HttpResponse:
    def save(typed: dict[str, Any]) -> HttpResponse:
        vars(period).update(typed)
        return redirect(periods.save_period(period=period))

    form = PeriodForm(posted(request), initial=values_of(period, PeriodForm), is_new=not period.pk)
    return form_page(request, form, save, **words)


@head_nurse_required
def remove(request: Request, period: Period) -> HttpResponse:
    return confirm_page(
        request,
        lambda: periods.remove_period(period=period),
        then=period.ward.get_absolute_url(),
        back=period.get_absolute_url(),
        title=_("Remove {name}?").format(name=period),
        intro=_("Its drafts go too. Nurses’ wishes for those dates are kept."),
    )


@head_nurse_required
@require_POST
def close_wishes(request: Request, period: Period) -> HttpResponse:
    periods.close_wishes(period=period)
    return done(request, _("Wishes are closed."), period)


@head_nurse_required
@require_POST
def reopen_wishes(request: Request, period: Period) -> HttpResponse:
    periods.reopen_wishes(period=period)
    return done(request, _("Nurses can change their wishes again."), period)


@head_nurse_required
@require_POST
def blank_draft(request: Request, period: Period) -> HttpResponse:
    """The second button of the Generate form, so it heeds that form's tick too."""
    close = "close_wishes" in request.POST
    return redirect(drafts.start_empty(period=period, by=request.user, close_wishes=close))
