"""Convex, piecewise linear cost functions of a count: "curves" for short.

A curve is [breakpoint, 2]: a whole count and its cost, in rising order of count. A count outside
the first and last breakpoint is forbidden. The last may be repeated, so that curves stack in one
array. Kernels take that array and the index `k` of one curve.
"""

from collections.abc import Sequence

import numpy as np

from solvers.columns.formulation.penalty_weights import PenaltyWeights
from solvers.columns.jit import Floats, leaf
from solvers.rules import Bound

Breakpoints = list[tuple[int, float]]


def breakpoints(
    bounds: Sequence[Bound], least: int, most: int, penalties: PenaltyWeights, unit: int = 1
) -> Breakpoints:
    """The curve of `unit` times a count from `least` to `most`; empty if none is legal."""
    counts = {least, most}
    for bound in bounds:
        counts |= {bound.limit // unit, -(-bound.limit // unit)}
    priced = ((n, penalties.charge(bounds, n * unit)) for n in sorted(counts) if least <= n <= most)
    return [(count, price) for count, price in priced if price < np.inf]


def stack(curves: Sequence[Breakpoints]) -> Floats:
    """[curve, breakpoint, 2]"""
    size = max([2, *map(len, curves)])
    padded = [curve + curve[-1:] * (size - len(curve)) for curve in curves]
    return np.array(padded, dtype=np.float64).reshape(len(curves), size, 2)


@leaf
def slope_before(curves: Floats, k: int, piece: int) -> float:
    rise: float = curves[k, piece, 1] - curves[k, piece - 1, 1]
    run: float = curves[k, piece, 0] - curves[k, piece - 1, 0]
    return rise / run if run > 0 else np.inf


@leaf
def price_at(curves: Floats, k: int, count: float) -> float:
    """Curve `k` at `count`, by linear interpolation; infinite outside its domain."""
    if count < curves[k, 0, 0]:
        return np.inf
    for piece in range(curves.shape[1]):
        short: float = curves[k, piece, 0] - count
        if short == 0:
            return float(curves[k, piece, 1])
        if short > 0:
            return float(curves[k, piece, 1] - short * slope_before(curves, k, piece))
    return np.inf


@leaf
def cheapest_counts(curves: Floats, k: int, multiplier: float) -> tuple[float, float]:
    """The least and greatest count that minimise curve(count) - multiplier * count."""
    least = most = curves[k, 0, 0]
    for piece in range(1, curves.shape[1]):
        slope = slope_before(curves, k, piece)
        if slope < multiplier:
            least = curves[k, piece, 0]
        if slope <= multiplier:
            most = curves[k, piece, 0]
    return least, most
