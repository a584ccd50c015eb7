"""One period: its wishes, its drafts and its versions."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from scheduling.access import Request, head_nurse_required
from scheduling.forms.base import values_of
from scheduling.forms.runs import GenerateForm
from scheduling.forms.wards import PeriodForm
from scheduling.models import Period, Run, Ward
from scheduling.planning.problem.compiling import CompiledProblem, compiled_for
from scheduling.planning.problem.wish_costs import asked_days, starred_days
from scheduling.planning.review.checks import check
from scheduling.planning.wishes.answers import not_answered
from scheduling.planning.wishes.rankings import choice_names, describe
from scheduling.refusals import Refused
from scheduling.services.rosters import drafts, periods, runs
from scheduling.services.wishes import deadlines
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
            compiled = compiled_for(period)
            context |= {"warnings": check(compiled), **wishes_in(compiled)}
        except Refused as refusal:
            context["warnings"] = [str(refusal)]
    return form_page(
        request,
        GenerateForm(posted(request)),
        lambda typed: redirect(runs.generate(period=period, by=request.user, **typed)),
        page="rosters/periods/overview.html",
        **context,
    )


def wishes_in(compiled: CompiledProblem) -> dict[str, Any]:
    staff, missing = len(compiled.inputs.contracts), list(not_answered(compiled.inputs.period))
    return {"staff": staff, "answered": staff - len(missing), "missing": missing}


@head_nurse_required
def wishes(request: Request, period: Period) -> HttpResponse:
    compiled = compiled_for(period)
    inputs, context = compiled.inputs, wishes_in(compiled)
    names, missing = choice_names(inputs.shifts.values()), set(context["missing"])
    rows = []
    for nurse, contract in enumerate(inputs.contracts):
        days: dict[str, list[Any]] = {}
        stars = starred_days(inputs, nurse)
        for day, ranking in asked_days(inputs, nurse).items():
            wish = describe(ranking, names, left_out=False)
            days.setdefault(wish, []).append((inputs.dates[day], day in stars))
        usual = describe(inputs.wishes[nurse]["usual"], names)
        rows.append((contract, contract in missing, usual, days.items()))
    rows.sort(key=lambda row: not row[1])
    return render(request, "wishes/of_period.html", context | {"period": period, "rows": rows})


@head_nurse_required
@require_POST
def remind(request: Request, period: Period) -> HttpResponse:
    number = deadlines.remind_now(period=period)
    text = ngettext("Reminded {number} nurse.", "Reminded {number} nurses.", number)
    nobody = _("Nobody who can sign in is left to remind.")
    return done(request, text.format(number=number) if number else nobody, period)


@head_nurse_required
def add(request: Request, ward: Ward) -> HttpResponse:
    first, last = periods.next_dates(ward)
    due = deadlines.usual_deadline(ward, first)
    period = Period(ward=ward, first_day=first, last_day=last, wishes_due=due)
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
