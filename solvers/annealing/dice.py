"""A chain's own random numbers, so that a seed means the same on any thread."""

from typing import Final

import numpy as np
from numpy.typing import NDArray

from solvers.annealing.compiling import kernel

Dice = NDArray[np.uint64]
"""[1]: the state of a linear congruential generator, of which only the upper half is used."""

_MULTIPLIER: Final = np.uint64(6364136223846793005)
_INCREMENT: Final = np.uint64(1442695040888963407)


def seeded_dice(seed: int, chain: int) -> Dice:
    return np.random.default_rng([seed % 2**64, chain]).integers(2**64, size=1, dtype=np.uint64)


@kernel
def _next(dice: Dice) -> int:
    dice[0] = dice[0] * _MULTIPLIER + _INCREMENT
    return int(np.int64(dice[0] >> np.uint64(32)))


@kernel
def below(dice: Dice, count: int) -> int:
    """A whole number from 0 to `count` - 1."""
    return _next(dice) * count >> 32


@kernel
def uniform(dice: Dice) -> float:
    """A number strictly between 0 and 1."""
    return (_next(dice) + 0.5) / 2.0**32
