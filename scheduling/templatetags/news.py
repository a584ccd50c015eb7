"""What awaits a person, for the parts that other pages include."""

from django import template
from django.db.models import Count, Q, QuerySet

from scheduling.models import Period, User, Ward
from scheduling.models.leave import LeaveRequest
from scheduling.models.messages import Message, Topic
from scheduling.services.messages import announcing

register = template.Library()


@register.simple_tag
def unread_count(user: User) -> int:
    return user.inbox.filter(read_at=None).count()


@register.simple_tag
def unread_changes(user: User) -> list[Message]:
    return list(user.inbox.filter(read_at=None, topic=Topic.CHANGE).order_by("pk"))


@register.simple_tag
def not_seen(period: Period) -> dict[str, list[announcing.Unseen]]:
    everyone = announcing.unseen(period) if period.last_day >= period.ward.today() else []
    return {
        "change": [unseen for unseen in everyone if unseen.is_change],
        "roster": [unseen for unseen in everyone if not unseen.is_change],
    }


@register.simple_tag
def changes_not_seen(ward: Ward) -> list[tuple[Period, int]]:
    """With how many nurses have one."""
    unseen = Q(rosters__version__gt=1, rosters__notices__seen_at=None)
    periods = ward.periods.filter(last_day__gte=ward.today()).defer("closed_wishes")
    counted = periods.annotate(
        nurses=Count("rosters__notices__nurse", filter=unseen, distinct=True)
    )
    return [(period, period.nurses) for period in counted.order_by("first_day") if period.nurses]


@register.simple_tag
def waiting_leave(ward: Ward, during: Period | None = None) -> QuerySet[LeaveRequest]:
    waiting = ward.leave_requests.filter(state=LeaveRequest.State.WAITING)
    if during:
        waiting = waiting.filter(first_day__lte=during.last_day, last_day__gte=during.first_day)
    return waiting.select_related("nurse", "kind")
