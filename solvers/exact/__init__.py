"""The `exact` method: the whole problem as one OR-Tools CP-SAT model.

`model` and `builders` write the model, `engine` runs CP-SAT, and `tiers` orders the objectives. All
use of OR-Tools belongs here, and no heuristic does. Cells with one allowed shift become constants,
so another method can solve a neighbourhood by restricting `allowed` and calling `solve(...,
method="exact", start=roster)`.
"""

from solvers.exact.tiers import run

__all__ = ["run"]
