"""One chain of annealing: its roster, and a round of cooling from a given temperature."""

import time
from math import exp
from typing import Final

import numpy as np

from solvers.annealing.board import timeline
from solvers.annealing.dice import seeded_dice
from solvers.annealing.model import Model, blank_state
from solvers.annealing.paper import DEAR_WEIGHT, START_TEMPERATURE, Variant
from solvers.annealing.scale import price_scale
from solvers.annealing.walk import new_walker, walk
from solvers.problem import Roster
from solvers.search import Search

_COLDEST: Final = 0.15  # of a cheap price, which then passes about once in a thousand trials
_FIRST_WEIGHT: Final = 2.0  # in dear prices
_FLOOR: Final = 5.0  # in temperatures
_CEILING: Final = 10.0  # in dearest prices
_GROWTH: Final = 1.1
_EASING: Final = 12.0  # a round that stayed sound would divide the weights by e to this power
_MOST_EASING: Final = 0.02  # in one sweep
_PRESSING: Final = 0.3  # the part of a round in which any shortfall counts as unsound
_SWEEP: Final = 4  # trials per free cell
_FEWEST_SWEEPS: Final = 400

_CALL_SECONDS: Final = 0.025  # between looks at the clock
_OFFER_SHARE: Final = 0.03  # of the time, for `evaluate` to judge what is found


class Chain:
    def __init__(self, search: Search, model: Model, variant: Variant, number: int) -> None:
        self.search, self.model, self.scale = search, model, price_scale(model)
        self.state = blank_state(model)
        self.walker = new_walker(model, variant, seeded_dice(search.seed, number))
        self.hottest = START_TEMPERATURE / DEAR_WEIGHT * self.scale.dear
        self.coldest = _COLDEST * self.scale.cheap
        self.speed = 1e5  # trials a second: a low guess, until it is measured
        self.walker.heat["coldest"] = self.coldest
        self.walker.pressure["growth"] = _GROWTH
        self.walker.pressure["floor"] = _FLOOR
        self.walker.pressure["ceiling"] = _CEILING * self.scale.dearest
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

    def anneal(self, *, trials: float, seconds: float, temperature: float, explore: bool) -> None:
        """Cool from `temperature` to the coldest within both budgets.

        A round that does not `explore` never lightens a weight, so it stays near its roster.
        """
        end, done = time.monotonic() + seconds, 0
        self._reheat(temperature)
        while not self.search.over():
            now = time.monotonic()
            left = min(trials - done, (end - now) * self.speed)
            if left < 1:
                break
            self._steer(done, left, explore)
            count = int(min(left, self.speed * _CALL_SECONDS, 1000 + (done + left) / 10))
            count = max(count, 1)
            walk(self.model, self.state, self.walker, count)
            done += count
            self.speed += 0.3 * (count / max(time.monotonic() - now, 1e-4) - self.speed)
            if now >= self._next_offer:
                self._offer()
        self._offer()

    def _reheat(self, temperature: float) -> None:
        sites, heat = self.state.ledger.sites, self.walker.heat[0]
        sites["hard_weight"] = _FIRST_WEIGHT * self.scale.dear
        sites["shortfall_weight"] = _FIRST_WEIGHT * self.scale.dear / sites["step"]
        # A sweep counts as finished, so that the new weights are applied before the first trial.
        heat["temperature"], heat["trials"], heat["climbs"] = temperature, 2**62, 0

    def _steer(self, done: float, left: float, explore: bool) -> None:
        """Spread the cooling over the trials left, and lean ever more towards sound rosters."""
        heat, pressure, total = self.walker.heat[0], self.walker.pressure[0], done + left
        sweep = min(_SWEEP * len(self.model.cells.free), total / _FEWEST_SWEEPS)
        sweep = max(sweep, len(self.model.sites) / 8, 20)  # Reweighing visits every site.
        self.walker.pace["sweep"] = sweep
        heat["cooling"] = (self.coldest / heat["temperature"]) ** min(sweep / left, 1)
        rate, progress = min(_EASING * sweep / total, _MOST_EASING), done / total
        pressure["easing"] = exp(-rate) if explore else 1
        pressure["tightening"] = exp(rate * progress**2)
        best = self.search.best
        pressing = explore and progress < _PRESSING
        pressure["tolerated"] = best.shortfall if best and not pressing else 0

    def _offer(self) -> None:
        hard, *rank = self.walker.best_rank[0].tolist()
        best, began = self.search.best, time.monotonic()
        if not hard and (best is None or rank < [best.shortfall, best.score]):
            self.search.offer(self.best)
            self._next_offer = began + (time.monotonic() - began) / _OFFER_SHARE
