"""One number for the three tiers, which is what a linear programme can minimise."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from solvers.problem import Problem
from solvers.rules import HARD, SHORTFALL, Bound, Cover, Pattern, Price, Rule, Stability, Total

HARD_IN_SHORTFALLS = 20


@dataclass(frozen=True)
class Tariff:
    """Points for a unit of each tier.

    The weights only steer the search. Rosters are kept in the strict order by `Search.offer`,
    and a bound on the weighted sum is a valid bound on the score whatever they are.
    """

    shortfall: float
    typical: float  # the geometric mean of the problem's prices, which sets the size of steps
    missed_cover: float  # a hard Cover's price, so that a master with few columns is solvable
    hard: float = math.inf

    def points(self, price: Price) -> float:
        return self.hard if price == HARD else self.shortfall if price == SHORTFALL else price

    def charge(self, bounds: Iterable[Bound], value: int) -> float:
        return sum(self.points(b.price) * units for b in bounds if (units := b.missed_by(value)))

    def elastic(self) -> "Tariff":
        return replace(self, hard=self.missed_cover)


def tariff_for(problem: Problem) -> Tariff:
    """A shortfall outweighs the dearest change of a cell, made on every day by two nurses."""
    cheapest = problem.cost.min(axis=2, where=problem.allowed, initial=2**62, keepdims=True)
    wishes = (problem.cost - cheapest)[problem.allowed]
    prices = np.append(wishes[wishes > 0], list(_cell_prices(problem)))
    if len(prices) == 0:
        prices = np.ones(1)
    shortfall = 2.0 * max(problem.days, 14) * float(prices.max())
    heaviest = max((_heaviest(r) for r in problem.rules if SHORTFALL in _prices(r)), default=1)
    typical = float(np.exp(np.log(prices).mean()))
    return Tariff(shortfall, typical, missed_cover=shortfall * heaviest * HARD_IN_SHORTFALLS)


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
