"""A stored roster as one choice for each nurse and day."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

import solvers
from scheduling.models import Roster
from scheduling.planning.problem.inputs import PeriodInputs


@dataclass(frozen=True, eq=False)
class AssignmentMatrix:
    choices: solvers.Roster  # [nurse, day]
    pinned: NDArray[np.bool_]


def empty_matrix(inputs: PeriodInputs) -> AssignmentMatrix:
    choices = np.where(inputs.is_away, inputs.layout.away, solvers.OFF).astype(np.int64)
    return AssignmentMatrix(choices, np.zeros(choices.shape, dtype=np.bool_))


def read_matrix(inputs: PeriodInputs, roster: Roster) -> AssignmentMatrix:
    """A shift on a day that has since become leave stays, so that it shows as a clash."""
    matrix, rows, choices = empty_matrix(inputs), inputs.layout.rows, inputs.layout.choices
    days = {when: day for day, when in enumerate(inputs.dates)}
    cells = roster.assignments.values_list("nurse_id", "day", "shift_type_id", "pinned")
    for nurse_id, when, shift_id, pinned in cells:
        if nurse_id in rows and when in days:
            if shift_id is not None:
                matrix.choices[rows[nurse_id], days[when]] = choices[shift_id]
            if pinned:
                matrix.pinned[rows[nurse_id], days[when]] = True
    return matrix
