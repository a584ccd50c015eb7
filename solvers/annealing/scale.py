"""The size of a problem's prices, from which its temperatures and weights are set."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.annealing.jit import WORD
from solvers.annealing.model import Model


class Scale(NamedTuple):
    """What changing one cell can cost in score: the 10th, 90th and 100th percentiles."""

    cheap: float
    dear: float
    dearest: float


def _prices(model: Model) -> list[NDArray[Any]]:
    """The price of each wish, and of one cell's worth of each priced bound and sequence."""
    cells, constraints = model.cells, model.constraints
    cost = np.where(cells.allowed, cells.cost, np.nan)
    wishes = np.nanmax(cost, axis=2) - np.nanmin(cost, axis=2)

    counts = (constraints["end_bound"] - constraints["first_bound"]).astype(np.int64)
    rows = np.repeat(constraints["first_bound"] - counts.cumsum() + counts, counts)
    steps = np.repeat(constraints["step"], counts)
    bounds = model.bounds["score"][rows + np.arange(len(rows))] * steps

    sequences = model.sequences
    word, place = np.divmod(np.arange(sequences.price.shape[1]), WORD)
    charged = np.bitwise_or.reduce(sequences.charged, axis=1)[:, word] >> place & 1
    matches = (sequences.price[:, :, 2] * charged)[sequences.kind]

    pairs = np.repeat(model.rankings.price[:, 2], len(cells.free))
    return [wishes.ravel(), bounds, matches.ravel(), pairs]


def price_scale(model: Model) -> Scale:
    prices = np.concatenate(_prices(model))
    prices = prices[prices > 0]
    if not len(prices):
        return Scale(1, 1, 1)
    return Scale(*np.quantile(prices, [0.1, 0.9, 1]).tolist())
