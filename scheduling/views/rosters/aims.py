"""The ward's order of aims, and what another order would change."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.access import Request, head_nurse_required
from scheduling.forms.rules import AimsForm
from scheduling.models import Roster, Run, Ward
from scheduling.planning.review.aims import figures
from scheduling.planning.review.judging import review_of
from scheduling.services.rosters import drafts, runs
from scheduling.services.wards import ward_settings
from scheduling.views.form_pages import done, form_page, posted


@head_nurse_required
def choose(request: Request, ward: Ward | None = None, draft: Roster | None = None) -> HttpResponse:
    """It is tried on that draft, or else on the ward's latest."""
    assert request.ward is not None
    own = request.ward
    open_drafts = Roster.objects.filter(period__ward=own, version=None, discarded=False)
    open_drafts = open_drafts.filter(period__last_day__gte=own.today()).order_by("pk")
    sample = draft or open_drafts.last()
    back = draft.get_absolute_url() if draft else reverse("rules", args=[own.slug])

    def save(_typed: dict[str, Any]) -> HttpResponse:
        if "try" in request.POST and sample:
            return redirect(runs.try_aims(draft=sample, aims=form.order(), by=request.user))
        ward_settings.change_settings(
            ward=own, aims=[] if "usual" in request.POST else form.order()
        )
        return done(request, _("Saved. It holds for rosters that are generated from now on."), back)

    form = AimsForm(posted(request), aims=own.aims)
    return form_page(request, form, save, page="rosters/aims.html", sample=sample, back=back)


@head_nurse_required
def tried(request: Request, run: Run) -> HttpResponse:
    if run.aims is None or run.draft is None or run.parent is None:
        raise Http404
    if request.method == "POST":
        if "keep" in request.POST:
            ward_settings.change_settings(ward=run.ward, aims=run.aims)
            return done(request, _("The order is kept. This is its draft."), run.draft)
        drafts.set_discarded(draft=run.draft, discarded=True)
        return done(request, _("The order is as it was."), run.parent)
    before, after = review_of(run.parent), review_of(run.draft)
    rows = sorted(
        zip(figures(before), figures(after), strict=True),
        key=lambda row: run.aims.index(row[0].aim),
    )
    context = {
        "run": run,
        "order": [Ward.Aim(aim).label for aim in run.aims],
        "rows": rows,
        "changed": int((before.matrix.choices != after.matrix.choices).sum()),
    }
    return render(request, "rosters/aims_tried.html", context)
