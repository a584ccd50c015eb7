"""Which part of a roster to solve again. Each kind learns how large a part it can handle."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solvers.columns.jit import Bools, Floats, Shifts
from solvers.problem import OFF

FIRST_CELLS = 600
LONG_WINDOW, SHORT_WINDOW = 42, 10


@dataclass(frozen=True)
class Scene:
    """What a neighbourhood is drawn from."""

    roster: Shifts  # [nurse, day]
    choices: int
    shares: Floats | None  # [nurse, day, shift] in the relaxation, if it was solved
    dearness: Floats  # [day]
    random: np.random.Generator

    def freeing(self, free: Bools) -> Bools:
        """The roster's own cells, and every shift where `free` [nurse, day]."""
        held: Bools = self.roster[:, :, None] == np.arange(self.choices)
        return held | free[:, :, None]

    def lowest(self, keys: Floats, size: float) -> Bools:
        """The fraction `size` of [nurse, day] with the lowest keys, blurred a little."""
        nurses, days = self.roster.shape
        keys = keys + 0.3 * (self.random.random((nurses, 1)) + self.random.random((nurses, days)))
        return keys <= np.quantile(keys, size)


Draw = Callable[[Scene, float], Bools]
"""The cells [nurse, day, shift] that may be used, with about the given fraction of days free."""


def some_nurses(scene: Scene, size: float) -> Bools:
    return _block(scene, size, 2 * LONG_WINDOW)


def some_days(scene: Scene, size: float) -> Bools:
    return _block(scene, size, SHORT_WINDOW)


def some_of_each(scene: Scene, size: float) -> Bools:
    return _block(scene, size, min(scene.roster.shape[1] * size**0.5, LONG_WINDOW))


def _block(scene: Scene, size: float, wanted_days: float) -> Bools:
    (nurses, days), random = scene.roster.shape, scene.random
    length = min(days, round(max(wanted_days, size * days, 1)))
    # A window may hang over either end, so that the first and last days get their turn.
    start = int(np.clip(random.integers(days) - length // 2, 0, days - length))
    chosen = random.permutation(nurses)[: max(round(size * nurses * days / length), 2)]
    free = np.zeros((nurses, days), dtype=np.bool_)
    free[chosen, start : start + length] = True
    return scene.freeing(free)


def disagreement(scene: Scene, size: float) -> Bools:
    """Where the relaxation gives the least share to what the roster has."""
    assert scene.shares is not None
    agreement = np.take_along_axis(scene.shares, scene.roster[:, :, None], axis=2)[:, :, 0]
    return scene.freeing(scene.lowest(agreement, size))


def cheap_days(scene: Scene, size: float) -> Bools:
    """Any shift anywhere, but who works on the dearest days stays, which is the hard part."""
    works, is_work = scene.roster != OFF, np.arange(scene.choices) != OFF
    same_duty: Bools = works[:, :, None] == is_work
    return same_duty | scene.lowest(scene.dearness, size)[:, :, None]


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
    guided = [Neighbourhood(disagreement, size), Neighbourhood(cheap_days, 0.6)]
    return blocks + guided if relaxed else blocks
