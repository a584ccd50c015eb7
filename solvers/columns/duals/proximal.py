"""The step that every update of a dual, or of a resource's multiplier, is made of."""

from solvers.columns.formulation.curves import slope_before
from solvers.columns.jit import Floats, leaf


@leaf
def proximal_step(curves: Floats, k: int, multiplier: float, count: float, step: float) -> float:
    """The multiplier update of the augmented Lagrangian method, for a piecewise linear cost.

    Returns `multiplier + step * (count - z)`, where z is the count at which the curve has the
    result as a subgradient. So an infinite `step` gives the curve's slope at `count`.
    """
    moved: float = multiplier + step * (count - curves[k, 0, 0])
    for piece in range(1, curves.shape[1]):
        slope = slope_before(curves, k, piece)
        if moved <= slope:
            break
        moved = multiplier + step * (count - curves[k, piece, 0])
        if moved <= slope:
            return slope
    return moved
