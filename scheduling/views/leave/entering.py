from datetime import date, timedelta
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.access import Request, head_nurse_required
from scheduling.forms.base import values_of
from scheduling.forms.leave import LeaveForm, part_of
from scheduling.models import Leave, LeaveKind, Nurse, Roster, Ward
from scheduling.planning.leave import effects
from scheduling.planning.leave.balances import balances_over
from scheduling.services.leave import entering
from scheduling.timeline import reach
from scheduling.views.form_pages import confirm_page, done, form_page, posted
from scheduling.words import short_range

_RECENT = timedelta(weeks=4)


@head_nurse_required
def listing(request: Request, ward: Ward) -> HttpResponse:
    since = date.min if "all" in request.GET else ward.today() - _RECENT
    entries = reach.cut(list(reach.leave_of(ward).filter(last_day__gte=since)), ward, request.user)
    return render(request, "leave/ward.html", {"entries": entries})


def _entry(request: Request, ward: Ward, leave_id: int) -> Leave:
    [entry] = reach.cut([get_object_or_404(reach.leave_of(ward), pk=leave_id)], ward, request.user)
    return entry


@head_nurse_required
def add(request: Request, ward: Ward) -> HttpResponse:
    is_absence = "absence" in request.GET
    back = reverse("leave", args=[ward.slug])

    def save(typed: dict[str, Any]) -> HttpResponse:
        return _save(
            request, ward, Leave(**typed), request.path if "another" in request.POST else back
        )

    initial = {
        "kind": LeaveKind.objects.filter(is_planned=not is_absence, retired=False).first(),
        "first_day": ward.today() if is_absence else None,
        "nurse": request.GET.get("nurse"),
    }
    return form_page(
        request,
        LeaveForm(posted(request), ward=ward, initial=initial, is_new=True),
        save,
        page="leave/form.html",
        title=_("Report an absence") if is_absence else _("Add leave"),
        intro=_(
            "If any published shifts fall on these days, you will go on to find cover for them."
        ),
        button=_("Find cover") if is_absence else _("Save"),
        offer_another=not is_absence,
        back=back,
    )


@head_nurse_required
def change(request: Request, ward: Ward, leave_id: int) -> HttpResponse:
    entry = _entry(request, ward, leave_id)
    back = reverse("leave", args=[ward.slug])

    def save(typed: dict[str, Any]) -> HttpResponse:
        for name, value in typed.items():
            setattr(entry, name, value)
        return _save(request, ward, entry, back)

    form = LeaveForm(
        posted(request), ward=ward, initial=values_of(entry, LeaveForm) | part_of(entry)
    )
    del form.fields["nurse"]
    return form_page(
        request,
        form,
        save,
        page="leave/form.html",
        title=_("Leave of {nurse}").format(nurse=entry.nurse),
        intro=_("Shortening it does not give back shifts: change the roster for that."),
        back=back,
        remove=reverse("remove-leave", args=[ward.slug, entry.pk]),
    )


def _save(request: Request, ward: Ward, entry: Leave, then: str) -> HttpResponse:
    drafts = entering.save_leave(ward=ward, leave=entry, by=request.user)
    if warning := effects.uncounted(entry):
        messages.warning(request, warning)
    if drafts:
        return on_to_cover(request, entry.nurse, drafts)
    text = _("Leave is saved.")
    days = entry.first_day, entry.last_day
    for balance in balances_over(entry.nurse, entry.kind, *days, seen_from=ward):
        if (over := -(balance.left or 0)) > 0:
            words = _("{nurse} is now {amount} over the allowance for {year}.")
            text += " " + words.format(
                nurse=entry.nurse, amount=balance.said(over), year=balance.year_name
            )
    return done(request, text, then)


def on_to_cover(request: Request, nurse: Nurse, drafts: list[Roster]) -> HttpResponse:
    text = _("{nurse} is taken off those shifts in this draft. Fill any gaps, then publish it.")
    if drafts[1:]:
        text += " " + _("The next period has such a draft too.")
    return done(request, text.format(nurse=nurse), drafts[0])


@head_nurse_required
def remove(request: Request, ward: Ward, leave_id: int) -> HttpResponse:
    entry = _entry(request, ward, leave_id)
    return confirm_page(
        request,
        lambda: entering.remove_leave(ward=ward, leave=entry, by=request.user),
        then=reverse("leave", args=[ward.slug]),
        title=_("Remove this leave?"),
        intro=f"{entry.nurse}: {entry.kind}, {short_range(entry.first_day, entry.last_day)}.",
    )
