"""Counters: the sums that Cover, Total and Groups rules bound, and the price of their bounds."""

from typing import Final

import numpy as np

from solvers.annealing.incremental import ConstraintBuilder, IncrementalEvaluation, stage, tiers
from solvers.annealing.jit import Indices, Integers, Records, kernel
from solvers.rules import Bound

BOUND: Final = np.dtype([(name, "i8") for name in ("sign", "limit", "hard", "shortfall", "score")])
_ENDLESS: Final = 2**62


class CounterBuilder:
    """Numbers the counters. Those with the same bounds share their rows of the table of bounds."""

    def __init__(self, constraints: ConstraintBuilder) -> None:
        self.constraints = constraints
        self._rows: list[tuple[int, ...]] = []
        self._known: dict[tuple[Bound, ...], tuple[tuple[int, int], tuple[int, int]]] = {}

    def add(
        self, nurse: int, days: tuple[int, int], bounds: tuple[Bound, ...], base: int, step: float
    ) -> int:
        if bounds not in self._known:
            first = len(self._rows)
            self._rows += [
                (1 if b.side == "most" else -1, b.limit, *tiers(b.price)) for b in bounds
            ]
            least = max((b.limit for b in bounds if b.side == "least"), default=-_ENDLESS)
            most = min((b.limit for b in bounds if b.side == "most"), default=_ENDLESS)
            self._known[bounds] = (least, most), (first, len(self._rows))
        free, stretch = self._known[bounds]
        return self.constraints.add(nurse, days, value=base, step=step, free=free, bounds=stretch)

    def bounds(self) -> Records:
        return np.array(self._rows, dtype=BOUND)


def grouped(keys: Integers, count: int) -> tuple[Indices, Integers]:
    """For a compressed sparse index: where each key's items start when sorted, and that order."""
    starts = np.zeros(count + 1, dtype=np.uint32)
    starts[1:] = np.bincount(keys, minlength=count).cumsum()
    return starts, np.argsort(keys, kind="stable")


@kernel
def add_to(evaluation: IncrementalEvaluation, index: int, amount: int) -> None:
    constraint = evaluation.constraints[index]
    constraint.change += amount
    if not constraint.open:
        constraint.open = True
        evaluation.opened[evaluation.totals[0].opened] = index
        evaluation.totals[0].opened += 1


@kernel
def price_counters(
    bounds: Records, evaluation: IncrementalEvaluation, unchanged_too: bool
) -> float:
    """Stage every counter that the move touched, and return their change in energy."""
    delta = 0.0
    for place in range(evaluation.totals[0].opened):
        index = evaluation.opened[place]
        constraint = evaluation.constraints[index]
        value = constraint.value + constraint.change
        constraint.change, constraint.open = 0, False
        if value == constraint.value and not unchanged_too:
            continue
        hard = shortfall = score = 0
        severity = 0.0
        if not constraint.least <= value <= constraint.most:
            for row in range(constraint.first_bound, constraint.end_bound):
                bound = bounds[row]
                missed = max(bound.sign * (value - bound.limit), 0)
                hard += missed * bound.hard
                shortfall += missed * bound.shortfall
                score += missed * bound.score
            if hard:
                # A miss of one minute is as illegal as a miss of one shift.
                severity = 0.3 + 0.7 * hard / constraint.step
        delta += stage(evaluation, index, value, severity, hard, shortfall, score)
    evaluation.totals[0].opened = 0
    return delta
