"""The method of Kundu, Maity and Acharyya: its cooling, tabu list and greedy probability."""

from dataclasses import dataclass
from typing import Final

import numpy as np

from solvers.annealing.jit import Integers, Record, kernel
from solvers.annealing.random_numbers import RandomState, uniform

START_TEMPERATURE: Final = 1800.0
DEAR_WEIGHT: Final = 3000.0
"""What `Scale.dear` weighs against that temperature. The paper gives no weights."""

HALVE_ABOVE: Final = 0.03
"""The paper's `tcent`, for which it gives no value: here, the share of trials accepted uphill."""


@dataclass(frozen=True)
class Variant:
    tabu_length: int = 0
    greedy_probability: float = 1.0


PLAIN: Final = Variant()
TABU: Final = Variant(tabu_length=4)
TABU_GREEDY: Final = Variant(tabu_length=4, greedy_probability=0.6)

HEAT: Final = np.dtype(
    [
        ("temperature", "f8"),  # in score points
        ("coldest", "f8"),
        ("cooling", "f8"),  # the paper's `tempfactor`
        ("halve_above", "f8"),
        ("greedy_probability", "f8"),
        ("trials", "i8"),  # at this temperature
        ("uphill", "i8"),  # the trials that were accepted and raised the energy
    ]
)


def empty_tabu_list(variant: Variant, free_cells: int) -> Integers:
    """Oldest first. It is kept short enough to leave a cell to choose."""
    return np.full(max(min(variant.tabu_length, free_cells - 1), 0), -1, dtype=np.int64)


@kernel
def admit(tabu: Integers, cell: int) -> bool:
    """Whether a cell may be selected. If so it joins the list, and the oldest leaves."""
    for place in range(len(tabu)):
        if tabu[place] == cell:
            return False
    for place in range(len(tabu) - 1, -1, -1):
        tabu[place], cell = cell, tabu[place]
    return True


@kernel
def acceptance_threshold(heat: Record, rng: RandomState) -> float:
    """The Metropolis test as a threshold: a rise r is accepted with chance greedy * exp(-r / T).

    It is drawn before the move is evaluated, so that evaluation can stop once it is exceeded.
    """
    draw = uniform(rng) / heat.greedy_probability
    return float(-heat.temperature * np.log(draw)) if draw < 1 else 0.0


@kernel
def cool(heat: Record) -> None:
    """Halve the temperature while many uphill moves are accepted, and otherwise lower it slowly."""
    factor = 0.5 if heat.uphill > heat.halve_above * heat.trials else heat.cooling
    heat.temperature = max(heat.temperature * factor, heat.coldest)
    heat.trials = heat.uphill = 0
