"""The relaxation of the whole problem: a bound, and a guide for the rest of the search."""

import time
from typing import NamedTuple

import numpy as np

from solvers.columns.jit import Floats
from solvers.columns.master import Master
from solvers.columns.model import Draft
from solvers.columns.pool import cell_shares
from solvers.columns.pricing import Effort

MOST_ROUNDS = 400
CALM_ROUNDS = 3
CALM = 0.05  # between the blend's cost and the estimate, in typical prices
PROVING = Effort(room=4096, reach=0, beam=256, passes=4)


class Guide(NamedTuple):
    root: Master  # its columns and rates start every neighbourhood
    shares: Floats | None  # [nurse, day, shift]; None if the relaxation was not solved
    dearness: Floats  # [day]: what cover is worth on each, from 0 to 1


def relax(root: Master, draft: Draft, deadline: float) -> None:
    """Generate columns until they change nothing, or there is no more time for it."""
    root.open(draft, root.model.allowed.copy())
    calm = 0
    for _ in range(MOST_ROUNDS):
        root.improve()
        calm = calm + 1 if root.doubt < CALM else 0
        if calm == CALM_ROUNDS or time.monotonic() > deadline:
            break


def guide_from(root: Master, *, relaxed: bool) -> Guide:
    covers = root.model.covers
    entries_by_day = np.diff(covers.first[:: covers.choices])
    day = np.repeat(np.arange(len(entries_by_day)) % covers.days, entries_by_day)
    worth = np.bincount(day, np.abs(root.market.centre[covers.row] * covers.weight), covers.days)
    shares = None
    if relaxed:
        shares = root.model.allowed.astype(np.float64)
        shares[root.nurses] = cell_shares(root.pool, root.nurses, covers.choices)
    return Guide(root, shares, worth / max(worth.max(), 1e-9))
