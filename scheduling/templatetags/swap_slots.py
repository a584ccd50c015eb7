"""What other pages say about swaps and open shifts."""

from typing import Any

from django import template

from scheduling.models import Roster, Ward
from scheduling.models.swaps import Swap
from scheduling.planning.review.judging import Review, review_of
from scheduling.planning.swaps.offers import places_left, shortages
from scheduling.planning.swaps.swappable import SwappableRoster, has_staff
from scheduling.planning.swaps.undoing import swaps_undone

register = template.Library()


@register.simple_tag
def swaps_to_approve(ward: Ward) -> int:
    return Swap.objects.filter(period__ward=ward).for_head_nurse().count()


@register.simple_tag
def gaps_to_offer(version: Roster) -> dict[str, Any]:
    period = version.period
    if not version.is_current or period.last_day < period.ward.today() or not has_staff(period):
        return {}
    swappable = SwappableRoster(version, review_of(version))
    return {
        "gaps": [s for s in shortages(swappable) if s.is_gap],
        "offered": len(places_left(swappable)),
    }


@register.simple_tag
def swaps_not_in(draft: Roster, review: Review) -> int:
    return len(swaps_undone(draft, review))
