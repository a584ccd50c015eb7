"""What is done to a draft as a whole."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from scheduling.access import Request, head_nurse_required, sees_cost
from scheduling.billing.drafts import draft_cost
from scheduling.forms.edits import read_edit
from scheduling.forms.runs import RegenerateForm
from scheduling.models import Roster
from scheduling.planning.review.checks import check
from scheduling.planning.review.differences import differences, retimed
from scheduling.planning.review.grouping import by_nurse, by_rule
from scheduling.planning.review.judging import review_of
from scheduling.planning.review.snapshots import draft_snapshot, version_snapshot
from scheduling.planning.review.standing import snapshot_of
from scheduling.planning.swaps.undoing import swaps_undone
from scheduling.refusals import Refused
from scheduling.services.rosters import drafts, publishing, runs
from scheduling.services.rosters.fingerprints import changed_since
from scheduling.views.form_pages import done, form_page, posted
from scheduling.views.rosters.grid import Grid
from scheduling.words import all_of


@head_nurse_required
@require_POST
def copy(request: Request, roster: Roster) -> HttpResponse:
    return redirect(drafts.copy(roster=roster, by=request.user))


@head_nurse_required
@require_POST
def discard(request: Request, draft: Roster) -> HttpResponse:
    drafts.set_discarded(draft=draft, discarded=True)
    return done(
        request,
        _("{draft} is discarded. You can bring it back below.").format(draft=draft),
        draft.period,
    )


@head_nurse_required
@require_POST
def restore(request: Request, draft: Roster) -> HttpResponse:
    drafts.set_discarded(draft=draft, discarded=False)
    return redirect(draft)


@head_nurse_required
def findings(request: Request, draft: Roster) -> HttpResponse:
    review, is_by_nurse = review_of(draft), request.GET.get("by") == "nurse"
    context = {
        "draft": draft,
        "period": draft.period,
        "review": review,
        "is_by_nurse": is_by_nurse,
        "worst_broken": [finding for heap in by_rule(review.broken) for finding in heap.findings],
        "bent": by_nurse(review.bent) if is_by_nurse else by_rule(review.bent, then_by_nurse=True),
    }
    return render(request, "rosters/planner/all_findings.html", context)


@head_nurse_required
def regenerate(request: Request, draft: Roster) -> HttpResponse:
    review = review_of(draft)
    initial = {**request.GET.dict(), "nurses": request.GET.getlist("nurses")}
    form = RegenerateForm(posted(request), inputs=review.compiled.inputs, initial=initial)

    def start(typed: dict[str, Any]) -> HttpResponse:
        how = {"method": typed["method"], "time_limit": typed["time_limit"]}
        nurse_ids = typed["nurses"] or None
        return redirect(
            runs.regenerate(
                draft=draft, by=request.user, nurse_ids=nurse_ids, days=form.days(), **how
            )
        )

    return form_page(
        request,
        form,
        start,
        page="rosters/planner/regenerate.html",
        title=_("Improve {draft}").format(draft=draft),
        intro=_("This makes a new draft and leaves this one as it is. Pinned cells stay."),
        button=_("Regenerate"),
        back=draft.get_absolute_url(),
        warnings=check(review.compiled, review.matrix),
    )


@head_nurse_required
def compare(request: Request, roster: Roster) -> HttpResponse:
    others = list(
        roster.period.rosters.filter(discarded=False).exclude(pk=roster.pk).order_by("-number")
    )
    chosen = [other for other in others if str(other.pk) == request.GET.get("with")]
    other = next(iter(chosen + [o for o in others if o.pk == roster.parent_id] + others), None)
    context: dict[str, Any] = {
        "roster": roster,
        "period": roster.period,
        "others": others,
        "other": other,
    }
    if other:
        charts = [(each, *snapshot_of(each)) for each in (roster, other)]
        this, that = charts[0][1], charts[1][1]
        context |= {
            "charts": charts,
            "grid": Grid(this, other=that),
            "changes": differences(that, this),
        }
    return render(request, "rosters/planner/compare.html", context)


@head_nurse_required
def publish(request: Request, draft: Roster) -> HttpResponse:
    refusal = None
    if request.method == "POST":
        try:
            return _publish(request, draft)
        except Refused as refused:
            refusal = refused
    if draft.version:
        return redirect(draft)
    review, current = review_of(draft), publishing.current_version(draft.period)
    snapshot = draft_snapshot(review)
    context = {"draft": draft, "period": draft.period, "review": review, "snapshot": snapshot}
    context |= {"current": current, "refusal": refusal}
    context["cost"] = draft_cost(draft) if sees_cost(request.user) else None
    context["outdated"] = all_of(changed_since(draft, review.compiled.inputs))
    if current:
        old = version_snapshot(current)
        context |= {"changes": differences(old, snapshot), "retimed": retimed(old, snapshot)}
        context["swaps_undone"] = swaps = swaps_undone(draft, review)
        swapped = {cell for cells in swaps.values() for cell in cells}
        undone = publishing.changes_undone(draft, snapshot, current)
        context["undone"] = [c for c in undone if (c.nurse.pk, c.day) not in swapped]
    return render(request, "rosters/planner/publish.html", context)


def _publish(request: Request, draft: Roster) -> HttpResponse:
    sent = read_edit(request.POST, "revision")
    if "ask" in request.POST:
        publishing.ask_for_approval(draft=draft, by=request.user, revision=sent["revision"])
        return done(request, _("Another head nurse can now approve and publish it."), draft.period)
    version = publishing.publish(
        draft=draft,
        by=request.user,
        revision=sent["revision"],
        replacing=sent["replacing"] or 0,
        undoing_swaps="undoing_swaps" in request.POST,
    )
    return done(request, _("Published. Nurses can see their shifts now."), version)
