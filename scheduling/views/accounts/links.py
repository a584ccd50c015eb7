"""The administrator links an account to a nurse, or unlinks it."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from scheduling.access import Request, administrator_required
from scheduling.forms.accounts import LinkNurseForm
from scheduling.models import Nurse, User
from scheduling.refusals import Refused
from scheduling.services.accounts import linking
from scheduling.views.form_pages import confirm_page, done, form_page, posted


@administrator_required
def link_nurse(request: Request, user_id: int) -> HttpResponse:
    user = get_object_or_404(User, pk=user_id)

    def save(typed: dict[str, Any]) -> HttpResponse:
        linking.link_nurse(user=user, **typed)
        return done(request, _("Linked."), "person", user.pk)

    return form_page(
        request,
        LinkNurseForm(posted(request)),
        save,
        title=_("Which nurse is {name}?").format(name=user),
        intro=_("The account will see that nurse’s pay and act in her name. Make sure who it is."),
        button=_("Link"),
        back=reverse("person", args=[user.pk]),
    )


@administrator_required
@require_POST
def confirm_nurse(request: Request, user_id: int) -> HttpResponse:
    linking.confirm(user=get_object_or_404(User, pk=user_id))
    return done(request, _("Confirmed."), "person", user_id)


@administrator_required
def unlink_nurse(request: Request, user_id: int) -> HttpResponse:
    user = get_object_or_404(User, pk=user_id)
    if not (nurse := Nurse.objects.filter(user=user).first()):
        raise Refused(_("This account is not linked to a nurse."))
    return confirm_page(
        request,
        lambda: linking.unlink_nurse(user=user),
        then=reverse("person", args=[user.pk]),
        title=_("Unlink the account {name} from {nurse}?").format(name=user.username, nurse=nurse),
        intro=_(
            "The account loses her pages, pay, messages and calendar address. Her shifts, leave "
            "and wishes stay. Her head nurse can then check her email address and invite her again."
        ),
        button=_("Unlink"),
        said=_("Unlinked."),
    )


@administrator_required
def unlink_sign_in(request: Request, user_id: int) -> HttpResponse:
    user = get_object_or_404(User, pk=user_id)
    return confirm_page(
        request,
        lambda: linking.unlink_sign_in(user=user, by=request.user),
        then=reverse("person", args=[user.pk]),
        title=_("Unlink {name} from the hospital’s sign-in?").format(name=user),
        intro=_(
            "The account is signed out everywhere, and loses its API tokens and calendar address. "
            "Its owner then needs a password, for which you can make a link."
        ),
        button=_("Unlink"),
        said=_("Unlinked."),
    )
