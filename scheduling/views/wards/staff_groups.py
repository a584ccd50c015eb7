"""Groups of people, and moving many of them at once."""

from typing import Any

from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.access import Request, head_nurse_required
from scheduling.forms.day_plans import MoveForm, NameForm
from scheduling.models import StaffGroup, Ward
from scheduling.services.wards import staff_groups
from scheduling.timeline import Staff
from scheduling.views.billing.worked import asked_day
from scheduling.views.form_pages import confirm_page, done, form_page, posted


@head_nurse_required
def listing(request: Request, ward: Ward) -> HttpResponse:
    day = asked_day(request, ward)

    def save(typed: dict[str, Any]) -> HttpResponse:
        staff_groups.move(ward=ward, **typed)
        return done(request, _("Saved."), f"{request.path}?day={typed['since'] or day}")

    rows = []
    for post in Staff.of(ward, day).on(ward):
        later = next((when for when in post.groups.changes if when > day), None)
        now, then = (sorted(post.groups.on(when or day), key=str) for when in (day, later))
        rows.append((post.contract, now, later, then))
    groups = [(group, sum(group in row[1] for row in rows)) for group in ward.staff_groups.all()]
    rows.sort(key=lambda row: list(map(str, row[1])))
    return form_page(
        request,
        MoveForm(
            posted(request), ward=ward, initial={"since": day if "day" in request.GET else None}
        ),
        save,
        page="wards/groups.html",
        day=day,
        rows=rows,
        groups=groups,
        ticked=request.POST.getlist("contracts"),
    )


@head_nurse_required
def change(
    request: Request, ward: Ward | None = None, group: StaffGroup | None = None
) -> HttpResponse:
    row = group or StaffGroup(ward=ward)
    back = reverse("groups", args=[row.ward.slug])

    def save(typed: dict[str, Any]) -> HttpResponse:
        row.name = typed["name"]
        staff_groups.save_group(group=row)
        return done(request, _("Saved."), request.path if "another" in request.POST else back)

    return form_page(
        request,
        NameForm(posted(request), initial={"name": row.name}, is_new=not group),
        save,
        title=str(group or _("Add a group")),
        back=back,
        offer_another=not group,
        remove=group and reverse("remove-group", args=[group.pk]),
    )


@head_nurse_required
def remove(request: Request, group: StaffGroup) -> HttpResponse:
    return confirm_page(
        request,
        lambda: staff_groups.remove_group(group=group),
        then=reverse("groups", args=[group.ward.slug]),
        title=_("Remove {name}?").format(name=group),
        intro=_("Its nurses stay on the staff."),
    )
