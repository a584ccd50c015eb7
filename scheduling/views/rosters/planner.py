"""The planner: a draft's page, its panels, and the edits that it sends."""

from typing import Any

import numpy as np
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.views.decorators.http import require_POST

from scheduling.access import Request, head_nurse_required, sees_cost
from scheduling.forms.edits import read_edit
from scheduling.models import Roster, Run
from scheduling.planning.problem.wish_costs import starred_days
from scheduling.planning.review.candidates import candidates
from scheduling.planning.review.checks import pins_on_leave
from scheduling.planning.review.findings import choice_name, why_away
from scheduling.planning.review.judging import Review, review_of
from scheduling.planning.review.snapshots import draft_snapshot
from scheduling.planning.review.suggestions import (
    Effect,
    effect_of_setting,
    is_unmet,
    wished_choices,
)
from scheduling.planning.wishes.rankings import choice_names, describe
from scheduling.services.rosters import editing, publishing
from scheduling.services.rosters.fingerprints import changed_since
from scheduling.views.callers import wants_json
from scheduling.views.rosters.grid import Grid
from scheduling.views.rosters.periods import wishes_in
from scheduling.words import all_of

_FIXES_OFFERED = 3


def _context(request: Request, draft: Roster, review: Review) -> dict[str, Any]:
    broken = {
        (n, day)
        for f in review.broken
        for n in f.nurses
        for day in f.violation.days
        if len(f.violation.days) <= 14
    }
    snapshot = draft_snapshot(review)
    steps = set(draft.edits.values_list("undone", flat=True).order_by().distinct())
    return {
        "draft": draft,
        "period": draft.period,
        "review": review,
        "snapshot": snapshot,
        "grid": Grid(snapshot, broken=broken),
        "warnings": list(pins_on_leave(review.compiled, review.matrix)),
        "can_undo": False in steps,
        "can_redo": True in steps,
        "sees_cost": sees_cost(request.user),
    }


@head_nurse_required
def planner(request: Request, draft: Roster) -> HttpResponse:
    if draft.version:
        return redirect(draft)
    review = review_of(draft)
    context = _context(request, draft, review) | wishes_in(review.compiled)
    context["palette"] = [
        shift for shift in review.compiled.inputs.shifts.values() if not shift.retired
    ]
    context["made_by"] = Run.objects.filter(draft=draft).only("outcomes").first()
    context["outdated"] = all_of(changed_since(draft, review.compiled.inputs))
    context["current"] = publishing.current_version(draft.period)
    return render(request, "rosters/planner/planner.html", context)


@head_nurse_required
@require_POST
def edit(request: Request, draft: Roster, action: str) -> HttpResponse:
    return edited(request, draft, _apply(request, draft, action))


def _apply(request: Request, draft: Roster, action: str) -> Effect:
    needs = {"set": ["cells"], "pin": ["cells"], "unpin": ["cells"], "swap": ["cells", "other"]}
    needs |= {"fill": ["cells", "shift"], "override": ["key"]}
    sent = read_edit(request.POST, "revision", *needs.get(action, []))
    on = {"draft": draft, "revision": sent["revision"], "by": request.user}
    match action:
        case "set":
            return editing.set_shift(**on, cells=sent["cells"], shift_id=sent["shift"])
        case "pin" | "unpin":
            return editing.set_pinned(**on, cells=sent["cells"], pinned=action == "pin")
        case "swap":
            return editing.swap(**on, cells=sent["cells"], other=sent["other"][0])
        case "fill":
            return editing.fill_gap(
                **on, cell=sent["cells"][0], shift_id=sent["shift"], reason=sent["reason"]
            )
        case "override":
            return editing.override(**on, key=sent["key"], reason=sent["reason"])
        case "undo":
            return editing.undo(**on)
        case "redo":
            return editing.redo(**on)
    raise Http404


def edited(request: Request, draft: Roster, effect: Effect) -> HttpResponse:
    """The parts of the planner that an edit has changed, each to replace the one with its id."""
    if not wants_json(request):
        return redirect(draft)
    before, after = effect.before, effect.after
    differs = (before.matrix.choices != after.matrix.choices) | (
        before.matrix.pinned != after.matrix.pinned
    )
    nurses = set(np.flatnonzero(differs.any(axis=1)).tolist())
    nurses |= {nurse for finding in [*before.broken, *after.broken] for nurse in finding.nurses}
    context: dict[str, Any] = _context(request, draft, after) | {"effect": effect}
    context["rows"] = [context["grid"].row(nurse) for nurse in sorted(nurses)]
    html = render_to_string("rosters/planner/edited.html", context, request)
    return JsonResponse({"revision": draft.revision, "html": html})


@head_nurse_required
def cell(request: Request, draft: Roster) -> HttpResponse:
    """What one nurse asked for on one day, and what stands in its way as things are."""
    review = review_of(draft)
    inputs = review.compiled.inputs
    nurse, day = editing.index_of(review, read_edit(request.GET, "cells")["cells"][0])
    wishes, names = inputs.wishes[nurse], choice_names(inputs.shifts.values())
    asked = wishes["asked"].get(inputs.dates[day].isoformat())
    context: dict[str, Any] = {
        "draft": draft,
        "nurse": inputs.contracts[nurse].nurse,
        "day": inputs.dates[day],
        "has": choice_name(inputs, int(review.matrix.choices[nurse, day])),
        "away": why_away(inputs, nurse, day) if inputs.is_away[nurse, day] else "",
        "asked": describe(asked, names, left_out=False) if asked else "",
        "is_starred": day in starred_days(inputs, nurse),
        "usual": describe(wishes["usual"], names),
        "findings": [f for f in review.findings if nurse in f.nurses and day in f.violation.days],
    }
    if is_unmet(review, nurse, day) and (choices := wished_choices(inputs, nurse, day)):
        effects = {choice: effect_of_setting(review, nurse, day, choice) for choice in choices[:3]}
        best = min(effects, key=lambda choice: effects[choice].after.evaluation.rank)
        context |= {
            "wanted": choice_name(inputs, best),
            "wanted_id": inputs.layout.shift_id[best],
            "effect": effects[best],
            "is_forbidden": not review.compiled.possible[nurse, day, choices].any(),
        }
    return render(request, "rosters/planner/cell.html", context)


@head_nurse_required
def gap(request: Request, draft: Roster, key: str) -> HttpResponse:
    review = review_of(draft)
    finding = next((finding for finding in review.gaps if finding.key == key), None)
    if finding is None:
        return render(request, "rosters/planner/gap.html")
    people = candidates(review, finding)
    legal = [candidate for candidate in people if candidate.is_legal]
    exceptions = [] if legal else [c for c in people if c.needs_one_exception]
    context = {
        "draft": draft,
        "gap": finding,
        "demand": review.compiled.demand[finding.source, finding.violation.days[0]],
        "day": review.compiled.inputs.dates[finding.violation.days[0]],
        "people": people,
        "legal": legal[:_FIXES_OFFERED],
        "exceptions": exceptions[:_FIXES_OFFERED],
    }
    return render(request, "rosters/planner/gap.html", context)
