"""A person's messages, what is mailed to her, and who has been told of a change."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from scheduling.access import Request, head_nurse_required, signed_in
from scheduling.forms.messages import MailChoicesForm
from scheduling.models import Nurse, Roster
from scheduling.models.messages import Message, Topic
from scheduling.services.messages import announcing
from scheduling.services.messages import inbox as messages
from scheduling.views.form_pages import done, form_page, posted
from scheduling.views.navigation import places_of

_A_PAGE = 30


@signed_in
@never_cache
def inbox(request: Request) -> HttpResponse:
    """The page shows each message whole, so those on it count as seen."""
    hers = request.user.inbox.select_related("about")
    page = Paginator(hers, _A_PAGE).get_page(request.GET.get("page"))
    messages.mark_read(user=request.user, ids=[message.pk for message in page])
    wards = (place.ward for place in places_of(request.user) if place.ward)
    with timezone.override(next((ward.zone for ward in wards), None)):
        return render(request, "messages/inbox.html", {"page": page})


@signed_in
def open_message(request: Request, message_id: int) -> HttpResponse:
    """Where a mail's link leads. "Got it" posts here, for this change and those before it."""
    message = get_object_or_404(Message, pk=message_id)
    if message.to_id != request.user.pk:
        raise PermissionDenied
    ids = [message.pk]
    if request.method == "POST":
        earlier = request.user.inbox.filter(topic=Topic.CHANGE, read_at=None, pk__lt=message.pk)
        ids += earlier.values_list("pk", flat=True)
    messages.mark_read(user=request.user, ids=ids)
    return redirect(message.path)


@signed_in
def mail_choices(request: Request) -> HttpResponse:
    def save(typed: dict[str, Any]) -> HttpResponse:
        messages.choose_mail(user=request.user, **typed)
        return done(request, _("Your choices are saved."), "mail-choices")

    return form_page(
        request,
        MailChoicesForm(posted(request), initial={"topics": messages.mailed_topics(request.user)}),
        save,
        page="messages/choices.html",
        title=_("What is mailed to me"),
        intro=_("Whatever you choose, every message shows here, under the bell."),
        back=reverse("messages"),
    )


@head_nurse_required
@require_POST
def told(request: Request, version: Roster, nurse_id: int) -> HttpResponse:
    staff = Nurse.objects.filter(contracts__ward=version.ward)
    nurse = get_object_or_404(staff, pk=nurse_id)
    announcing.mark_told(version=version, nurse=nurse)
    return done(request, _("{nurse} is marked as told.").format(nurse=nurse), version)
