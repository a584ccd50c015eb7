"""Incremental evaluation: the violation of each constraint, and what a move would change.

A constraint is one place where rules can be missed: a nurse's day, a counter, or a day's matching.
Each holds its violation in the three tiers, and its own penalty weights for hard rules and
shortfall, which turn the tiers into the single energy that annealing lowers. A move stages new
entries for the constraints that it touches, and they are committed only if it is accepted.
"""

from typing import Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.annealing.jit import Indices, Record, Records, kernel
from solvers.rules import HARD, SHORTFALL, Price

ANYONE: Final = -1

_MISSED: Final = [
    ("value", "i8"),  # a counter's sum, or a bit set
    ("energy", "f8"),
    ("severity", "f8"),  # about how many cells must change to satisfy the hard rules
    ("hard", "i8"),  # units missed
    ("shortfall", "i8"),
    ("score", "i8"),
]
ENTRY: Final = np.dtype([*_MISSED, ("constraint", "u4")], align=True)
CONSTRAINT: Final = np.dtype(
    [
        ("change", "i8"),  # what the move being evaluated adds to a counter
        ("open", "?"),  # whether that move has touched the counter
        ("scope", "u4"),  # its index in `energy_by_scope`
        ("least", "i8"),  # from `least` to `most` a counter misses no bound
        ("most", "i8"),
        *_MISSED,
        ("hard_weight", "f8"),
        ("shortfall_weight", "f8"),
        ("step", "f8"),  # what one cell typically adds to a counter
        ("first_bound", "u4"),
        ("end_bound", "u4"),
        ("nurse", "i4"),  # whose cells it depends on, or ANYONE, and on which days
        ("first_day", "u4"),
        ("last_day", "u4"),
    ],
    align=True,
)
TOTALS: Final = np.dtype(
    [(name, "i8") for name in ("hard", "shortfall", "score", "staged", "opened")], align=True
)


class IncrementalEvaluation(NamedTuple):
    constraints: Records  # [constraint] of CONSTRAINT
    staged: Records  # [entry] of ENTRY
    opened: Indices  # the counters that the move has touched, waiting to be priced
    energy_by_scope: NDArray[np.float64]  # by nurse, then by day, then for the whole ward
    totals: Records  # [1] of TOTALS


def tiers(price: Price) -> tuple[int, int, int]:
    """What one missed unit adds to (hard, shortfall, score)."""
    return int(price == HARD), int(price == SHORTFALL), price if isinstance(price, int) else 0


class ConstraintBuilder:
    """Numbers the constraints as rules are compiled. The nurses' days come first, row by row."""

    def __init__(self, nurses: int, days: int) -> None:
        self._nurses, self._days = nurses, days
        self._rows: list[tuple[float, ...]] = []

    def add(
        self,
        nurse: int,
        days: tuple[int, int],
        *,
        value: int = 0,
        step: float = 1,
        free: tuple[int, int] = (0, 0),
        bounds: tuple[int, int] = (0, 0),
    ) -> int:
        shared = self._nurses + (days[0] if days[0] == days[1] else self._days)
        scope = shared if nurse == ANYONE else nurse
        self._rows.append((nurse, *days, scope, value, step, *free, *bounds))
        return self._nurses * self._days + len(self._rows) - 1

    def constraints(self) -> Records:
        cells = self._nurses * self._days
        constraints = np.zeros(cells + len(self._rows), dtype=CONSTRAINT)
        nurse, day = np.divmod(np.arange(cells), self._days)
        constraints["nurse"][:cells] = constraints["scope"][:cells] = nurse
        constraints["first_day"][:cells] = constraints["last_day"][:cells] = day
        constraints["step"] = 1
        fields = "nurse first_day last_day scope value step least most first_bound end_bound"
        for name, column in zip(fields.split(), zip(*self._rows, strict=True), strict=False):
            constraints[name][cells:] = column
        return constraints


def new_evaluation(constraints: Records, nurses: int, days: int) -> IncrementalEvaluation:
    return IncrementalEvaluation(
        constraints=constraints.copy(),
        # The first move stages every counter at its base value, and may stage it again changed.
        staged=np.zeros(2 * len(constraints), dtype=ENTRY),
        opened=np.zeros(len(constraints), dtype=np.uint32),
        energy_by_scope=np.zeros(nurses + days + 1),
        totals=np.zeros(1, dtype=TOTALS),
    )


@kernel
def energy_of(missed: Record, constraint: Record) -> float:
    hard: float = missed.severity * constraint.hard_weight
    rest: float = missed.shortfall * constraint.shortfall_weight + missed.score
    return hard + rest


@kernel
def stage(
    evaluation: IncrementalEvaluation,
    index: int,
    value: int,
    severity: float,
    hard: int,
    shortfall: int,
    score: int,
) -> float:
    """Note a constraint's state after the move, and return its change in energy."""
    totals, constraint = evaluation.totals[0], evaluation.constraints[index]
    entry = evaluation.staged[totals.staged]
    totals.staged += 1
    entry.constraint, entry.value, entry.severity = index, value, severity
    entry.hard, entry.shortfall, entry.score = hard, shortfall, score
    entry.energy = energy_of(entry, constraint)
    delta: float = entry.energy - constraint.energy
    return delta


@kernel
def commit(evaluation: IncrementalEvaluation) -> None:
    """Make the staged entries the state of their constraints."""
    totals = evaluation.totals[0]
    for index in range(totals.staged):
        entry = evaluation.staged[index]
        constraint = evaluation.constraints[entry.constraint]
        totals.hard += entry.hard - constraint.hard
        totals.shortfall += entry.shortfall - constraint.shortfall
        totals.score += entry.score - constraint.score
        evaluation.energy_by_scope[constraint.scope] += entry.energy - constraint.energy
        constraint.value = entry.value
        constraint.energy = entry.energy
        constraint.severity = entry.severity
        constraint.hard = entry.hard
        constraint.shortfall = entry.shortfall
        constraint.score = entry.score
