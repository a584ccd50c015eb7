"""A whole problem as a CP-SAT model."""

import time
from collections.abc import Callable

from solvers.exact import builders
from solvers.exact.formula import Formula
from solvers.exact.grid import Grid
from solvers.problem import Problem, Roster
from solvers.rules import Cover, Groups, Pattern, Run, Stability, Total

POLL_SECONDS = 0.02


class _Stopped(Exception):
    pass


def build(problem: Problem, hint: Roster | None, over: Callable[[], bool]) -> Grid | None:
    """The problem's cells, tied by all its rules; None if `over()` came true first."""
    next_poll = 0.0

    def poll() -> None:
        nonlocal next_poll
        if (now := time.monotonic()) >= next_poll:
            next_poll = now + POLL_SECONDS
            if over():
                raise _Stopped

    try:
        grid = Grid(Formula(), problem, hint, poll)
        for rule in problem.rules:
            match rule:
                case Cover():
                    builders.add_cover(grid, rule)
                case Total():
                    builders.add_total(grid, rule)
                case Run():
                    builders.add_run(grid, rule)
                case Pattern():
                    builders.add_pattern(grid, rule)
                case Groups():
                    builders.add_groups(grid, rule)
                case Stability():
                    builders.add_stability(grid, rule)
    except _Stopped:
        return None
    return grid
