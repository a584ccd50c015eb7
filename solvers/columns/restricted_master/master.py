"""The restricted master problem, for a whole roster or for the free cells of a neighbourhood."""

import time
from collections.abc import Callable

import numpy as np

from solvers.columns.duals.augmented_lagrangian import DualState, optimise_master
from solvers.columns.formulation.column_pool import add_counts, cell_fractions, empty_pool, refill
from solvers.columns.formulation.covers import (
    count_roster,
    cover_bound,
    cover_cost,
    cover_gap,
    rows_counting,
)
from solvers.columns.jit import Bools, Floats, Longs
from solvers.columns.model import Model, Solution
from solvers.columns.networks.network import Network
from solvers.columns.networks.network_list import repeated
from solvers.columns.pricing.new_columns import PricingState, generate
from solvers.columns.pricing.shortest_path import CRITICAL, Effort
from solvers.columns.restricted_master.fixing import restrict_nurses
from solvers.columns.thread_pool import ThreadPool

EFFORT = Effort(room=256, reach=4, beam=16, passes=1)
SLOTS = 40  # columns kept for each nurse
SWEEPS = 15  # of the augmented Lagrangian, in each round
RHO, GAP_CAP = 3.0, 10.0  # in typical prices
RHO_PER_DUAL, CENTRE_STEP = 0.1, 0.3
TABLE_ENTRIES = 1 << 24
ARCS_IN_A_CALL = 1_000_000  # some 30 ms of pricing, between looks at the clock
ARCS_WORTH_A_THREAD = 8_000


class RestrictedMaster:
    """The linear relaxation over the columns in the pool, and the pricing that adds to them.

    After each `iterate`, `value` is about the cost of the fractional solution, and `estimate` adds
    the reduced costs found, to predict the relaxation's optimum. Pricing is heuristic there, so
    neither is a bound: `lagrangian_bound` gives one.
    """

    def __init__(self, model: Model, thread_pool: ThreadPool, random: np.random.Generator) -> None:
        self.model, self.thread_pool, self.random = model, thread_pool, random
        nurses, rows, layers = len(model.allowed), len(model.rows), len(model.sample.window) - 1
        self.pricing_state = PricingState(
            multipliers=np.zeros(model.critical.shape),
            priority=model.critical * CRITICAL,
            path=np.full((nurses, layers), -1, dtype=np.int32),
            improvement=np.zeros(nurses),
            bound=np.zeros(nurses),
        )
        self.effort = EFFORT
        self.tables = [np.empty(TABLE_ENTRIES, dtype=np.int32) for _ in range(thread_pool.threads)]
        self.pool = empty_pool(model.covers, nurses, SLOTS)
        self.dual_state = DualState(model.covers.curves, *np.zeros((5, rows)))
        heaviest = np.ones(rows)
        np.maximum.at(heaviest, model.covers.row, np.abs(model.covers.weight))
        self._typical_rho = model.penalties.typical / heaviest**2
        self._networks = repeated(model.sample, nurses)
        self.value = self.estimate = np.inf
        self.seconds_a_round = 0.0

    @property
    def gap(self) -> float:
        """The estimated duality gap, between `value` and `estimate`, in typical prices."""
        return abs(self.value - self.estimate) / self.model.penalties.typical

    def start_from(
        self, solution: Solution, cells: Bools, source: "RestrictedMaster | None" = None
    ) -> None:
        """Start from `solution`, free to use `cells`, with the columns and duals of `source`."""
        model, pool, source = self.model, self.pool, source or self
        self.solution, self.cells = solution, cells
        pool.counted[:] = cells.sum(axis=2) > 1
        self.nurses = self.undecided = np.flatnonzero(pool.counted.any(axis=1))
        moving = rows_counting(model.covers, self.nurses, pool.counted)
        self.rows = np.flatnonzero(moving)
        self._fixed_counts = count_roster(model.covers, np.where(pool.counted, -1, solution.roster))
        self._fixed_cost = cover_cost(
            self.dual_state.curves, self._fixed_counts, np.flatnonzero(~moving)
        )
        self._fixed_cost += solution.own.sum() - solution.own[self.nurses].sum()
        refill(pool, source.pool, model.covers, self.nurses, cells, solution.roster, solution.own)
        self.dual_state.centre[:] = self.dual_state.duals[:] = source.dual_state.centre
        self._restrict(model.networks, self.nurses)
        self._optimise(SWEEPS)

    def apply_fixings(self, nurses: Longs) -> None:
        """Restrict these nurses to their `cells`, which a dive has changed, and reoptimise."""
        self._restrict(self._networks, nurses)
        self.undecided = self.nurses[(self.cells[self.nurses].sum(axis=2) > 1).any(axis=1)]
        self._optimise(SWEEPS // 3)

    def iterate(self) -> None:
        """One round of column generation: price each undecided nurse, then reoptimise."""
        began = time.monotonic()
        self._price(self.dual_state, self.effort, update_master=True)
        self._optimise(SWEEPS)
        dual_state, own = self.dual_state, self._recount()
        state = dual_state.curves, dual_state.duals, dual_state.counts, self.rows
        tangent = own + cover_bound(*state)
        self.value = tangent + cover_gap(*state, GAP_CAP * self.model.penalties.typical)
        self.estimate = tangent - self.pricing_state.improvement[self.undecided].sum()
        self.seconds_a_round = time.monotonic() - began

    def lagrangian_bound(self, effort: Effort) -> float:
        """The Lagrangian bound at the stability centre: no roster within `cells` costs less."""
        duals = self.dual_state.centre
        self._price(self.dual_state._replace(duals=duals), effort, update_master=False)
        rows = cover_bound(self.dual_state.curves, duals, self._fixed_counts, self.rows)
        return self._fixed_cost + rows + float(self.pricing_state.bound[self.nurses].sum())

    def fractions(self) -> Floats:
        """The fractional solution by cell: [index in `undecided`, day, shift]."""
        return cell_fractions(self.pool, self.undecided, self.model.covers.choices)

    def rounded(self) -> Solution:
        """Each nurse on her column with the largest fraction."""
        roster, own, nurses = self.solution.roster.copy(), self.solution.own.copy(), self.nurses
        slots = self.pool.fraction[nurses].argmax(axis=1)
        roster[nurses] = self.pool.schedule[nurses, slots]
        own[nurses] = self.pool.own[nurses, slots]
        return self.model.solution(roster, own)

    def set_penalty_parameter(self, typical_prices: float, per_dual: float) -> None:
        """Set each row's `rho` to `typical_prices`, or `per_dual` times its dual if that is more.

        A large dual then grows geometrically, so it soon reaches even a shortfall's penalty.
        """
        dear = per_dual * np.abs(self.dual_state.centre)
        np.maximum(typical_prices * self._typical_rho, dear, out=self.dual_state.rho)

    def in_batches(self, work: Callable[[Longs, int], None], nurses: Longs) -> None:
        """Share out `work(batch, thread)` for these nurses, in a random order."""
        arcs, nurses = int(self.model.arcs[nurses].sum()), self.random.permutation(nurses)
        threads = min(self.thread_pool.threads, max(1, arcs // ARCS_WORTH_A_THREAD))
        batches = threads * (1 + arcs // (threads * ARCS_IN_A_CALL))
        self.thread_pool.map(work, [nurses] if batches == 1 else np.array_split(nurses, batches))

    def _recount(self) -> float:
        """Recompute the rows' counts from the fractions, and return every cost but the rows'."""
        self.dual_state.counts[:] = self._fixed_counts
        return self._fixed_cost + add_counts(self.pool, self.nurses, self.dual_state.counts)

    def _optimise(self, sweeps: int) -> None:
        self._recount()
        self.set_penalty_parameter(RHO, RHO_PER_DUAL)
        nurses = self.random.permutation(self.undecided)
        optimise_master(self.pool, self.dual_state, nurses, self.rows, sweeps, CENTRE_STEP)

    def _restrict(self, source: list[Network], nurses: Longs) -> None:
        def work(batch: Longs, _thread: int) -> None:
            restrict_nurses(
                source, self._networks, self.pricing_state.path, self.pool, batch, self.cells
            )

        self.in_batches(work, nurses)

    def _price(self, dual_state: DualState, effort: Effort, *, update_master: bool) -> None:
        # Threads may overwrite each other's updates to a count. `_recount` corrects that.
        def work(batch: Longs, thread: int) -> None:
            state = dual_state
            if thread:  # Each thread needs its own scratch space.
                state = dual_state._replace(change=np.zeros_like(dual_state.change))
            covers, table = self.model.covers, self.tables[thread]
            generate(
                self._networks,
                self.pricing_state,
                covers,
                self.pool,
                state,
                batch,
                effort,
                table,
                update_master,
            )

        self.in_batches(work, self.undecided)
