from datetime import timedelta
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.access import Request, head_nurse_required
from scheduling.forms.base import values_of
from scheduling.forms.leave import LeaveForm
from scheduling.models import Leave, LeaveKind, Nurse, Roster, Ward
from scheduling.planning.leave.balances import balances_over
from scheduling.services.leave import entering
from scheduling.views.form_pages import confirm_page, done, form_page, posted
from scheduling.words import short_range

_RECENT = timedelta(weeks=4)


@head_nurse_required
def listing(request: Request, ward: Ward) -> HttpResponse:
    entries = Leave.objects.filter(nurse__contracts__ward=ward).select_related("nurse", "kind")
    if "all" not in request.GET:
        entries = entries.filter(last_day__gte=ward.today() - _RECENT)
    return render(request, "leave/ward.html", {"entries": entries})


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
    }
    return form_page(
        request,
        LeaveForm(posted(request), ward=ward, initial=initial, is_new=True),
        save,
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
    entry = get_object_or_404(Leave, pk=leave_id, nurse__contracts__ward=ward)
    back = reverse("leave", args=[ward.slug])

    def save(typed: dict[str, Any]) -> HttpResponse:
        for name, value in typed.items():
            setattr(entry, name, value)
        return _save(request, ward, entry, back)

    form = LeaveForm(posted(request), ward=ward, initial=values_of(entry, LeaveForm))
    del form.fields["nurse"]
    return form_page(
        request,
        form,
        save,
        title=_("Leave of {nurse}").format(nurse=entry.nurse),
        intro=_("Shortening it does not give back shifts: change the roster for that."),
        back=back,
        remove=reverse("remove-leave", args=[ward.slug, entry.pk]),
    )


def _save(request: Request, ward: Ward, entry: Leave, then: str) -> HttpResponse:
    drafts = entering.save_leave(ward=ward, leave=entry, by=request.user)
    if drafts:
        return on_to_cover(request, entry.nurse, drafts)
    text = _("Leave is saved.")
    for balance in balances_over(entry.nurse, entry.kind, entry.first_day, entry.last_day):
        if (over := -(balance.left or 0)) > 0:
            words = ngettext(
                "{nurse} is now {days} day over the allowance for {year}.",
                "{nurse} is now {days} days over the allowance for {year}.",
                over,
            )
            text += " " + words.format(nurse=entry.nurse, days=over, year=balance.year_name)
    return done(request, text, then)


def on_to_cover(request: Request, nurse: Nurse, drafts: list[Roster]) -> HttpResponse:
    text = _("{nurse} is taken off those shifts in this draft. Fill any gaps, then publish it.")
    if drafts[1:]:
        text += " " + _("The next period has such a draft too.")
    return done(request, text.format(nurse=nurse), drafts[0])


@head_nurse_required
def remove(request: Request, ward: Ward, leave_id: int) -> HttpResponse:
    entry = get_object_or_404(Leave, pk=leave_id, nurse__contracts__ward=ward)
    return confirm_page(
        request,
        lambda: entering.remove_leave(ward=ward, leave=entry, by=request.user),
        then=reverse("leave", args=[ward.slug]),
        title=_("Remove this leave?"),
        intro=f"{entry.nurse}: {entry.kind}, {short_range(entry.first_day, entry.last_day)}.",
    )
