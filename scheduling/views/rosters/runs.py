"""Watching a run, and acting on its answer."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from scheduling.access import Request, head_nurse_required
from scheduling.forms.edits import read_edit
from scheduling.forms.runs import METHOD_NAMES, CompareForm
from scheduling.models import Period, Roster, Run
from scheduling.planning.review.suggestions import effect_of_run
from scheduling.refusals import Refused
from scheduling.services.rosters import editing, runs
from scheduling.views.callers import is_fragment
from scheduling.views.form_pages import form_page, posted
from scheduling.views.rosters.planner import edited
from scheduling.views.rosters.progress_chart import progress_chart

_PATIENCE = 3  # seconds of waiting before the page explains itself


@head_nurse_required
def watch(request: Request, run: Run) -> HttpResponse:
    if run.draft and not run.message:
        to = (
            run.draft.get_absolute_url()
            if run.aims is None
            else reverse("aims-tried", args=[run.pk])
        )
        return HttpResponseClientRedirect(to) if is_fragment(request) else redirect(to)
    return _show(request, run)


def _show(request: Request, run: Run) -> HttpResponse:
    waited = (timezone.now() - run.created_at).total_seconds()
    points = run.outcomes[-1]["progress"] if run.outcomes else []
    context: dict[str, Any] = {
        "run": run,
        "period": run.period,
        "ahead": runs.ahead_of(run) if waited > _PATIENCE else 0,
        "best": dict(zip(("seconds", "shortfall", "score"), points[-1], strict=True))
        if points
        else None,
        "outcomes": [(METHOD_NAMES[outcome["method"]], outcome) for outcome in run.outcomes],
    }
    if run.kind == Run.Kind.COMPARE:
        context["plot"] = progress_chart(run.outcomes, run.time_limit)
    elif run.kind == Run.Kind.SUGGEST and not run.is_active:
        context["effect"] = effect_of_run(run)
    return render(
        request,
        "rosters/runs/state.html" if is_fragment(request) else "rosters/runs/run.html",
        context,
    )


def _started(request: Request, run: Run) -> HttpResponse:
    return _show(request, run) if is_fragment(request) else redirect(run)


@head_nurse_required
@require_POST
def stop(request: Request, run: Run) -> HttpResponse:
    runs.stop(run=run)
    return redirect(run)


@head_nurse_required
@require_POST
def apply(request: Request, run: Run) -> HttpResponse:
    if run.kind != Run.Kind.SUGGEST or run.parent is None:
        raise Refused(_("This run suggests no changes."))
    return edited(request, run.parent, editing.apply_suggestion(run=run, by=request.user))


@head_nurse_required
@require_POST
def repair(request: Request, draft: Roster) -> HttpResponse:
    sent = read_edit(request.POST, "revision")
    run = runs.repair(draft=draft, revision=sent["revision"], by=request.user, gap_key=sent["key"])
    return _started(request, run)


@head_nurse_required
@require_POST
def why_not(request: Request, draft: Roster) -> HttpResponse:
    sent = read_edit(request.POST, "revision", "cells")
    run = runs.why_not(
        draft=draft, revision=sent["revision"], cell=sent["cells"][0], by=request.user
    )
    return _started(request, run)


@head_nurse_required
def compare_methods(request: Request, period: Period) -> HttpResponse:
    return form_page(
        request,
        CompareForm(posted(request)),
        lambda typed: redirect(runs.compare(period=period, by=request.user, **typed)),
        title=_("Compare methods"),
        intro=_("Each method gets this period’s problem and the same time. No draft is made."),
        button=_("Compare"),
        back=period.get_absolute_url(),
    )
