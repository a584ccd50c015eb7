"""What becomes of the requests of a nurse who will not be on their ward."""

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.dated import DAY
from scheduling.models import Contract
from scheduling.models.leave import LeaveRequest
from scheduling.models.messages import Topic
from scheduling.services.messages import inbox
from scheduling.timeline import Staff
from scheduling.words import short_range

State = LeaveRequest.State


def settle_requests(contract: Contract) -> None:
    """One that waits moves to the ward that she will be on when it begins, or else lapses.

    One that runs on into her time on another ward is cut in two, and that ward decides its part.
    """
    waiting = contract.nurse.leave_requests.filter(ward=contract.ward_id, state=State.WAITING)
    if not waiting:
        return
    person = Staff([contract.nurse_id]).people[contract.nurse_id]
    for request in waiting:
        if person.posts[contract.ward_id].holds(request.first_day):
            last = contract.last_day
            if not (last and request.first_day <= last < request.last_day):
                continue
            if not person.posts_on(last + DAY):
                continue
            LeaveRequest.objects.filter(pk=request.pk).update(last_day=last)
            request.pk, request.first_day = None, last + DAY
            request.save()
        posts = person.posts_on(request.first_day)
        days = short_range(request.first_day, request.last_day)
        if posts:
            request.ward = posts[0].ward
            inbox.tell(
                to=request.ward.heads.exclude(nurse=person.nurse),
                topic=Topic.LEAVE,
                subject=_("{nurse} asks for leave: {days}").replace("{days}", days),
                about=person.nurse,
                path=reverse("leave-request", args=[request.ward.slug, request.pk]),
            )
        else:
            request.state, request.decided_at = State.LAPSED, timezone.now()
            inbox.tell(
                to=[person.nurse.user],
                topic=Topic.LEAVE,
                subject=_("Your request for leave has lapsed: {days}").format(days=days),
                text=_("You will not be on the staff then."),
                path=reverse("messages"),
            )
        request.save()
