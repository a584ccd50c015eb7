"""Roles, sets of shifts and pairs of duties, under Shifts."""

from typing import Any

from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.access import Request, head_nurse_required
from scheduling.forms.base import values_of
from scheduling.forms.day_plans import PairForm, RoleForm, ShiftSetForm
from scheduling.models import Pair, Role, ShiftSet, Ward
from scheduling.services.wards import day_plans
from scheduling.views.form_pages import confirm_page, done, form_page, posted


def _shifts(ward: Ward) -> str:
    return reverse("shifts", args=[ward.slug])


@head_nurse_required
def change_role(
    request: Request, ward: Ward | None = None, role: Role | None = None
) -> HttpResponse:
    row = role or Role(ward=ward)

    def save(typed: dict[str, Any]) -> HttpResponse:
        vars(row).update(typed)
        day_plans.save_role(role=row)
        if role:
            return done(request, _("Saved."), _shifts(row.ward))
        cover = f"{reverse('add-cover', args=[row.ward.slug])}?role={row.pk}"
        return done(
            request, _("Now say where {role} is needed, and who can do it.").format(role=row), cover
        )

    form = RoleForm(posted(request), initial=values_of(row, RoleForm), is_new=not role)
    remove = role and reverse("remove-role", args=[role.pk])
    title = str(role or _("Add a role"))
    return form_page(request, form, save, title=title, back=_shifts(row.ward), remove=remove)


@head_nurse_required
def remove_role(request: Request, role: Role) -> HttpResponse:
    return confirm_page(
        request,
        lambda: day_plans.remove_role(role=role),
        then=_shifts(role.ward),
        title=_("Remove {name}?").format(name=role),
        intro=_("Drafts keep their shifts, without it."),
    )


@head_nurse_required
def change_set(
    request: Request, ward: Ward | None = None, shift_set: ShiftSet | None = None
) -> HttpResponse:
    row = shift_set or ShiftSet(ward=ward)

    def save(typed: dict[str, Any]) -> HttpResponse:
        row.name = typed["name"]
        day_plans.save_set(shift_set=row, shifts=typed["shifts"])
        return done(request, _("Saved."), _shifts(row.ward))

    initial = (
        {"name": row.name, "shifts": list(row.shifts.filter(retired=False))} if shift_set else {}
    )
    form = ShiftSetForm(posted(request), ward=row.ward, initial=initial, is_new=not shift_set)
    remove = shift_set and reverse("remove-shift-set", args=[shift_set.pk])
    title = str(shift_set or _("Add a set of shifts"))
    return form_page(request, form, save, title=title, back=_shifts(row.ward), remove=remove)


@head_nurse_required
def remove_set(request: Request, shift_set: ShiftSet) -> HttpResponse:
    return confirm_page(
        request,
        lambda: day_plans.remove_set(shift_set=shift_set),
        then=_shifts(shift_set.ward),
        title=_("Remove {name}?").format(name=shift_set),
        intro=_("Its shifts stay."),
    )


@head_nurse_required
def add_pair(request: Request, ward: Ward) -> HttpResponse:
    def save(typed: dict[str, Any]) -> HttpResponse:
        day_plans.allow_pair(**typed)
        return done(
            request, _("Saved."), request.path if "another" in request.POST else _shifts(ward)
        )

    return form_page(
        request,
        PairForm(posted(request), ward=ward),
        save,
        title=_("Allow two duties in a day"),
        intro=_("Rest is counted before the first and after the last, and not between them."),
        back=_shifts(ward),
        offer_another=True,
    )


@head_nurse_required
def remove_pair(request: Request, pair: Pair) -> HttpResponse:
    return confirm_page(
        request,
        lambda: day_plans.remove_pair(pair=pair),
        then=_shifts(pair.ward),
        title=_("Remove {name}?").format(name=pair),
        intro=_("New rosters will not use it. Rosters that have it keep it."),
    )
