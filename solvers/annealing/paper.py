"""The method of Kundu, Maity and Acharyya: its cooling, tabu list and greedy probability."""

from dataclasses import dataclass
from typing import Final

import numpy as np

from solvers.annealing.compiling import Integers, Record, kernel
from solvers.annealing.dice import Dice, uniform

START_TEMPERATURE: Final = 1800.0
DEAR_WEIGHT: Final = 3000.0
"""What a problem's dear prices weigh against that temperature. The paper gives no weights."""

HALVE_ABOVE: Final = 0.03
"""The paper's `tcent`, for which it gives no value: here, a share of trials that climbed."""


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
        ("climbs", "i8"),  # the trials that were accepted and raised the energy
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
def allowance(heat: Record, dice: Dice) -> float:
    """The largest rise in energy to accept: a rise r passes with chance greedy * exp(-r / T).

    It is drawn before the move is judged, so that judging can stop as soon as it is exceeded.
    """
    draw = uniform(dice) / heat.greedy_probability
    return float(-heat.temperature * np.log(draw)) if draw < 1 else 0.0


@kernel
def cool(heat: Record) -> None:
    """Halve the temperature while many trials climb, and otherwise lower it slowly."""
    factor = 0.5 if heat.climbs > heat.halve_above * heat.trials else heat.cooling
    heat.temperature = max(heat.temperature * factor, heat.coldest)
    heat.trials = heat.climbs = 0
