"""The roster's cells as literals. A cell with one allowed shift is a constant, not a variable."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from solvers.exact.formula import FALSE, TRUE, Formula
from solvers.problem import Problem, Roster


class Cell(NamedTuple):
    """Exactly one of `literals` holds, and she takes the shift at the same place in `shifts`."""

    shifts: tuple[int, ...]
    literals: tuple[int, ...]


class Grid:
    """Day `d` is column `lead + d`: the fixed days on both sides are cells too."""

    def __init__(
        self, formula: Formula, problem: Problem, hint: Roster | None, poll: Callable[[], None]
    ) -> None:
        self.formula, self.problem, self.poll = formula, problem, poll
        self.lead: int = problem.before.shape[1]
        self.width = self.lead + problem.days + problem.after.shape[1]
        self._constants = [Cell((shift,), (TRUE,)) for shift in range(problem.choices)]
        self._open: list[tuple[int, int, int, int]] = []  # nurse, day, shift, literal
        self._members: dict[tuple[int, int, frozenset[int]], int] = {}
        self._rows: dict[tuple[int, frozenset[int]], list[int]] = {}
        self._first_allowed = problem.allowed.argmax(axis=2)
        known = np.hstack([problem.before, self._first_allowed, problem.after])
        self._cells: list[list[Cell]] = [
            [self._constants[s] for s in row] for row in known.tolist()
        ]
        options = problem.allowed.sum(axis=2)
        formula.impossible |= bool((options == 0).any())
        fixed_costs = problem.cost[problem.allowed & (options == 1)[:, :, None]]
        formula.score.add_constant(int(fixed_costs.sum()))
        hinted = self._first_allowed if hint is None else hint
        for nurse, day in np.argwhere(options > 1).tolist():
            poll()
            self._open_cell(nurse, day, int(hinted[nurse, day]))
        self._choices = np.array(self._open, dtype=np.int64).reshape(-1, 4).T

    def _open_cell(self, nurse: int, day: int, hinted: int) -> None:
        shifts = tuple(np.flatnonzero(self.problem.allowed[nurse, day]).tolist())
        hinted = hinted if hinted in shifts else shifts[0]
        if len(shifts) == 2:
            second = self.formula.variable(hinted == shifts[1])
            literals: tuple[int, ...] = (~second, second)
        else:
            literals = tuple(self.formula.variable(hinted == shift) for shift in shifts)
            self.formula.exactly_one(literals)
        self._cells[nurse][self.lead + day] = Cell(shifts, literals)
        self._open += [(nurse, day, *pair) for pair in zip(shifts[1:], literals[1:], strict=True)]
        costs = self.problem.cost[nurse, day].tolist()
        self.formula.score.add_one_of(literals, [costs[shift] for shift in shifts])

    def cell(self, nurse: int, day: int) -> Cell:
        return self._cells[nurse][self.lead + day]

    def takes(self, nurse: int, day: int, shifts: frozenset[int]) -> int:
        """A literal for her taking any of `shifts` on that day."""
        cell = self._cells[nurse][self.lead + day]
        if len(cell.shifts) == 1:
            return TRUE if cell.shifts[0] in shifts else FALSE
        inside = shifts.intersection(cell.shifts)
        if not inside or len(inside) == len(cell.shifts):
            return TRUE if inside else FALSE
        outside = frozenset(cell.shifts) - inside
        # A set and its complement share one variable.
        if (len(outside), min(outside)) < (len(inside), min(inside)):
            return ~self._member(nurse, day, outside)
        return self._member(nurse, day, inside)

    def _member(self, nurse: int, day: int, shifts: frozenset[int]) -> int:
        cell = self.cell(nurse, day)
        literals = [cell.literals[cell.shifts.index(shift)] for shift in sorted(shifts)]
        if len(literals) == 1:
            return literals[0]
        key = (nurse, day, shifts)
        if key not in self._members:
            self._members[key] = self.formula.variable(any(map(self.formula.hinted, literals)))
            self.formula.exactly_one([~self._members[key], *literals])
        return self._members[key]

    def row(self, nurse: int, shifts: Iterable[int]) -> list[int]:
        """[column] -> a literal for her taking any of `shifts`."""
        self.poll()
        key = (nurse, frozenset(shifts))
        if key not in self._rows:
            days = range(-self.lead, self.width - self.lead)
            self._rows[key] = [self.takes(nurse, day, key[1]) for day in days]
        return self._rows[key]

    def roster(self, solution: Sequence[int]) -> Roster:
        nurses, days, shifts, variables = self._choices
        taken = np.asarray(solution)[variables] == 1
        roster: Roster = self._first_allowed.astype(np.int64)
        roster[nurses[taken], days[taken]] = shifts[taken]
        return roster
