"""What `solve` reports while it runs and when it ends."""

from dataclasses import dataclass
from enum import StrEnum

from solvers.problem import Roster


class Status(StrEnum):
    OPTIMAL = "optimal"  # proved best
    FEASIBLE = "feasible"  # legal, not proved best
    INFEASIBLE = "infeasible"  # proved impossible
    UNKNOWN = "unknown"  # nothing found in time


@dataclass(frozen=True, eq=False)
class Progress:
    """A legal roster that is better than every one reported before it."""

    roster: Roster
    shortfall: int
    score: int
    bound: int | None
    seconds: float


@dataclass(frozen=True, eq=False)
class Result:
    """`roster`, `shortfall` and `score` are None unless a legal roster was found.

    `bound` is proven: no legal roster with this shortfall or less scores below it.
    """

    roster: Roster | None
    status: Status
    shortfall: int | None
    score: int | None
    bound: int | None
    seconds: float
