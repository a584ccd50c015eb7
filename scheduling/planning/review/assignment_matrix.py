"""A stored roster as one choice for each nurse and day."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

import solvers
from scheduling.models import Roster
from scheduling.planning.problem.inputs import PeriodInputs


@dataclass(frozen=True, eq=False)
class AssignmentMatrix:
    choices: solvers.Roster  # [nurse, day]
    pinned: NDArray[np.bool_]
    # Where `choices` has what is recorded under Worked: the roster's own choice, by (nurse, day).
    planned: dict[tuple[int, int], int] = field(default_factory=dict)


def empty_matrix(inputs: PeriodInputs) -> AssignmentMatrix:
    choices = np.where(inputs.is_away, inputs.layout.away, solvers.OFF).astype(np.int64)
    for cell, choice in inputs.recorded.items():
        choices[cell] = choice
    pinned = np.zeros(choices.shape, dtype=np.bool_)
    return AssignmentMatrix(choices, pinned, dict.fromkeys(inputs.recorded, solvers.OFF))


def read_matrix(inputs: PeriodInputs, roster: Roster) -> AssignmentMatrix:
    """A shift on a day that has since become leave stays, so that it shows as a clash."""
    matrix, rows, choices = empty_matrix(inputs), inputs.layout.rows, inputs.layout.choices
    days = {when: day for day, when in enumerate(inputs.dates)}
    cells = roster.assignments.values_list("nurse_id", "day", "shift_type_id", "pinned")
    for nurse_id, when, shift_id, pinned in cells:
        if nurse_id in rows and when in days:
            cell = rows[nurse_id], days[when]
            if cell in matrix.planned:
                matrix.planned[cell] = choices[shift_id]
            elif shift_id is not None:
                matrix.choices[cell] = choices[shift_id]
            if pinned:
                matrix.pinned[cell] = True
    return matrix


def without_clashes(inputs: PeriodInputs, matrix: AssignmentMatrix) -> AssignmentMatrix:
    """Without the shifts that she is away for, or that a part of a day's leave bars."""
    away = inputs.layout.away
    present = np.where(matrix.choices == away, solvers.OFF, matrix.choices)
    choices = np.where(inputs.is_away, away, present)
    for nurse, day, choice in inputs.barred:
        if choices[nurse, day] == choice:
            choices[nurse, day] = solvers.OFF
    return replace(matrix, choices=choices)
