"""Dynamic constraint weighting: the penalty weights of hard rules and shortfall adapt.

Fixed weights fail either way: low ones are traded for score, and high ones trap the search in a
local minimum. So a constraint that stays violated gains weight. The others lose weight while the
roster is feasible and gain it while it is not, which is strategic oscillation about the boundary of
feasibility. Here "feasible" means no hard violation, or no shortfall beyond that `tolerated`.
"""

from typing import Final

import numpy as np

from solvers.annealing.incremental import IncrementalEvaluation, energy_of
from solvers.annealing.jit import Indices, Record, kernel

GROWTH: Final = 1.1
"""The factor on the weight of a constraint that is missed, each sweep."""

_LEAST_WEIGHT: Final = 5.0  # as a multiple of the temperature
_HARD_OVER_SHORTFALL: Final = 1e6  # the ratio of their greatest weights

WEIGHTING: Final = np.dtype(
    [
        ("decay", "f8"),  # the factor on satisfied constraints, while the roster is feasible
        ("inflation", "f8"),  # and while it is not
        ("tolerated", "i8"),  # the shortfall that counts as feasible
        ("secondary_growth", "f8"),  # for short cover, while a hard rule is also violated
        ("least_shortfall_weight", "f8"),
        ("most_shortfall_weight", "f8"),
        ("violated", "i8"),  # how many constraints were violated at the last update
    ]
)


@kernel
def _factors(totals: Record, weighting: Record) -> tuple[float, float, float]:
    """The factors for hard rules that are kept, cover that is short, and cover that is met."""
    kept = weighting.inflation if totals.hard else weighting.decay
    if totals.shortfall <= weighting.tolerated:
        return kept, weighting.decay, weighting.decay
    if totals.hard:
        return kept, weighting.secondary_growth, 1.0
    return kept, GROWTH, weighting.inflation


@kernel
def update_weights(
    evaluation: IncrementalEvaluation, weighting: Record, temperature: float, violated: Indices
) -> None:
    """Adapt every weight, and list in `violated` the constraints with a hard miss or shortfall."""
    kept, short, met = _factors(evaluation.totals[0], weighting)
    least_hard = _LEAST_WEIGHT * temperature
    most_hard = _HARD_OVER_SHORTFALL * weighting.most_shortfall_weight
    lightest = max(least_hard, weighting.least_shortfall_weight)
    heaviest = weighting.most_shortfall_weight
    for scope in range(len(evaluation.energy_by_scope)):
        evaluation.energy_by_scope[scope] = 0.0
    weighting.violated = 0
    for index in range(len(evaluation.constraints)):
        constraint = evaluation.constraints[index]
        weight = constraint.hard_weight * (GROWTH if constraint.severity else kept)
        constraint.hard_weight = min(max(weight, least_hard), most_hard)
        weight = constraint.shortfall_weight * (short if constraint.shortfall else met)
        constraint.shortfall_weight = min(max(weight, lightest / constraint.step), heaviest)
        constraint.energy = energy_of(constraint, constraint)
        evaluation.energy_by_scope[constraint.scope] += constraint.energy
        if constraint.severity or constraint.shortfall:
            violated[weighting.violated] = index
            weighting.violated += 1
