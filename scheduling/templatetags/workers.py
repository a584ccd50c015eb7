from typing import Any

from django import template

from scheduling.models.operations import Heartbeat
from scheduling.services.operations import heartbeats

register = template.Library()


@register.inclusion_tag("rosters/runs/worker_notice.html")
def worker_notice() -> dict[str, Any]:
    """Says so when a run would have to wait for a worker to be there."""
    kinds = set(heartbeats.workers().values_list("kind", flat=True))
    return {"is_missing": not kinds, "is_starting": kinds == {Heartbeat.Kind.STARTING}}
