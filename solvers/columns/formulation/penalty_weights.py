"""Penalty weights: the three tiers as one weighted sum, which a linear programme can minimise."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from solvers.problem import Problem
from solvers.rules import HARD, SHORTFALL, Bound, Cover, Pattern, Price, Rule, Stability, Total

HARD_IN_SHORTFALLS = 20


@dataclass(frozen=True)
class PenaltyWeights:
    """The penalty points for a unit of each tier. A point of score is one penalty point.

    The weights only steer the search. `Search.offer` keeps rosters in the strict order of the
    tiers, and a bound on the weighted sum gives a valid bound on the score whatever they are.
    """

    shortfall: float
    typical: float  # the geometric mean of the problem's prices, which sets the size of steps
    missed_cover: float  # for a hard Cover: finite, so the restricted master is always feasible
    hard: float = math.inf

    def points(self, price: Price) -> float:
        return self.hard if price == HARD else self.shortfall if price == SHORTFALL else price

    def charge(self, bounds: Iterable[Bound], value: int) -> float:
        return sum(self.points(b.price) * units for b in bounds if (units := b.missed_by(value)))

    def elastic(self) -> "PenaltyWeights":
        """These weights with a finite penalty for a hard bound, as for an elastic constraint."""
        return replace(self, hard=self.missed_cover)


def penalty_weights(problem: Problem) -> PenaltyWeights:
    """A unit of shortfall outweighs the costliest change of a cell, made daily by two nurses."""
    cheapest = problem.cost.min(axis=2, where=problem.allowed, initial=2**62, keepdims=True)
    wishes = (problem.cost - cheapest)[problem.allowed]
    prices = np.append(wishes[wishes > 0], list(_cell_prices(problem)))
    if len(prices) == 0:
        prices = np.ones(1)
    shortfall = 2.0 * max(problem.days, 14) * float(prices.max())
    heaviest = max((_heaviest(r) for r in problem.rules if SHORTFALL in _prices(r)), default=1)
    typical = float(np.exp(np.log(prices).mean()))
    return PenaltyWeights(
        shortfall, typical, missed_cover=shortfall * heaviest * HARD_IN_SHORTFALLS
    )


def _cell_prices(problem: Problem) -> Iterator[int]:
    """For each priced rule, about the most that changing one cell can add."""
    for rule in problem.rules:
        if points := sum(price for price in _prices(rule) if not isinstance(price, str)):
            yield points * _heaviest(rule)


def _prices(rule: Rule) -> list[Price]:
    if isinstance(rule, Pattern | Stability):
        return [rule.price]
    return [bound.price for bound in rule.bounds]


def _heaviest(rule: Rule) -> int:
    weights = rule.weights if isinstance(rule, Cover | Total) else None
    return int(np.abs(weights).max(initial=1)) if weights else 1
