"""A stored roster as one choice for each nurse and day."""

import json
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cache
from typing import NamedTuple

import numpy as np
from django.db.models import TextField
from django.db.models.functions import Cast
from numpy.typing import NDArray

import solvers
from scheduling.models import DayPlan, Roster
from scheduling.models.plans import PlanId
from scheduling.planning.problem.inputs import OneOffs, PeriodInputs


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


class StoredCells(NamedTuple):
    """By nurse id and date."""

    plans: dict[tuple[int, date], PlanId]
    pins: set[tuple[int, date]]
    one_offs: OneOffs


def stored_cells(roster: Roster) -> StoredCells:
    plans: dict[tuple[int, date], PlanId] = {}
    pins, one_offs, seconds = set(), [], []
    # As text, since most have none and a large ward has many rows.
    fields = "nurse", "day", "shift_type", "pinned", "role", "slot", Cast("one_off", TextField())
    for nurse_id, when, shift, pinned, role, slot, own in roster.assignments.values_list(*fields):
        if pinned:
            pins.add((nurse_id, when))
        if own:
            one_offs.append((nurse_id, when, shift, tuple(json.loads(own))))
        if slot:
            seconds.append(((nurse_id, when), shift))
        elif shift:
            plans[nurse_id, when] = DayPlan(shift, role).id if role else shift
    for cell, shift in seconds:
        plans[cell] = DayPlan.of(plans[cell])._replace(second_id=shift).id
    return StoredCells(plans, pins, frozenset(one_offs))


def read_matrix(inputs: PeriodInputs, cells: StoredCells) -> AssignmentMatrix:
    """A shift on a day that has since become leave stays, so that it shows as a clash."""
    matrix, rows, nearest = empty_matrix(inputs), inputs.layout.rows, cache(inputs.layout.nearest)
    days = {when: day for day, when in enumerate(inputs.dates)}
    for (nurse_id, when), plan_id in cells.plans.items():
        if nurse_id in rows and when in days:
            cell = rows[nurse_id], days[when]
            (matrix.planned if cell in matrix.planned else matrix.choices)[cell] = nearest(plan_id)
    for nurse_id, when in cells.pins:
        if nurse_id in rows and when in days:
            matrix.pinned[rows[nurse_id], days[when]] = True
    return matrix


def without_clashes(inputs: PeriodInputs, matrix: AssignmentMatrix) -> AssignmentMatrix:
    """Without the shifts that she is away for, or that a part of a day's leave bars."""
    away = inputs.layout.away
    present = np.where(matrix.choices == away, solvers.OFF, matrix.choices)
    choices = np.where(inputs.is_away, away, present)
    for nurse, day, choice in inputs.barred:
        if choices[nurse, day] == choice:  # Of two duties, the one that leave does not meet stays.
            each = map(inputs.layout.choices.get, inputs.plans.by_choice[choice].shift_ids)
            choices[nurse, day] = next((c for c in each if (nurse, day, c) not in inputs.barred), 0)
    return replace(matrix, choices=choices)
