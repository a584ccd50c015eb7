"""What awaits a person, for the parts that other pages include."""

from django import template
from django.db.models import QuerySet

from scheduling.models import Period, User, Ward
from scheduling.models.leave import LeaveRequest
from scheduling.models.messages import Message, Topic
from scheduling.services import announcing

register = template.Library()


@register.simple_tag
def unread_count(user: User) -> int:
    return user.inbox.filter(read_at=None).count()


@register.simple_tag
def unread_changes(user: User) -> QuerySet[Message]:
    return user.inbox.filter(read_at=None, topic=Topic.CHANGE).order_by("pk")


@register.simple_tag
def not_seen(period: Period) -> dict[str, list[announcing.Unseen]]:
    everyone = announcing.unseen(period) if period.last_day >= period.ward.today() else []
    return {
        "change": [unseen for unseen in everyone if unseen.is_change],
        "roster": [unseen for unseen in everyone if not unseen.is_change],
    }


@register.simple_tag
def waiting_leave(ward: Ward) -> QuerySet[LeaveRequest]:
    waiting = ward.leave_requests.filter(state=LeaveRequest.State.WAITING)
    return waiting.select_related("nurse", "kind")
