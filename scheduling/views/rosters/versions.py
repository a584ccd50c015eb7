"""A published version, as the head nurse sees it."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from scheduling.access import Request, head_nurse_required
from scheduling.models import Period, Roster
from scheduling.planning.review.differences import differences
from scheduling.planning.review.judging import review_of
from scheduling.planning.review.snapshots import version_snapshot
from scheduling.planning.review.standing import snapshot_of
from scheduling.planning.swaps.swappable import has_staff
from scheduling.services.rosters import repairs, withdrawing
from scheduling.views.corrections import carefully
from scheduling.views.form_pages import done, form_page, posted
from scheduling.views.rosters.looks import Look


@head_nurse_required
def current(request: Request, period: Period) -> HttpResponse:
    return redirect(get_object_or_404(Roster, period=period, is_current=True))


def _earlier(version: Roster) -> Roster | None:
    return version.period.rosters.filter(version=(version.version or 0) - 1).first()


def look_at(request: Request, version: Roster) -> Look:
    earlier, is_judged = _earlier(version), version.is_current and has_staff(version.period)
    review = review_of(version) if is_judged else None
    other = version_snapshot(earlier) if earlier else None
    return Look(request.GET, version, snapshot_of(version)[0], review, other=other)


@head_nurse_required
def version(request: Request, version: Roster) -> HttpResponse:
    versions = list(
        version.period.rosters.exclude(version=None)
        .select_related("published_by")
        .order_by("-version")
    )
    earlier, look = _earlier(version), look_at(request, version)
    snapshot, context = look.snapshot, look.context()
    before = context["grid"].other
    troubles = repairs.troubles(version.ward) if version.is_current else []
    context |= {
        "look_form": look.form,
        "version": version,
        "period": version.period,
        "versions": versions,
        "earlier": earlier,
        "snapshot": snapshot,
        "changes": differences(before, snapshot) if before else [],
        "trouble": next((each for each in troubles if each.version == version), None),
        "edits": version.edits.select_related("by"),
    }
    return render(request, "rosters/periods/version.html", context)


@head_nurse_required
@require_POST
def repair(request: Request, version: Roster) -> HttpResponse:
    draft = repairs.start(version=version, by=request.user)
    text = _("This draft has none of the shifts that had to go. Fill any gaps, then publish it.")
    return done(request, text, draft)


@head_nurse_required
def withdraw(request: Request, period: Period) -> HttpResponse:
    def save(_typed: dict[str, Any]) -> HttpResponse:
        return carefully(
            request,
            lambda: withdrawing.withdraw(period=period, by=request.user),
            ward=period.ward,
            since=period.first_day,
            said=_("Withdrawn, and the nurses are told. Its dates are free for a new period."),
            back=period.ward.get_absolute_url(),
            button=_("Withdraw"),
        )

    return form_page(
        request,
        forms.Form(posted(request)),
        save,
        title=_("Withdraw {period}?").format(period=period),
        intro=_(
            "It is for a period that was published by mistake. None of its shifts will hold or be "
            "paid, and the nurses are told. You can still read it, but not bring it back."
        ),
        button=_("Withdraw"),
        is_destructive=True,
        back=period.get_absolute_url(),
    )
