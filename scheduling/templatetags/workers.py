from typing import Any

from django import template

from scheduling.models.operations import Pulse
from scheduling.services import pulses

register = template.Library()


@register.inclusion_tag("runs/worker_notice.html")
def worker_notice() -> dict[str, Any]:
    """Says so when a run would have to wait for a worker to be there."""
    kinds = set(pulses.workers().values_list("kind", flat=True))
    return {"is_missing": not kinds, "is_starting": kinds == {Pulse.Kind.STARTING}}
