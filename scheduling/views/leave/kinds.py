"""The hospital's kinds of leave."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.dates import MONTHS
from django.utils.translation import gettext as _

from scheduling.access import Request, administrator_required
from scheduling.forms.base import values_of
from scheduling.forms.leave import KindForm
from scheduling.models import LeaveKind
from scheduling.services.leave import kinds as leave_kinds
from scheduling.views.form_pages import done, form_page, posted


@administrator_required
def listing(request: Request) -> HttpResponse:
    kinds = [(k, MONTHS[k.first_month]) for k in LeaveKind.objects.order_by("retired", "pk")]
    return render(request, "leave/kinds.html", {"kinds": kinds})


@administrator_required
def change(request: Request, kind_id: int | None = None) -> HttpResponse:
    is_new = kind_id is None
    kind = LeaveKind() if is_new else get_object_or_404(LeaveKind, pk=kind_id)
    back = reverse("leave-kinds")

    def save(typed: dict[str, Any]) -> HttpResponse:
        for name, value in typed.items():
            setattr(kind, name, value)
        leave_kinds.save_kind(kind=kind)
        return done(request, _("{kind} is saved.").format(kind=kind), back)

    form = KindForm(posted(request), initial=values_of(kind, KindForm), is_new=is_new)
    if is_new:
        del form.fields["retired"]
    title = _("Add a kind of leave") if is_new else kind.name
    intro = "" if is_new else _("A new allowance holds from the leave year that is under way.")
    return form_page(request, form, save, title=title, back=back, intro=intro)
