"""Getting in: the first visit, invitations, and where each role lands."""

from http import HTTPStatus
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.utils import perform_login
from django.contrib.sites.requests import RequestSite
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from scheduling.access import Request, public, signed_in
from scheduling.forms.accounts import AccountForm, PasswordForm, SetupForm
from scheduling.forms.base import Form
from scheduling.models import Hospital, Invitation, User
from scheduling.services.accounts import invitations, sign_ins, users
from scheduling.services.messages.mail import account_mail
from scheduling.views.form_pages import form_page, posted
from scheduling.views.navigation import places_of


class InvitationOnly(DefaultAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def is_reauthentication_required(self, **options: Any) -> bool:
        """Someone who has only the hospital's sign-in has nothing here to be asked for."""
        can_be_asked = self.get_reauthentication_methods(self.request.user)
        return bool(can_be_asked and super().is_reauthentication_required(**options))

    def add_message(
        self, request: HttpRequest, level: int, template: str = "", *args: Any, **kwargs: Any
    ) -> None:
        if "logged_in" not in template:
            super().add_message(request, level, template, *args, **kwargs)

    def send_password_reset_mail(self, user: User, email: str, context: dict[str, Any]) -> None:
        account_mail.ask_for_reset(address=email, site=self.request.build_absolute_uri("/"))

    def send_confirmation_mail(self, request: HttpRequest, confirmation: Any, signup: bool) -> None:
        account_mail.ask_to_confirm(
            user=confirmation.email_address.user,
            address=confirmation.email_address.email,
            site=request.build_absolute_uri("/"),
        )

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        """Whatever else allauth has to say is queued too, so that no page waits for SMTP."""
        known = {"email": email, "current_site": RequestSite(self.request)}
        mail = self.render_mail(template_prefix, email, known | context)
        account_mail.queue(address=email, subject=mail.subject, text=mail.body)


@signed_in
def home(request: Request) -> HttpResponse:
    places = places_of(request.user)
    return redirect(places[0].tabs[0].url) if places else render(request, "accounts/no_role.html")


def _welcome(request: HttpRequest, user: User) -> HttpResponse:
    """Through allauth, so that a link for a new password does not skip her second step."""
    response: HttpResponse = perform_login(request, user, redirect_url=reverse("home"))
    return response


@public
def setup(request: HttpRequest) -> HttpResponse:
    if Hospital.objects.exists():
        return redirect("home")
    return form_page(
        request,
        SetupForm(posted(request), initial={"token": request.GET.get("token", "")}),
        lambda typed: _welcome(request, users.set_up(**typed)),
        title=_("Set up Wardroster"),
        intro=_("Create the administrator’s account. Wards and everyone else come next."),
        button=_("Create my account"),
    )


@public
@never_cache
def join(request: HttpRequest, token: str) -> HttpResponse:
    invitation = invitations.find(token)
    if invitation is None:
        return render(request, "accounts/dead_link.html", status=HTTPStatus.NOT_FOUND)
    if invitation.account:
        return form_page(
            request,
            PasswordForm(posted(request)),
            lambda typed: _welcome(
                request, invitations.reset_password(invitation=invitation, **typed)
            ),
            title=_("A new password for {name}").format(name=invitation.account.username),
        )
    if isinstance(request.user, User):
        return _add_to_account(request, invitation, request.user)
    nurse = invitation.nurse
    return form_page(
        request,
        AccountForm(
            posted(request), initial={"name": nurse.name, "email": nurse.email} if nurse else {}
        ),
        lambda typed: _welcome(request, invitations.join(invitation=invitation, **typed)),
        page="accounts/join.html",
        title=_("Join Wardroster"),
        intro=_roles(invitation),
        button=_("Create my account"),
    )


def _add_to_account(request: HttpRequest, invitation: Invitation, user: User) -> HttpResponse:
    def accept(_typed: dict[str, Any]) -> HttpResponse:
        invitations.accept(invitation=invitation, user=user)
        return redirect("home")

    if refusal := invitations.why_not_hers(invitation, user):
        sign_ins.record_failure(user=user, what=_("Opened the invitation of one of her nurses"))
        return render(request, "accounts/not_hers.html", {"refusal": refusal})
    signed_in_as = _(
        "You are signed in as {name}. If the link is for someone else, sign out first."
    )
    return form_page(
        request,
        Form(posted(request)),
        accept,
        title=_("Accept this invitation?"),
        intro=f"{_roles(invitation)} {signed_in_as.format(name=user)}",
        button=_("Add it to my account"),
    )


def _roles(invitation: Invitation) -> str:
    roles = [
        invitation.nurse and _("This link is for the nurse {name}.").format(name=invitation.nurse),
        invitation.head_of
        and _("It makes you a head nurse of {ward}.").format(ward=invitation.head_of),
        invitation.as_administrator and _("It makes you an administrator."),
    ]
    return " ".join(role for role in roles if role)


def link_page(request: HttpRequest, token: str, *, title: str, back: str) -> HttpResponse:
    """Shown once, since only the token's hash is kept."""
    context = {"invitation": invitations.find(token), "token": token, "title": title, "back": back}
    return render(request, "accounts/link.html", context)
