"""The `exact` method: the whole problem as one OR-Tools CP-SAT model.

Cells with one allowed shift become constants, so another method can solve a neighbourhood by
narrowing `allowed` and calling `solve(..., method="exact", start=roster)`.
"""

from solvers.exact.tiers import run

__all__ = ["run"]
