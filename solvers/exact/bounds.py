"""All the bounds on one sum as a single linear constraint.

Hard bounds restrict the sum's domain. The priced ones make a convex, piecewise linear cost over
what is left. The sum is held to the cheapest interval, plus a slack variable for each piece to
either side. By convexity the pieces fill in order, with no constraint to say so.
"""

from collections.abc import Sequence
from itertools import pairwise
from math import gcd

from solvers.exact.formula import Formula, Sum
from solvers.rules import HARD, SHORTFALL, Bound


def add_bounds(formula: Formula, total: Sum, bounds: Sequence[Bound]) -> None:
    # Counting in steps, such as whole shifts in place of minutes, tightens the relaxation.
    step = gcd(*total.terms.values()) or 1
    terms = {variable: weight // step for variable, weight in total.terms.items() if weight}

    def steps_within(value: int) -> int:
        return (value - total.constant) // step

    def steps_to_reach(value: int) -> int:
        return -((total.constant - value) // step)

    hard = [bound for bound in bounds if bound.price == HARD]
    priced = [bound for bound in bounds if bound.price not in (HARD, 0)]
    low = steps_to_reach(max([total.least] + [b.limit for b in hard if b.side == "least"]))
    high = steps_within(min([total.most] + [b.limit for b in hard if b.side == "most"]))
    if low > high:
        formula.impossible = True
        return
    breakpoints = {near(b.limit) for b in priced for near in (steps_within, steps_to_reach)}
    points = sorted({low, high} | {point for point in breakpoints if low < point < high})
    costs = {point: _cost(priced, total.constant + point * step) for point in points}
    cheapest = min(costs.values())
    free = [point for point in points if costs[point] == cheapest]
    formula.shortfall.add_constant(cheapest[0])
    formula.score.add_constant(cheapest[1])
    if (free[0], free[-1]) == (steps_to_reach(total.least), steps_within(total.most)):
        return
    hinted = steps_within(formula.hinted_value(total))
    below = [point for point in reversed(points) if point <= free[0]]
    above = [point for point in points if point >= free[-1]]
    for direction, outwards in ((-1, below), (1, above)):
        for near, far in pairwise(outwards):
            width = abs(far - near)
            piece = formula.variable(min(max((hinted - near) * direction, 0), width), width)
            terms[piece] = -direction
            formula.shortfall.add(piece, (costs[far][0] - costs[near][0]) // width, width)
            formula.score.add(piece, (costs[far][1] - costs[near][1]) // width, width)
    formula.linear(terms, free[0], free[-1])


def _cost(bounds: Sequence[Bound], value: int) -> tuple[int, int]:
    """The shortfall and the score that `bounds` charge for `value`."""
    missed = [(bound.missed_by(value), bound.price) for bound in bounds]
    return (
        sum(units for units, price in missed if price == SHORTFALL),
        sum(units * price for units, price in missed if not isinstance(price, str)),
    )
