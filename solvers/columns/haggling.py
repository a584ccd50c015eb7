"""Rosters built nurse by nurse, with no linear programme, so that any size is within reach.

Each nurse in turn takes her cheapest schedule at the going rates, and after each sweep the rates
of the rows that stay short rise. At first the rates hardly feel who else is on a shift, so nurses
go where they are needed over the whole period. By the end they are the true marginal costs.
"""

import time
from collections.abc import Iterator
from functools import partial

import numpy as np

from solvers.columns.covers import count_roster
from solvers.columns.jit import Longs
from solvers.columns.master import Master
from solvers.columns.model import Draft
from solvers.columns.pricing import Effort
from solvers.columns.replies import learn_rates, reply
from solvers.problem import Roster

# The push on a rate, in typical prices for each nurse too many or too few.
FIRST_PUSH, LAST_PUSH, TRUE_COSTS = 0.15, 3.0, 1e12
PUSH_OF_CENTRE, FIRST_PULL = 0.2, 0.6
WIDEST_BEAM, MOST_ROOM = 1 << 11, 1 << 16


class NoSchedule(Exception):
    """It is proven that one nurse's own hard rules cannot all be kept."""


def first_draft(master: Master, start: Roster | None) -> Draft:
    """Nurses keep their rows of `start` where those are legal. The others fill in around them."""
    model = master.model
    roster = np.full(model.allowed.shape[:2], -1, dtype=np.int16)
    own = np.full(len(roster), np.inf)
    for nurse, schedule in enumerate(() if start is None else start.astype(np.int16)):
        own[nurse] = model.own_cost(nurse, schedule)
        if own[nurse] < np.inf:
            roster[nurse] = schedule
    draft, effort = Draft(roster, own, np.inf), master.effort
    master.market.push[:] = TRUE_COSTS
    while len(waiting := np.flatnonzero(draft.own == np.inf)):
        draft = _sweep(master, draft, waiting, effort)
        if (master.pricers.bound[waiting] == np.inf).any():
            raise NoSchedule
        reach = 2 * effort.reach if effort.reach < 32 else 0
        beam, room = min(2 * effort.beam, WIDEST_BEAM), min(2 * effort.room, MOST_ROOM)
        effort = effort._replace(room=room, reach=reach, beam=beam)
    return draft


def haggle(master: Master, draft: Draft, sweeps: int, deadline: float) -> Iterator[Draft]:
    """Go from learning rates to true costs in `sweeps`, or by `deadline` if that comes first.

    Yields the draft after each sweep. The last is usually the best.
    """
    began, market = time.monotonic(), master.market
    everyone, progress, done = np.arange(len(draft.roster)), 0.0, 0
    while progress < 1:
        growth = (LAST_PUSH / FIRST_PUSH) ** progress
        master.set_push(FIRST_PUSH * growth, PUSH_OF_CENTRE)
        draft = _sweep(master, draft, everyone, master.effort)
        yield draft
        learn_rates(market, FIRST_PULL / growth)
        done += 1
        progress = max(done / sweeps, (time.monotonic() - began) / max(deadline - began, 1e-9))
    yield settle(master, draft)


def settle(master: Master, draft: Draft) -> Draft:
    """One sweep at true costs."""
    master.market.push[:] = TRUE_COSTS
    return _sweep(master, draft, np.arange(len(draft.roster)), master.effort)


def _sweep(master: Master, draft: Draft, nurses: Longs, effort: Effort) -> Draft:
    model, market = master.model, master.market
    roster, own = draft.roster.copy(), draft.own.copy()
    market.counts[:] = count_roster(model.covers, roster)
    answer = partial(reply, model.lattices, master.pricers, model.covers, market, roster, own)
    master.in_batches(lambda batch, thread: answer(batch, effort, master.tables[thread]), nurses)
    # Threads may have overwritten each other's updates to a count.
    market.counts[:] = count_roster(model.covers, roster)
    return model.draft(roster, own)
