"""The administrator's wards and people."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from scheduling.access import Request, administrator_required
from scheduling.forms.accounts import (
    CostForm,
    DomainsForm,
    InviteForm,
    NewWardForm,
    RolesForm,
    SearchForm,
    SecondStepForm,
)
from scheduling.forms.base import values_of
from scheduling.models import Hospital, Nurse, User, Ward
from scheduling.refusals import Refused
from scheduling.services.accounts import invitations, linking, second_step, users, vouching
from scheduling.services.wards import ward_settings
from scheduling.views.accounts.joining import link_page
from scheduling.views.form_pages import confirm_page, done, form_page, posted
from scheduling.words import all_of

_HISTORY_SHOWN = 8


@administrator_required
def overview(request: Request) -> HttpResponse:
    people = User.objects.filter(is_anonymised=False).select_related("nurse")
    form = SearchForm(request.GET)
    if words := form.is_valid() and form.cleaned_data["words"]:
        by_name = Q(name__icontains=words) | Q(username__icontains=words)
        people = people.filter(by_name | Q(nurse__staff_number=words))
    people = people.prefetch_related("headed_wards").order_by("name", "pk")
    context = {
        "wards": Ward.objects.prefetch_related("heads"),
        "page": Paginator(people, 50).get_page(request.GET.get("page")),
        "form": form,
        "doubts": linking.doubts().items(),
        "domains": vouching.domains(),
    }
    return render(request, "accounts/hospital.html", context)


@administrator_required
def add_ward(request: Request) -> HttpResponse:
    def save(typed: dict[str, Any]) -> HttpResponse:
        ward = ward_settings.create_ward(
            name=typed["name"], head=request.user if typed["is_mine"] else None
        )
        if typed["is_mine"]:
            return redirect(ward)
        token = invitations.invite(by=request.user, head_of=ward)
        title = _("Invite the head nurse of {ward}").format(ward=ward)
        return link_page(request, token, title=title, back=reverse("hospital"))

    form = NewWardForm(posted(request))
    return form_page(
        request,
        form,
        save,
        title=_("Add a ward"),
        button=_("Add the ward"),
        back=reverse("hospital"),
    )


@administrator_required
def invite(request: Request) -> HttpResponse:
    title, back = _("Invite a head nurse or administrator"), reverse("hospital")
    return form_page(
        request,
        InviteForm(posted(request), initial={"head_of": request.GET.get("ward")}),
        lambda typed: link_page(
            request, invitations.invite(by=request.user, **typed), title=title, back=back
        ),
        title=title,
        intro=_("Nurses are invited by their head nurse, from the ward’s Staff page."),
        button=_("Make the link"),
        back=back,
    )


@administrator_required
def person(request: Request, user_id: int) -> HttpResponse:
    user = get_object_or_404(User, pk=user_id)

    def save(typed: dict[str, Any]) -> HttpResponse:
        users.set_roles(user=user, **typed)
        return done(request, _("Saved."), "hospital" if user != request.user else "home")

    initial = values_of(user, RolesForm) | {"wards": list(user.headed_wards.all())}
    form = RolesForm(posted(request), initial=initial)
    nurse = Nurse.objects.filter(user=user).first()
    return form_page(
        request,
        form,
        save,
        page="accounts/person.html",
        title=user,
        person=user,
        nurse=nurse,
        history=linking.history(nurse)[:_HISTORY_SHOWN] if nurse else [],
        doubt=linking.doubts().get(user),
        may_confirm=linking.accepted_her_own(user),
        sign_ins=linking.sign_ins_of(user),
        has_second_step=second_step.is_set_up_by(user),
        back=reverse("hospital"),
    )


@administrator_required
@require_POST
def reset_link(request: Request, user_id: int) -> HttpResponse:
    user = get_object_or_404(User, pk=user_id)
    token = invitations.invite(by=request.user, account=user)
    title = _("A link for {name} to choose a new password").format(name=user)
    return link_page(request, token, title=title, back=reverse("hospital"))


@administrator_required
def require_second_step(request: Request) -> HttpResponse:
    def save(typed: dict[str, Any]) -> HttpResponse:
        second_step.require(**typed)
        return done(request, _("Saved."), "hospital")

    initial = {"of_managers": Hospital.objects.get().requires_second_step}
    without = all_of(second_step.managers_without().order_by("name"))
    return form_page(
        request,
        SecondStepForm(posted(request), initial=initial),
        save,
        title=_("Two-step sign-in"),
        intro=_("Not yet set up by {names}.").format(names=without)
        if without
        else _("Every manager has set it up."),
        back=reverse("hospital"),
    )


@administrator_required
def remove_second_step(request: Request, user_id: int) -> HttpResponse:
    user = get_object_or_404(User, pk=user_id)
    return confirm_page(
        request,
        lambda: second_step.remove(user=user),
        then=reverse("person", args=[user.pk]),
        title=_("Remove the second step of {name}?").format(name=user),
        intro=_("The password alone will then be enough. Make sure who is asking."),
    )


@administrator_required
def mail_domains(request: Request) -> HttpResponse:
    if refusal := vouching.why_no_domains():
        raise Refused(refusal)

    def save(typed: dict[str, Any]) -> HttpResponse:
        vouching.name_domains(**typed)
        return done(request, _("Saved."), "hospital")

    return form_page(
        request,
        DomainsForm(posted(request), initial={"names": ", ".join(vouching.domains())}),
        save,
        title=_("Mail domains of the hospital’s sign-in"),
        intro=_(
            "A nurse gets her account at her first sign-in if her work address is on the staff "
            "list and the sign-in vouches for it. Microsoft Entra ID does not unless IT asks it "
            "to. Name a domain here only if IT alone can give someone an address in it."
        ),
        back=reverse("hospital"),
    )


@administrator_required
def who_sees_cost(request: Request) -> HttpResponse:
    def save(typed: dict[str, Any]) -> HttpResponse:
        users.show_cost(**typed)
        return done(request, _("Saved."), "hospital")

    return form_page(
        request,
        CostForm(posted(request), initial={"to_heads": Hospital.objects.get().heads_see_cost}),
        save,
        title=_("Who sees cost"),
        intro=_(
            "A draft’s cost helps a head nurse keep to her budget. But by changing one shift and "
            "watching the total, she can work out what a grade is paid."
        ),
        back=reverse("hospital"),
    )
