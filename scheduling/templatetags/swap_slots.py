"""What other pages say about swaps and open shifts."""

from typing import Any

from django import template

from scheduling.models import Roster, Ward
from scheduling.models.swaps import Swap
from scheduling.planning.board import Board, has_staff
from scheduling.planning.offers import places_left, shortages
from scheduling.planning.review import Review, review_of
from scheduling.planning.undoing import swaps_undone

register = template.Library()


@register.simple_tag
def swaps_to_approve(ward: Ward) -> int:
    return Swap.objects.filter(period__ward=ward).for_head_nurse().count()


@register.simple_tag
def gaps_to_offer(version: Roster) -> dict[str, Any]:
    period = version.period
    if not version.is_current or period.last_day < period.ward.today() or not has_staff(period):
        return {}
    board = Board(version, review_of(version))
    return {"gaps": [s for s in shortages(board) if s.is_gap], "offered": len(places_left(board))}


@register.simple_tag
def swaps_not_in(draft: Roster, review: Review) -> int:
    return len(swaps_undone(draft, review))
