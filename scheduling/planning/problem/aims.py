"""Weighs the score by a ward's order of aims."""

from collections.abc import Callable
from dataclasses import replace

from scheduling.planning.problem import penalties
from solvers import Pattern, Price, Rule, Stability


def factors(aims: tuple[str, ...]) -> Callable[[str], int]:
    """By aim. Any other name stands for hours."""
    if not aims:
        return lambda _aim: 1
    places = dict(zip(aims, penalties.BY_PLACE, strict=True))
    return lambda aim: (
        places[aim] * penalties.AS_A_RULE[aim] if aim in places else penalties.HOURS_AMONG_AIMS
    )


def weighed(rule: Rule, factor: int) -> Rule:
    def times(price: Price) -> Price:
        return price if isinstance(price, str) else price * factor

    if factor == 1:
        return rule
    if isinstance(rule, Pattern | Stability):
        return replace(rule, price=times(rule.price))
    return replace(rule, bounds=tuple(replace(b, price=times(b.price)) for b in rule.bounds))
