"""An immutable rostering problem: allowed cells, their costs, the fixed days around, and rules."""

from dataclasses import dataclass, field
from typing import Any, Final

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solvers.rules import Rule

OFF: Final = 0

Roster = NDArray[np.int64]
"""[nurse, day] -> shift, with OFF for a day off."""


class InvalidProblem(ValueError):
    """The parts of a problem, or a problem and a roster, do not fit together."""


def _no_days() -> Roster:
    return np.zeros((0, 0), dtype=np.int64)


def _whole(name: str, numbers: ArrayLike) -> NDArray[np.int64]:
    given = np.asarray(numbers)
    if given.dtype.kind == "f" and not (np.isfinite(given) & (given == np.rint(given))).all():
        raise InvalidProblem(f"{name} must hold whole numbers: scale them up and round them")
    return given.astype(np.int64, order="C")


@dataclass(frozen=True, eq=False, kw_only=True)
class Problem:
    """Each nurse takes one shift or none on each day. Use `dataclasses.replace` for a variant.

    allowed: [nurse, day, shift], where shift 0 is the day off. Leave and pins are written here.
    cost:    [nurse, day, shift], in score points.
    before:  [nurse, k], the fixed shifts on days -k to -1.
    after:   [nurse, k], the fixed shifts on the k days after the period.
    """

    allowed: NDArray[np.bool_]
    cost: NDArray[np.int64]
    rules: tuple[Rule, ...] = ()
    before: Roster = field(default_factory=_no_days)
    after: Roster = field(default_factory=_no_days)

    def __post_init__(self) -> None:
        self._freeze("allowed", self.allowed, np.bool_)
        self._freeze("cost", _whole("cost", self.cost), np.int64)
        object.__setattr__(self, "rules", tuple(self.rules))
        if self.allowed.ndim != 3 or 0 in self.allowed.shape:
            raise InvalidProblem("allowed must be [nurse, day, shift], with at least one of each")
        if self.cost.shape != self.allowed.shape:
            raise InvalidProblem(f"cost is {self.cost.shape} but allowed is {self.allowed.shape}")
        for name in ("before", "after"):
            fixed = _whole(name, getattr(self, name))
            if fixed.size == 0:
                fixed = np.zeros((self.nurses, 0), dtype=np.int64)
            if fixed.ndim != 2 or len(fixed) != self.nurses:
                raise InvalidProblem(f"{name} must have one row for each of {self.nurses} nurses")
            self._check_shifts(name, fixed)
            self._freeze(name, fixed, np.int64)

    def _freeze(self, name: str, value: ArrayLike, dtype: type[Any]) -> None:
        array = np.array(value, dtype=dtype, order="C")
        array.flags.writeable = False
        object.__setattr__(self, name, array)

    def _check_shifts(self, name: str, shifts: NDArray[Any]) -> None:
        if shifts.size and not 0 <= shifts.min() <= shifts.max() < self.choices:
            raise InvalidProblem(f"{name} has a shift outside 0 to {self.choices - 1}")

    @property
    def nurses(self) -> int:
        return int(self.allowed.shape[0])

    @property
    def days(self) -> int:
        return int(self.allowed.shape[1])

    @property
    def choices(self) -> int:
        """How many things a cell can hold: every shift and the day off."""
        return int(self.allowed.shape[2])

    def as_roster(self, roster: ArrayLike) -> Roster:
        """A copy of `roster` as an array, checked to fit this problem."""
        array = _whole("the roster", roster)
        if array.shape != (self.nurses, self.days):
            raise InvalidProblem(f"the roster is {array.shape}, not {(self.nurses, self.days)}")
        self._check_shifts("the roster", array)
        return array
