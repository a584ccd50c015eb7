from functools import partial
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.access import Request, head_nurse_required
from scheduling.dated import DAY
from scheduling.forms.base import values_of
from scheduling.forms.wards import ShiftTypeForm
from scheduling.models import ShiftType, Ward
from scheduling.services.wards import shifts
from scheduling.views.corrections import carefully
from scheduling.views.form_pages import confirm_page, form_page, posted


@head_nurse_required
def listing(request: Request, ward: Ward) -> HttpResponse:
    pairs = ward.pairs.filter(retired=False, first__retired=False, second__retired=False)
    context = {
        "shifts": ward.shift_types.filter(retired=False),
        "sets": ward.shift_sets.prefetch_related("shifts"),
        "roles": ward.roles.all(),
        "pairs": pairs.select_related("first", "second"),
    }
    return render(request, "wards/shifts.html", context)


@head_nurse_required
def add(request: Request, ward: Ward) -> HttpResponse:
    taken = set(ward.shift_types.filter(retired=False).values_list("colour", flat=True))
    colour = next((c for c in ShiftType.Colour.values if c not in taken), ShiftType.Colour.SAND)
    return _page(request, ShiftType(ward=ward, colour=colour), title=_("Add a shift"))


@head_nurse_required
def change(request: Request, shift: ShiftType) -> HttpResponse:
    intro = _(
        "Published shifts keep their times until the next version, which the first page offers."
    )
    return _page(
        request,
        shift,
        title=shift.name,
        intro=intro,
        remove=reverse("remove-shift", args=[shift.pk]),
    )


def _page(request: Request, shift: ShiftType, **words: Any) -> HttpResponse:
    back = reverse("shifts", args=[shift.ward.slug])

    def save(typed: dict[str, Any]) -> HttpResponse:
        since = typed.pop("since", None)
        vars(shift).update(typed)
        act = partial(shifts.save_shift_type, shift=shift, since=since)
        said = _("{name} is saved.").format(name=shift)
        return carefully(request, act, ward=shift.ward, since=since, said=said, back=back)

    initial = (
        values_of(shift, ShiftTypeForm) | ({"break_minutes": 0} if shift.is_on_call else {})
        if shift.pk
        else {"colour": shift.colour, "gives_cover": True, "break_minutes": 30}
    )
    form = ShiftTypeForm(posted(request), initial=initial, is_new=not shift.pk)
    if not shift.pk:
        del form.fields["since"]
    text = _("{times}, with {minutes} minutes’ break")
    earlier = [
        (day - DAY, text.format(times=then.times, minutes=then.break_minutes))
        for day in shift.dated("times").changes
        for then in [shift.as_on(day - DAY)]
    ]
    return form_page(
        request, form, save, page="wards/shift.html", back=back, earlier=earlier, **words
    )


@head_nurse_required
def remove(request: Request, shift: ShiftType) -> HttpResponse:
    return confirm_page(
        request,
        lambda: shifts.remove_shift_type(shift=shift),
        then=reverse("shifts", args=[shift.ward.slug]),
        title=_("Remove {name}?").format(name=shift),
        intro=_("New rosters will not use it. Rosters that have it keep it."),
    )
