"""A chain's own random numbers, so that a seed means the same on any thread."""

from typing import Final

import numpy as np
from numpy.typing import NDArray

from solvers.annealing.jit import kernel

RandomState = NDArray[np.uint64]
"""[1]: the state of a linear congruential generator, of which only the upper half is used."""

_MULTIPLIER: Final = np.uint64(6364136223846793005)
_INCREMENT: Final = np.uint64(1442695040888963407)


def seeded_rng(seed: int, chain: int) -> RandomState:
    return np.random.default_rng([seed % 2**64, chain]).integers(2**64, size=1, dtype=np.uint64)


@kernel
def _next(rng: RandomState) -> int:
    rng[0] = rng[0] * _MULTIPLIER + _INCREMENT
    return int(np.int64(rng[0] >> np.uint64(32)))


@kernel
def below(rng: RandomState, count: int) -> int:
    """A whole number from 0 to `count` - 1."""
    return _next(rng) * count >> 32


@kernel
def uniform(rng: RandomState) -> float:
    """A number strictly between 0 and 1."""
    return (_next(rng) + 0.5) / 2.0**32
