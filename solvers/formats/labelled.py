"""A problem with the names that its file gave to nurses and shifts."""

from dataclasses import dataclass

from solvers.problem import Problem


@dataclass(frozen=True, eq=False)
class LabelledProblem:
    """`shifts` names shift 1 onwards: the day off has no label."""

    problem: Problem
    nurses: tuple[str, ...]
    shifts: tuple[str, ...]


def numbered(count: int, first: int) -> tuple[str, ...]:
    """Labels for things that have none: their numbers."""
    return tuple(map(str, range(first, first + count)))
