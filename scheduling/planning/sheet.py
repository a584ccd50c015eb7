"""A stored roster as arrays over a plan."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

import solvers
from scheduling.models import Roster
from scheduling.planning.plan import Plan


@dataclass(frozen=True, eq=False)
class Sheet:
    choices: solvers.Roster  # [nurse, day]
    pinned: NDArray[np.bool_]


def blank_sheet(plan: Plan) -> Sheet:
    choices = np.where(plan.is_away, plan.layout.away, solvers.OFF).astype(np.int64)
    return Sheet(choices, np.zeros(choices.shape, dtype=np.bool_))


def read_sheet(plan: Plan, roster: Roster) -> Sheet:
    """A shift on a day that has since become leave stays, so that it shows as a clash."""
    sheet, rows, choices = blank_sheet(plan), plan.layout.rows, plan.layout.choices
    days = {when: day for day, when in enumerate(plan.dates)}
    cells = roster.assignments.values_list("nurse_id", "day", "shift_type_id", "pinned")
    for nurse_id, when, shift_id, pinned in cells:
        if nurse_id in rows and when in days:
            if shift_id is not None:
                sheet.choices[rows[nurse_id], days[when]] = choices[shift_id]
            if pinned:
                sheet.pinned[rows[nurse_id], days[when]] = True
    return sheet
