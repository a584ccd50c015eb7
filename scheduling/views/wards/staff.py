from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from scheduling.access import Request, head_nurse_required
from scheduling.forms.base import values_of
from scheduling.forms.staff import NurseForm
from scheduling.models import Contract, Ward
from scheduling.services.accounts import invitations
from scheduling.services.wards import staff
from scheduling.views.accounts import own_links
from scheduling.views.accounts.joining import link_page
from scheduling.views.form_pages import confirm_page, done, form_page, posted


@head_nurse_required
def listing(request: Request, ward: Ward) -> HttpResponse:
    today = ward.today()
    contracts = ward.contracts.select_related("nurse__grade").prefetch_related("nurse__skills")
    left = [contract for contract in contracts if contract.last_day and contract.last_day < today]
    context = {"contracts": [c for c in contracts if c not in left], "left": left, "today": today}
    return render(request, "wards/staff.html", context)


@head_nurse_required
def add(request: Request, ward: Ward) -> HttpResponse:
    back = reverse("staff", args=[ward.slug])

    def save(typed: dict[str, Any]) -> HttpResponse:
        contract = staff.save_nurse(ward=ward, by=request.user, **typed)
        to = request.path if "another" in request.POST else back
        return done(request, _("{name} is added.").format(name=contract), to)

    latest = ward.contracts.order_by("pk").last()
    hours = latest.weekly_hours if latest else 37.5
    initial = {"weekly_hours": hours, "first_day": ward.today(), "gives_cover": True}
    form = NurseForm(posted(request), ward=ward, initial=initial, is_new=True)
    return form_page(request, form, save, title=_("Add a nurse"), back=back, offer_another=True)


@head_nurse_required
def change(request: Request, contract: Contract) -> HttpResponse:
    ward, nurse = contract.ward, contract.nurse
    back = reverse("staff", args=[ward.slug])

    def save(typed: dict[str, Any]) -> HttpResponse:
        staff.save_nurse(ward=ward, by=request.user, contract=contract, **typed)
        return done(request, _("{name} is saved.").format(name=contract), back)

    initial = values_of(nurse, NurseForm) | values_of(contract, NurseForm)
    initial["skills"] = ", ".join(skill.name for skill in nurse.skills.all())
    form = NurseForm(posted(request), ward=ward, initial=initial)
    remove = reverse("remove-nurse", args=[contract.pk])
    return form_page(request, form, save, title=nurse.name, back=back, remove=remove)


@head_nurse_required
@require_POST
def invite(request: Request, contract: Contract) -> HttpResponse:
    token = invitations.invite(by=request.user, nurse=contract.nurse)
    title = _("Invite {name}").format(name=contract)
    page = link_page(request, token, title=title, back=reverse("staff", args=[contract.ward.slug]))
    return own_links.mark(page, by=request.user)


@head_nurse_required
def remove(request: Request, contract: Contract) -> HttpResponse:
    return confirm_page(
        request,
        lambda: staff.remove_nurse(contract=contract),
        then=reverse("staff", args=[contract.ward.slug]),
        title=_("Remove {name}?").format(name=contract),
        intro=_(
            "Their wishes, rules and draft shifts go too. "
            "For someone who is leaving, set an end date instead."
        ),
    )
