"""The destroy operators: which cells of a roster to free. Each adapts its own size."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solvers.columns.jit import Bools, Floats, Shifts
from solvers.problem import OFF

FIRST_CELLS = 600
LONG_WINDOW, SHORT_WINDOW = 42, 10


@dataclass(frozen=True)
class Context:
    """What a neighbourhood is drawn from."""

    roster: Shifts  # [nurse, day]
    choices: int
    fractions: Floats | None  # [nurse, day, shift] in the relaxation, if it was solved
    scarcity: Floats  # [day]
    random: np.random.Generator

    def freeing(self, free: Bools) -> Bools:
        """The roster's own cells, and every shift where `free` [nurse, day]."""
        held: Bools = self.roster[:, :, None] == np.arange(self.choices)
        return held | free[:, :, None]

    def lowest(self, keys: Floats, size: float) -> Bools:
        """The part `size` of [nurse, day] with the lowest keys, after adding random noise."""
        nurses, days = self.roster.shape
        keys = keys + 0.3 * (self.random.random((nurses, 1)) + self.random.random((nurses, days)))
        return keys <= np.quantile(keys, size)


Draw = Callable[[Context, float], Bools]
"""The cells [nurse, day, shift] that may be used, with about the given part of the days free."""


def some_nurses(context: Context, size: float) -> Bools:
    return _block(context, size, 2 * LONG_WINDOW)


def some_days(context: Context, size: float) -> Bools:
    return _block(context, size, SHORT_WINDOW)


def some_of_each(context: Context, size: float) -> Bools:
    return _block(context, size, min(context.roster.shape[1] * size**0.5, LONG_WINDOW))


def _block(context: Context, size: float, wanted_days: float) -> Bools:
    (nurses, days), random = context.roster.shape, context.random
    length = min(days, round(max(wanted_days, size * days, 1)))
    # A block that overhangs is slid into the period, so the edge days are drawn often enough.
    start = int(np.clip(random.integers(days) - length // 2, 0, days - length))
    chosen = random.permutation(nurses)[: max(round(size * nurses * days / length), 2)]
    free = np.zeros((nurses, days), dtype=np.bool_)
    free[chosen, start : start + length] = True
    return context.freeing(free)


def relaxation_induced(context: Context, size: float) -> Bools:
    """Free the cells where the relaxation agrees least with the roster, much as RINS does."""
    assert context.fractions is not None
    agreement = np.take_along_axis(context.fractions, context.roster[:, :, None], axis=2)[:, :, 0]
    return context.freeing(context.lowest(agreement, size))


def keep_scarce_days(context: Context, size: float) -> Bools:
    """Fix who works on the days of scarcest cover, which is the hard part, and free all else."""
    works, is_work = context.roster != OFF, np.arange(context.choices) != OFF
    same_duty: Bools = works[:, :, None] == is_work
    return same_duty | context.lowest(context.scarcity, size)[:, :, None]


@dataclass
class Neighbourhood:
    draw: Draw
    size: float
    seconds: float = 0.0
    wins: int = 0

    def resize(self, factor: float) -> None:
        self.size = min(self.size * factor, 1.0)


def neighbourhoods(cells: int, *, relaxed: bool) -> list[Neighbourhood]:
    size = min(0.3, FIRST_CELLS / cells)
    blocks = [Neighbourhood(draw, size) for draw in (some_nurses, some_days, some_of_each)]
    guided = [Neighbourhood(relaxation_induced, size), Neighbourhood(keep_scarce_days, 0.6)]
    return blocks + guided if relaxed else blocks
