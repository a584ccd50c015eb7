"""The convex price of a count, as the corners of a piecewise linear curve.

A curve is [corner, 2]: a whole count and its price, in rising order of count. A count outside the
first and last corner is forbidden. The last corner may be repeated, so that curves stack.
"""

from collections.abc import Sequence

import numpy as np

from solvers.columns.jit import Floats, leaf
from solvers.columns.tariff import Tariff
from solvers.rules import Bound

Corners = list[tuple[int, float]]


def corners(
    bounds: Sequence[Bound], least: int, most: int, tariff: Tariff, unit: int = 1
) -> Corners:
    """The curve of `unit` times a count from `least` to `most`; empty if none is legal."""
    counts = {least, most}
    for bound in bounds:
        counts |= {bound.limit // unit, -(-bound.limit // unit)}
    priced = ((n, tariff.charge(bounds, n * unit)) for n in sorted(counts) if least <= n <= most)
    return [(count, price) for count, price in priced if price < np.inf]


def stack(curves: Sequence[Corners]) -> Floats:
    """[curve, corner, 2]"""
    size = max([2, *map(len, curves)])
    padded = [curve + curve[-1:] * (size - len(curve)) for curve in curves]
    return np.array(padded, dtype=np.float64).reshape(len(curves), size, 2)


@leaf
def slope_before(curves: Floats, k: int, corner: int) -> float:
    rise: float = curves[k, corner, 1] - curves[k, corner - 1, 1]
    run: float = curves[k, corner, 0] - curves[k, corner - 1, 0]
    return rise / run if run > 0 else np.inf


@leaf
def price_at(curves: Floats, k: int, count: float) -> float:
    if count < curves[k, 0, 0]:
        return np.inf
    for corner in range(curves.shape[1]):
        short: float = curves[k, corner, 0] - count
        if short == 0:
            return float(curves[k, corner, 1])
        if short > 0:
            return float(curves[k, corner, 1] - short * slope_before(curves, k, corner))
    return np.inf


@leaf
def cheapest_counts(curves: Floats, k: int, rate: float) -> tuple[float, float]:
    """The range of counts at which the price, less `rate` for each unit, is lowest."""
    least = most = curves[k, 0, 0]
    for corner in range(1, curves.shape[1]):
        slope = slope_before(curves, k, corner)
        if slope < rate:
            least = curves[k, corner, 0]
        if slope <= rate:
            most = curves[k, corner, 0]
    return least, most


@leaf
def next_rate(curves: Floats, k: int, rate: float, count: float, step: float) -> float:
    """Move a Lagrange multiplier towards the curve's slope at `count`: one proximal step."""
    moved: float = rate + step * (count - curves[k, 0, 0])
    for corner in range(1, curves.shape[1]):
        slope = slope_before(curves, k, corner)
        if moved <= slope:
            break
        moved = rate + step * (count - curves[k, corner, 0])
        if moved <= slope:
            return slope
    return moved
