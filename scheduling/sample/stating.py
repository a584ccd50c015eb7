"""Short ways to state a sample ward's cover and rules."""

from collections.abc import Sequence
from typing import Any

from scheduling.models import CoverLevel, CoverNeed, Ward
from scheduling.models.cover import PUBLIC_HOLIDAY
from scheduling.services.wards import cover, rules, ward_templates

Numbers = tuple[int, int]  # minimum and preferred


def need(ward: Ward, weekday: Numbers, weekend: Numbers, shift: str = "", **fields: Any) -> None:
    """Public holidays are staffed like weekends."""
    line = CoverNeed(ward=ward, **fields)
    line.shift_type = ward.shift_types.get(code=shift) if shift else None
    numbers = (weekday if day < 5 else weekend for day in range(PUBLIC_HOLIDAY + 1))
    levels = [CoverLevel(weekday=d, minimum=n[0], preferred=n[1]) for d, n in enumerate(numbers)]
    cover.save_need(need=line, grades=[], weekly=levels)


def rule(
    ward: Ward, line: ward_templates.RuleLine, *, who: Sequence[str] = (), but: Sequence[str] = ()
) -> None:
    stated = ward_templates.rule_from(ward, line)
    stated.tokens, stated.excepted = list(who), [[token, None, None] for token in but]
    rules.save_rule(rule=stated)
