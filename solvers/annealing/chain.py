"""One chain of annealing: its roster, and a round of cooling from a given temperature."""

import time
from dataclasses import dataclass
from math import exp
from typing import Final

import numpy as np

from solvers.annealing.inner_loop import new_control, run_trials
from solvers.annealing.model import Model, initial_state
from solvers.annealing.paper import HALVE_ABOVE, Variant
from solvers.annealing.random_numbers import seeded_rng
from solvers.annealing.scale import price_scale
from solvers.annealing.search_state import horizon
from solvers.annealing.weights import GROWTH
from solvers.problem import Roster
from solvers.search import Search

_FIRST_WEIGHT: Final = 2.0  # in units of `Scale.dear`
_MOST_SHORTFALL_WEIGHT: Final = 20.0  # in units of `Scale.dearest`
_DECAY: Final = 12.0  # a round with no violation would divide the weights by e to this power
_MOST_DECAY: Final = 0.02  # in one sweep
_SWEEP: Final = 4  # trials per free cell
_FEWEST_SWEEPS: Final = 400

_CALL_SECONDS: Final = 0.025  # between looks at the clock
_OFFER_SHARE: Final = 0.03  # of the time, for `evaluate` to judge what is found


@dataclass(frozen=True, kw_only=True)
class Round:
    """One cooling, from `hottest` to `coldest` in score points."""

    hottest: float
    coldest: float
    # Until this part of the round is done, even the least shortfall found counts as a violation.
    strict_until: float
    decays: bool = True  # A round whose weights never decay stays near its first roster.
    shortfall_price: float = 0.0  # the least weight of shortfall, where some cannot be avoided


class Chain:
    def __init__(self, search: Search, model: Model, variant: Variant, number: int) -> None:
        self.search, self.model, self.scale = search, model, price_scale(model)
        self.state = initial_state(model)
        self.control = new_control(model, variant, seeded_rng(search.seed, number))
        self.control.weighting["most_shortfall_weight"] = (
            _MOST_SHORTFALL_WEIGHT * self.scale.dearest
        )
        self.speed = 1e5  # trials a second: a low guess, until it is measured
        self._random = np.random.default_rng(self.control.rng)
        lead = horizon(search.problem)[0]
        self._period = slice(lead, lead + search.problem.days)
        self._next_offer = 0.0

    @property
    def roster(self) -> Roster:
        return self.state.current.roster[:, self._period].astype(np.int64)

    @property
    def best(self) -> Roster:
        """The best roster met. It may not be legal."""
        return self.control.best[:, self._period].astype(np.int64)

    @property
    def best_rank(self) -> tuple[int, int, int]:
        """Its units of hard rules missed, its shortfall and its score."""
        hard, shortfall, score = self.control.best_rank[0].tolist()
        return hard, shortfall, score

    def load(self, roster: Roster | None) -> None:
        """Start from a roster. Cells that it does not give, or that are not allowed, are random."""
        cells, to_load = self.model.cells, self.control.to_load
        drawn = self._random.integers(cells.option_count)
        to_load[:] = np.take_along_axis(cells.options, drawn[..., None], axis=2)[..., 0]
        if roster is not None:
            allowed = np.take_along_axis(self.search.problem.allowed, roster[..., None], axis=2)
            to_load[:, self._period][allowed[..., 0]] = roster[allowed[..., 0]]
        self.control.loop["rows_to_load"] = len(to_load)
        run_trials(self.model, self.state, self.control, 0)
        self._offer()

    def anneal(self, settings: Round, *, trials: float, seconds: float) -> None:
        """Run a round within both budgets."""
        end, done = time.monotonic() + seconds, 0
        self._reheat(settings)
        while not self.search.over():
            now = time.monotonic()
            left = min(trials - done, (end - now) * self.speed)
            if left < 1:
                break
            self._update_cooling(settings, done, left)
            count = int(min(left, self.speed * _CALL_SECONDS, 1000 + (done + left) / 10))
            count = max(count, 1)
            run_trials(self.model, self.state, self.control, count)
            done += count
            self.speed += 0.3 * (count / max(time.monotonic() - now, 1e-4) - self.speed)
            if now >= self._next_offer:
                self._offer()
        self._offer()

    def _reheat(self, settings: Round) -> None:
        constraints = self.state.evaluation.constraints
        heat = self.control.heat
        weighting = self.control.weighting
        weight = max(_FIRST_WEIGHT * self.scale.dear, settings.shortfall_price)
        constraints["hard_weight"] = weight
        constraints["shortfall_weight"] = weight / constraints["step"]
        heat["temperature"], heat["coldest"] = settings.hottest, settings.coldest
        # A sweep counts as finished, so that the new weights are applied before the first trial.
        heat["trials"], heat["uphill"] = 2**62, 0
        weighting["least_shortfall_weight"] = settings.shortfall_price
        if settings.shortfall_price:
            # Unavoidable shortfall would raise its weights, and so the hard ones, without end. And
            # moving it between shifts needs a temperature far above the score's prices, so that is
            # never halved.
            weighting["secondary_growth"], heat["halve_above"] = 1, 1
        else:
            weighting["secondary_growth"], heat["halve_above"] = GROWTH**0.5, HALVE_ABOVE

    def _update_cooling(self, settings: Round, done: float, left: float) -> None:
        """Spread the cooling over the trials left, and weigh violations ever more."""
        heat, weighting, total = self.control.heat[0], self.control.weighting[0], done + left
        sweep = min(_SWEEP * len(self.model.cells.free), total / _FEWEST_SWEEPS)
        # Updating the weights visits every constraint, so a sweep must not be too short.
        sweep = max(sweep, len(self.model.constraints) / 8, 20)
        self.control.loop["sweep"] = sweep
        heat["cooling"] = (settings.coldest / heat["temperature"]) ** min(sweep / left, 1)
        exponent, progress = min(_DECAY * sweep / total, _MOST_DECAY), done / total
        weighting["decay"] = exp(-exponent) if settings.decays else 1
        weighting["inflation"] = exp(exponent * progress**2)
        best = self.search.best
        weighting["tolerated"] = best.shortfall if best and progress >= settings.strict_until else 0

    def _offer(self) -> None:
        hard, *rank = self.best_rank
        best, began = self.search.best, time.monotonic()
        if not hard and (best is None or rank < [best.shortfall, best.score]):
            self.search.offer(self.best)
            self._next_offer = began + (time.monotonic() - began) / _OFFER_SHARE
