"""Youssef and Senbel's model: exact cover, no back-to-back shifts, even loads, least penalty."""

from math import ceil, floor

import numpy as np

from benchmarks.papers.case import LETTERS, Case, shift_of, some, whole_points
from solvers import Cover, Pattern, Problem, Rule, Total, at_least, at_most
from solvers.formats.json_node import NOT_NEGATIVE, Node

_LETTERS = {2: "XMN", 3: LETTERS, 4: "XMAEN"}  # by the number of shifts in a day


def model(file: Node) -> Case:
    tables = some(file["penalty"])
    first_day = some(tables[0])[0]
    nurses, days, shifts = len(tables), len(tables[0].items()), len(first_day.items())
    letters = _LETTERS.get(shifts) or first_day.expected("penalties for 2, 3 or 4 shifts")
    penalties = [
        [[0, *(penalty.number() for penalty in day.items(shifts))] for day in table.items(days)]
        for table in tables
    ]
    cost, points = whole_points(np.array(penalties))
    cover = file["cover"]
    if isinstance(cover.value, list):
        needs = cover.integers(NOT_NEGATIVE, shifts)
    else:
        needs = (cover.integer(NOT_NEGATIVE),) * shifts
    previous = file.get("previous_day", ["X"] * nurses).items(nurses)
    problem = Problem(
        allowed=np.ones(cost.shape, dtype=np.bool_),
        cost=cost,
        before=np.array([[shift_of(letter, letters)] for letter in previous]),
        rules=rules(nurses, days, needs, file["delta"].number()),
    )
    return Case(problem, letters, points)


def rules(nurses: int, days: int, needs: tuple[int, ...], delta: float) -> tuple[Rule, ...]:
    """One shift a day needs no rule, and leaves last-then-first as the only back-to-back pair."""
    everyone, last = tuple(range(nurses)), len(needs)
    cover = [
        Cover(
            nurses=everyone,
            days=(day,),
            shifts=(shift,),
            bounds=(at_least(need), at_most(need)),
            source="cover",
        )
        for day in range(days)
        for shift, need in enumerate(needs, 1)
    ]
    # Cover is exact, so the average load is known before any roster is.
    average = sum(needs) * days / nurses
    load = Total(
        nurses=everyone,
        days=tuple(range(days)),
        weights=((0, *[1] * last),),
        bounds=(at_least(ceil(average - delta)), at_most(floor(average + delta))),
        source="load",
    )
    return (*cover, Pattern(nurses=everyone, steps=((last,), (1,)), source="rest"), load)
