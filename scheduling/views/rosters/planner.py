"""The planner: a draft's page, its panels, and the edits that it sends."""

from itertools import zip_longest
from typing import Any

import numpy as np
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.views.decorators.http import require_POST

from scheduling.access import Request, head_nurse_required, sees_cost
from scheduling.forms.edits import pasted, read_edit
from scheduling.models import Roster, Run
from scheduling.planning.problem.wish_costs import firm_days, starred_days
from scheduling.planning.review.candidates import candidates
from scheduling.planning.review.checks import pins_on_leave
from scheduling.planning.review.findings import choice_name, why_away
from scheduling.planning.review.grouping import by_rule
from scheduling.planning.review.judging import Review, review_of
from scheduling.planning.review.snapshots import cover_rows, draft_snapshot, with_notes
from scheduling.planning.review.suggestions import (
    Effect,
    effect_of_setting,
    is_unmet,
    wished_choices,
)
from scheduling.planning.review.tiring import tiring_stretches
from scheduling.planning.wishes.rankings import choice_names, describe
from scheduling.services.rosters import detailing, editing, publishing
from scheduling.services.rosters.fingerprints import changed_since
from scheduling.views.callers import wants_json
from scheduling.views.rosters.looks import Look, broken_cells
from scheduling.views.rosters.periods import wishes_in
from scheduling.words import all_of

_FIXES_OFFERED, _WARNINGS_SHOWN = 3, 10


def look_at(request: Request, draft: Roster, review: Review | None = None) -> Look:
    review = review or review_of(draft)
    snapshot = with_notes(draft_snapshot(review), draft)
    return Look(request.GET, draft, snapshot, review, broken=broken_cells(review))


def _context(request: Request, draft: Roster, review: Review, look: Look) -> dict[str, Any]:
    steps = set(draft.edits.values_list("undone", flat=True).order_by().distinct())
    return {
        "draft": draft,
        "period": draft.period,
        "review": review,
        "snapshot": look.snapshot,
        "worst_broken": [f for heap in by_rule(review.broken) for f in heap.findings],
        "bent": by_rule(review.bent),
        "warnings": list(pins_on_leave(review.compiled, review.matrix))[:_WARNINGS_SHOWN],
        "can_undo": False in steps,
        "can_redo": True in steps,
        "sees_cost": sees_cost(request.user),
    }


@head_nurse_required
def planner(request: Request, draft: Roster) -> HttpResponse:
    if draft.version:
        return redirect(draft)
    review = review_of(draft)
    look, plans = look_at(request, draft, review), review.compiled.inputs.plans
    context = _context(request, draft, review, look) | wishes_in(review.compiled) | look.context()
    context["look_form"] = look.form
    context["palette"] = [shift for shift in plans.types.values() if not shift.retired]
    in_use = [plans.by_choice[choice] for choice in plans.in_use]
    context["roles"] = [r for r in plans.roles.values() if any(p.role_id == r.pk for p in in_use)]
    context["seconds"] = [s for s in context["palette"] if any(p.second_id == s.pk for p in in_use)]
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
    needs |= {"fill": ["cells", "shift"], "override": ["key"], "paste": ["cells"]}
    needs |= {"role": ["cells", "part"], "second": ["cells", "part"], "times": ["cells", "part"]}
    needs |= {"note": ["cells"], "day-note": ["cells"]}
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
        case "role":
            return detailing.toggle_role(**on, cells=sent["cells"], role_id=sent["part"])
        case "second":
            return detailing.toggle_second(**on, cells=sent["cells"], shift_id=sent["part"])
        case "times":
            own = {name: sent[name] for name in ("starts", "ends", "break_minutes")}
            return detailing.set_one_off(**on, cell=sent["cells"][0], shift_id=sent["part"], **own)
        case "note" | "day-note":
            nurse_id, day = sent["cells"][0]
            whose = nurse_id if action == "note" else None
            return detailing.set_note(**on, nurse_id=whose, day=day, text=sent["text"])
        case "paste":
            return detailing.paste(**on, codes=pasted(sent))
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
    nurses |= {nurse for nurse, _day in broken_cells(before) ^ broken_cells(after)}
    look, old, new = look_at(request, draft, after), before.compiled, after.compiled
    is_remark = before is after or old is not new  # a note or one-off times, which no choice shows
    if is_remark:
        named = (
            new.inputs.layout.rows.get(pk) for pk, _day in read_edit(request.POST)["cells"][:1]
        )
        nurses |= {nurse for nurse in named if nurse is not None}
        nurses |= {nurse for nurse, _day in old.inputs.one_off_cells | new.inputs.one_off_cells}
    grid, was = (
        look.grid(sorted(nurses)),
        cover_rows(old.inputs, old.demands, before.matrix.choices),
    )
    pairs = enumerate(zip_longest(was, look.snapshot.stored["cover"]))
    lines = {place for place, (then, now) in pairs if then != now}
    context: dict[str, Any] = _context(request, draft, after, look) | {
        "effect": effect,
        "grid": grid,
        "rows": list(map(grid.row, sorted(nurses))),
        "lines": grid.cover(lines),
        "is_remark": is_remark,
    }
    html = render_to_string("rosters/planner/edited.html", context, request)
    return JsonResponse({"revision": draft.revision, "html": html})


@head_nurse_required
def cell(request: Request, draft: Roster) -> HttpResponse:
    """What one nurse asked for on one day, and what stands in its way as things are."""
    review = review_of(draft)
    inputs = review.compiled.inputs
    nurse, day = editing.index_of(review, read_edit(request.GET, "cells")["cells"][0])
    wishes, names = inputs.wishes[nurse], choice_names(inputs.plans.types.values())
    asked = wishes["asked"].get(inputs.dates[day].isoformat())
    notes = {note.nurse_id: note.text for note in draft.notes.filter(day=inputs.dates[day])}
    context: dict[str, Any] = {
        "draft": draft,
        "nurse": inputs.contracts[nurse].nurse,
        "day": inputs.dates[day],
        "has": choice_name(inputs, int(review.matrix.choices[nurse, day])),
        "away": why_away(inputs, nurse, day) if inputs.is_away[nurse, day] else "",
        "asked": describe(asked, names, left_out=False) if asked else "",
        "is_starred": day in starred_days(inputs, nurse),
        "is_firm": day in firm_days(inputs, nurse),
        "note": notes.get(inputs.layout.nurse_ids[nurse], ""),
        "day_note": notes.get(None, ""),
        "duties": [
            (shift, inputs.one_off_cells.get((nurse, day), {}).get(shift.pk))
            for shift in inputs.plans.parts.get(int(review.matrix.choices[nurse, day]), ())
        ],
        "tiring": [each.why for each in tiring_stretches(review, nurse) if day in each.days],
        "usual": describe(wishes["usual"], names),
        "findings": [f for f in review.findings if nurse in f.nurses and day in f.violation.days],
    }
    if is_unmet(review, nurse, day) and (choices := wished_choices(inputs, nurse, day)):
        effects = {choice: effect_of_setting(review, nurse, day, choice) for choice in choices[:3]}
        best = min(effects, key=lambda choice: effects[choice].after.evaluation.rank)
        context |= {
            "wanted": choice_name(inputs, best),
            "wanted_id": inputs.layout.plan_id[best],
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
    inputs = review.compiled.inputs
    demand = review.compiled.demand[finding.source, finding.violation.days[0]]
    fixes = [
        (one, inputs.dates[day], inputs.layout.plan_id[choice], choice_name(inputs, choice))
        for one in (legal or exceptions)[:_FIXES_OFFERED]
        for day, choice in [one.cell]
    ]
    context = {
        "draft": draft,
        "gap": finding,
        "demand": demand,
        "day": inputs.dates[demand.column],
        "people": people,
        "legal": legal,
        "fixes": fixes,
    }
    return render(request, "rosters/planner/gap.html", context)
