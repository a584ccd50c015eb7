"""One chain of annealing: its roster, and a round of cooling from a given temperature."""

import time
from dataclasses import dataclass
from math import exp
from typing import Final

import numpy as np

from solvers.annealing.board import timeline
from solvers.annealing.dice import seeded_dice
from solvers.annealing.model import Model, blank_state
from solvers.annealing.paper import HALVE_ABOVE, Variant
from solvers.annealing.scale import price_scale
from solvers.annealing.walk import new_walker, walk
from solvers.annealing.weights import GROWTH
from solvers.problem import Roster
from solvers.search import Search

_FIRST_WEIGHT: Final = 2.0  # in dear prices
_MOST_GAP_WEIGHT: Final = 20.0  # in dearest prices
_EASING: Final = 12.0  # a round that stayed sound would divide the weights by e to this power
_MOST_EASING: Final = 0.02  # in one sweep
_SWEEP: Final = 4  # trials per free cell
_FEWEST_SWEEPS: Final = 400

_CALL_SECONDS: Final = 0.025  # between looks at the clock
_OFFER_SHARE: Final = 0.03  # of the time, for `evaluate` to judge what is found


@dataclass(frozen=True, kw_only=True)
class Round:
    """One cooling, from `hottest` to `coldest` in score points."""

    hottest: float
    coldest: float
    pressing: float  # the part of it in which any shortfall is unsound, even the least yet found
    eases: bool = True  # A round that never lightens a weight stays near its first roster.
    gap_price: float = 0.0  # the least weight of a unit of shortfall, where some cannot be avoided


class Chain:
    def __init__(self, search: Search, model: Model, variant: Variant, number: int) -> None:
        self.search, self.model, self.scale = search, model, price_scale(model)
        self.state = blank_state(model)
        self.walker = new_walker(model, variant, seeded_dice(search.seed, number))
        self.walker.pressure["most_gap_weight"] = _MOST_GAP_WEIGHT * self.scale.dearest
        self.speed = 1e5  # trials a second: a low guess, until it is measured
        self._random = np.random.default_rng(self.walker.dice)
        lead = timeline(search.problem)[0]
        self._period = slice(lead, lead + search.problem.days)
        self._next_offer = 0.0

    @property
    def roster(self) -> Roster:
        return self.state.board.roster[:, self._period].astype(np.int64)

    @property
    def best(self) -> Roster:
        """The best roster met. It may not be legal."""
        return self.walker.best[:, self._period].astype(np.int64)

    @property
    def best_rank(self) -> tuple[int, int, int]:
        """Its units of hard rules missed, its shortfall and its score."""
        hard, shortfall, score = self.walker.best_rank[0].tolist()
        return hard, shortfall, score

    def load(self, roster: Roster | None) -> None:
        """Take up a roster. Cells that it does not give, or that are not allowed, are drawn."""
        cells, wanted = self.model.cells, self.walker.wanted
        drawn = self._random.integers(cells.option_count)
        wanted[:] = np.take_along_axis(cells.options, drawn[..., None], axis=2)[..., 0]
        if roster is not None:
            allowed = np.take_along_axis(self.search.problem.allowed, roster[..., None], axis=2)
            wanted[:, self._period][allowed[..., 0]] = roster[allowed[..., 0]]
        self.walker.pace["rows_to_load"] = len(wanted)
        walk(self.model, self.state, self.walker, 0)
        self._offer()

    def anneal(self, plan: Round, *, trials: float, seconds: float) -> None:
        """Run a round within both budgets."""
        end, done = time.monotonic() + seconds, 0
        self._reheat(plan)
        while not self.search.over():
            now = time.monotonic()
            left = min(trials - done, (end - now) * self.speed)
            if left < 1:
                break
            self._steer(plan, done, left)
            count = int(min(left, self.speed * _CALL_SECONDS, 1000 + (done + left) / 10))
            count = max(count, 1)
            walk(self.model, self.state, self.walker, count)
            done += count
            self.speed += 0.3 * (count / max(time.monotonic() - now, 1e-4) - self.speed)
            if now >= self._next_offer:
                self._offer()
        self._offer()

    def _reheat(self, plan: Round) -> None:
        sites, heat, pressure = self.state.ledger.sites, self.walker.heat, self.walker.pressure
        weight = max(_FIRST_WEIGHT * self.scale.dear, plan.gap_price)
        sites["hard_weight"], sites["shortfall_weight"] = weight, weight / sites["step"]
        heat["temperature"], heat["coldest"] = plan.hottest, plan.coldest
        # A sweep counts as finished, so that the new weights are applied before the first trial.
        heat["trials"], heat["climbs"] = 2**62, 0
        pressure["least_gap_weight"] = plan.gap_price
        if plan.gap_price:
            # Gaps that must exist would chase the hard weights upwards for ever. And heat that
            # melts the score is right for moving them, so it is not halved away.
            pressure["yielding_growth"], heat["halve_above"] = 1, 1
        else:
            pressure["yielding_growth"], heat["halve_above"] = GROWTH**0.5, HALVE_ABOVE

    def _steer(self, plan: Round, done: float, left: float) -> None:
        """Spread the cooling over the trials left, and lean ever more towards sound rosters."""
        heat, pressure, total = self.walker.heat[0], self.walker.pressure[0], done + left
        sweep = min(_SWEEP * len(self.model.cells.free), total / _FEWEST_SWEEPS)
        sweep = max(sweep, len(self.model.sites) / 8, 20)  # Reweighing visits every site.
        self.walker.pace["sweep"] = sweep
        heat["cooling"] = (plan.coldest / heat["temperature"]) ** min(sweep / left, 1)
        rate, progress = min(_EASING * sweep / total, _MOST_EASING), done / total
        pressure["easing"] = exp(-rate) if plan.eases else 1
        pressure["tightening"] = exp(rate * progress**2)
        best = self.search.best
        pressure["tolerated"] = best.shortfall if best and progress >= plan.pressing else 0

    def _offer(self) -> None:
        hard, *rank = self.best_rank
        best, began = self.search.best, time.monotonic()
        if not hard and (best is None or rank < [best.shortfall, best.score]):
            self.search.offer(self.best)
            self._next_offer = began + (time.monotonic() - began) / _OFFER_SHARE
