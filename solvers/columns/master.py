"""The linear relaxation over whole schedules, for all of a roster or for part of one."""

import time
from collections.abc import Callable

import numpy as np

from solvers.columns.blending import Market, blend
from solvers.columns.covers import (
    count_roster,
    cover_bound,
    cover_cost,
    cover_strain,
    rows_counting,
)
from solvers.columns.crew import Crew
from solvers.columns.generation import Pricers, confine, generate, repeated
from solvers.columns.jit import Bools, Floats, Longs
from solvers.columns.lattice import Lattice
from solvers.columns.model import Draft, Model
from solvers.columns.pool import add_counts, cell_shares, empty_pool, restock
from solvers.columns.pricing import ESSENTIAL, Effort

EFFORT = Effort(room=256, reach=4, beam=16, passes=1)
SLOTS = 40  # columns kept for each nurse
SWEEPS = 15  # of blending, in each round
PUSH, STRAIN_CAP = 3.0, 10.0  # in typical prices
PUSH_OF_CENTRE, PULL = 0.1, 0.3
TABLE_ENTRIES = 1 << 24
ARCS_IN_A_CALL = 1_000_000  # some 30 ms of pricing, between looks at the clock
ARCS_WORTH_A_THREAD = 8_000


class Master:
    """After each `improve`, `value` is the cost of the blend in hand, and `estimate` is where the
    relaxation's optimum seems to lie. Neither is a bound: that takes `prove`."""

    def __init__(self, model: Model, crew: Crew, random: np.random.Generator) -> None:
        self.model, self.crew, self.random = model, crew, random
        nurses, rows, layers = len(model.allowed), len(model.rows), len(model.sample.band) - 1
        self.pricers = Pricers(
            rates=np.zeros(model.essential.shape),
            trouble=model.essential * ESSENTIAL,
            path=np.full((nurses, layers), -1, dtype=np.int32),
            regret=np.zeros(nurses),
            bound=np.zeros(nurses),
        )
        self.effort = EFFORT
        self.tables = [np.empty(TABLE_ENTRIES, dtype=np.int32) for _ in range(crew.threads)]
        self.pool = empty_pool(model.covers, nurses, SLOTS)
        self.market = Market(model.covers.curves, *np.zeros((5, rows)))
        heaviest = np.ones(rows)
        np.maximum.at(heaviest, model.covers.row, np.abs(model.covers.weight))
        self._typical_push = model.tariff.typical / heaviest**2
        self._lattices = repeated(model.sample, nurses)
        self.value = self.estimate = np.inf
        self.seconds_a_round = 0.0

    @property
    def doubt(self) -> float:
        """How far `value` and `estimate` stand apart, in typical prices."""
        return abs(self.value - self.estimate) / self.model.tariff.typical

    def open(self, draft: Draft, cells: Bools, source: "Master | None" = None) -> None:
        """Start from `draft`, free to use `cells`, with the columns and rates of `source`."""
        model, pool, source = self.model, self.pool, source or self
        self.draft, self.cells = draft, cells
        pool.counted[:] = cells.sum(axis=2) > 1
        self.nurses = self.undecided = np.flatnonzero(pool.counted.any(axis=1))
        moving = rows_counting(model.covers, self.nurses, pool.counted)
        self.rows = np.flatnonzero(moving)
        self._standing = count_roster(model.covers, np.where(pool.counted, -1, draft.roster))
        self._settled = cover_cost(self.market.curves, self._standing, np.flatnonzero(~moving))
        self._settled += draft.own.sum() - draft.own[self.nurses].sum()
        restock(pool, source.pool, model.covers, self.nurses, cells, draft.roster, draft.own)
        self.market.centre[:] = self.market.rates[:] = source.market.centre
        self._narrow(model.lattices, self.nurses)
        self._blend(SWEEPS)

    def confine(self, nurses: Longs) -> None:
        """Take up the changes made to these nurses' `cells`."""
        self._narrow(self._lattices, nurses)
        self.undecided = self.nurses[(self.cells[self.nurses].sum(axis=2) > 1).any(axis=1)]
        self._blend(SWEEPS // 3)

    def improve(self) -> None:
        """One round: a new column for each nurse who can use one, then some sweeps of blending."""
        began = time.monotonic()
        self._price(self.market, self.effort, at_once=True)
        self._blend(SWEEPS)
        market, own = self.market, self._recount()
        state = market.curves, market.rates, market.counts, self.rows
        tangent = own + cover_bound(*state)
        self.value = tangent + cover_strain(*state, STRAIN_CAP * self.model.tariff.typical)
        self.estimate = tangent - self.pricers.regret[self.undecided].sum()
        self.seconds_a_round = time.monotonic() - began

    def prove(self, effort: Effort) -> float:
        """The Lagrangian bound at the rates' centre: no roster in `cells` costs less."""
        rates = self.market.centre
        self._price(self.market._replace(rates=rates), effort, at_once=False)
        rows = cover_bound(self.market.curves, rates, self._standing, self.rows)
        return self._settled + rows + float(self.pricers.bound[self.nurses].sum())

    def shares(self) -> Floats:
        """[index in `undecided`, day, shift]"""
        return cell_shares(self.pool, self.undecided, self.model.covers.choices)

    def rounded(self) -> Draft:
        """Each nurse on her column with the largest share."""
        roster, own, nurses = self.draft.roster.copy(), self.draft.own.copy(), self.nurses
        slots = self.pool.share[nurses].argmax(axis=1)
        roster[nurses], own[nurses] = (
            self.pool.schedule[nurses, slots],
            self.pool.own[nurses, slots],
        )
        return self.model.draft(roster, own)

    def set_push(self, typical_prices: float, of_centre: float) -> None:
        """A dear row is pushed in proportion to its rate, so it can climb to any height."""
        dear = of_centre * np.abs(self.market.centre)
        np.maximum(typical_prices * self._typical_push, dear, out=self.market.push)

    def in_batches(self, work: Callable[[Longs, int], None], nurses: Longs) -> None:
        """Share out `work(batch, thread)` for these nurses, in a random order."""
        arcs, nurses = int(self.model.arcs[nurses].sum()), self.random.permutation(nurses)
        threads = min(self.crew.threads, max(1, arcs // ARCS_WORTH_A_THREAD))
        batches = threads * (1 + arcs // (threads * ARCS_IN_A_CALL))
        self.crew.map(work, [nurses] if batches == 1 else np.array_split(nurses, batches))

    def _recount(self) -> float:
        """Set the rows' counts afresh from the shares, and return every cost but the rows'."""
        self.market.counts[:] = self._standing
        return self._settled + add_counts(self.pool, self.nurses, self.market.counts)

    def _blend(self, sweeps: int) -> None:
        self._recount()
        self.set_push(PUSH, PUSH_OF_CENTRE)
        blend(
            self.pool, self.market, self.random.permutation(self.undecided), self.rows, sweeps, PULL
        )

    def _narrow(self, source: list[Lattice], nurses: Longs) -> None:
        def work(batch: Longs, _thread: int) -> None:
            confine(source, self._lattices, self.pricers.path, self.pool, batch, self.cells)

        self.in_batches(work, nurses)

    def _price(self, market: Market, effort: Effort, *, at_once: bool) -> None:
        # Threads may overwrite each other's updates to a count. The next recount mends that.
        def work(batch: Longs, thread: int) -> None:
            own = market._replace(change=np.zeros_like(market.change)) if thread else market
            covers, table = self.model.covers, self.tables[thread]
            generate(
                self._lattices, self.pricers, covers, self.pool, own, batch, effort, table, at_once
            )

        self.in_batches(work, self.undecided)
