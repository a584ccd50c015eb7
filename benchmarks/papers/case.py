"""One instance of a paper's model, and the way back from score points to the paper's own value."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from solvers import Problem, Roster
from solvers.formats import LabelledProblem
from solvers.formats.json_node import Node
from solvers.formats.labelled import numbered

LETTERS = "XMEN"  # [shift], with X for the day off


@dataclass(frozen=True, eq=False)
class Best:
    value: float
    proven: bool
    roster: Roster | None


@dataclass(frozen=True, eq=False)
class Case:
    problem: Problem
    letters: str = LETTERS
    points: int = 1  # score points per unit of the paper's value; negative where it maximises
    zero: int = 0  # the score at which the paper's value is 0
    best: Best | None = None

    @property
    def labelled(self) -> LabelledProblem:
        nurses = numbered(self.problem.nurses, 1)
        return LabelledProblem(self.problem, nurses, tuple(self.letters[1:]))

    def value(self, score: int) -> float:
        return (score - self.zero) / self.points

    def gap(self, score: int) -> float | None:
        """How much worse than the best known value, as a share of it."""
        if self.best is None or self.best.value == 0:
            return None
        worse_by = score - self.zero - round(self.best.value * self.points)
        return worse_by / abs(self.best.value * self.points)

    def with_best(self, file: Node) -> "Case":
        if "best" not in file:
            return self
        best, roster = file["best"], None
        if "roster" in best:
            roster = np.array([self._row(row) for row in best["roster"].items(self.problem.nurses)])
        proven = best.get("proven", False).flag()
        return replace(self, best=Best(best["value"].number(), proven, roster))

    def _row(self, row: Node) -> list[int]:
        if len(row.text()) != self.problem.days or set(row.text()) - set(self.letters):
            row.expected(f"{self.problem.days} letters from {self.letters}")
        return [self.letters.index(letter) for letter in row.text()]


def shift_of(letter: Node, letters: str = LETTERS) -> int:
    return letters.index(letter.choice(tuple(letters)))


def some(node: Node) -> list[Node]:
    return node.items() or node.expected("a list with something in it")


def whole_points(values: NDArray[np.float64]) -> tuple[NDArray[np.int64], int]:
    """`values` times the least power of ten that makes them whole, up to four decimal places."""
    for scale in (1, 10, 100, 1000, 10_000):
        scaled = np.rint(values * scale)
        if np.allclose(scaled, values * scale, rtol=0, atol=1e-6):
            break
    return scaled.astype(np.int64), scale
