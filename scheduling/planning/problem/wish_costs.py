"""Wishes as costs on cells, shared out fairly."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from scheduling.models.wishes import DAY_OFF, Ranking
from scheduling.planning.fairness.history import Weight, priority_places
from scheduling.planning.problem import penalties
from scheduling.planning.problem.demands import Demand
from scheduling.planning.problem.inputs import PeriodInputs
from scheduling.planning.wishes.rankings import first_choices, key_of, shift_tiers, tiers
from solvers import OFF, Stability, Total, at_most
from solvers.rules import UNLISTED

WISHES_SOURCE = "wishes"
PRIORITY_SOURCE = "priority"

# How much of a wish is lost with a first, second, third or later choice. Left out loses it all.
_LOSS_BY_TIER = (0.0, 0.6, 0.75, 0.85)
# Past each of these shares of all she could lose, every further point costs one point more.
_FAIRNESS_STEPS = (0.35, 0.65)
_OFF_IN_USUAL = 0.25


def wish_costs(inputs: PeriodInputs) -> tuple[NDArray[np.int64], list[Total]]:
    """The cost of each cell, and rules that make a nurse's losses dearer as they mount."""
    cost = np.zeros(inputs.shape, dtype=np.int64)
    rules = []
    for nurse, weight in enumerate(
        inputs.history.weights(inputs.ward.wish_policy, inputs.contracts)
    ):
        cost[nurse], worst = _her_costs(inputs, nurse, weight)
        if worst:
            rules.append(
                Total(
                    nurses=(nurse,),
                    days=tuple(inputs.days),
                    weights=tuple(map(tuple, cost[nurse].tolist())),
                    bounds=tuple(at_most(round(worst * step), 1) for step in _FAIRNESS_STEPS),
                    source=WISHES_SOURCE,
                )
            )
        cost[nurse, :, OFF] += _cost_of_resting(inputs, nurse)
        # Stars stay out of the convex penalty above: they would raise its thresholds for her.
        for day, ranking in starred_days(inputs, nurse).items():
            star = penalties.STAR * weight.asked * _losses(inputs, tiers(ranking))
            cost[nurse, day] += np.rint(star).astype(np.int64)
    return cost, rules


def firm_costs(inputs: PeriodInputs) -> NDArray[np.int64]:
    """Only a first choice meets a firm wish."""
    cost = np.zeros(inputs.shape, dtype=np.int64)
    keys = [key_of(plan_id) for plan_id in inputs.layout.plan_id[:-1]]
    for nurse in inputs.nurses:
        for day, ranking in firm_days(inputs, nurse).items():
            cost[nurse, day, :-1] = penalties.FIRM_WISH * ~np.isin(keys, first_choices(ranking))
    return cost


def firm_days(inputs: PeriodInputs, nurse: int) -> dict[int, Ranking]:
    firm = inputs.wishes[nurse].get("firm", [])
    asked = asked_days(inputs, nurse).items() if firm else ()
    return {day: ranking for day, ranking in asked if str(inputs.dates[day]) in firm}


def asked_days(inputs: PeriodInputs, nurse: int) -> dict[int, Ranking]:
    asked = inputs.wishes[nurse]["asked"]
    days = ((day, asked.get(when.isoformat())) for day, when in enumerate(inputs.dates))
    return {day: ranking for day, ranking in days if ranking and not inputs.is_away[nurse, day]}


def starred_days(inputs: PeriodInputs, nurse: int) -> dict[int, Ranking]:
    """If the allowance was lowered after she chose her stars, the earliest of them count."""
    stars = inputs.wishes[nurse].get("starred", [])
    if not stars:
        return {}
    days = [(d, r) for d, r in asked_days(inputs, nurse).items() if str(inputs.dates[d]) in stars]
    return dict(days[: inputs.ward.star_allowance])


def _losses(
    inputs: PeriodInputs, places: dict[str, int], *, is_usual: bool = False
) -> NDArray[np.float64]:
    """[choice] -> the share of a wish that it loses. Her usual ranking judges no office day."""
    losses = np.zeros(inputs.shape[2])
    for choice in (OFF, *(inputs.open_shifts if is_usual else inputs.on_duty)):
        tier = places.get(key_of(inputs.layout.plan_id[choice]))
        losses[choice] = 1 if tier is None else _LOSS_BY_TIER[min(tier, len(_LOSS_BY_TIER) - 1)]
    return losses


def _usual_points(inputs: PeriodInputs, nurse: int, weight: Weight) -> tuple[float, float]:
    """What one shift under her usual ranking is worth, and how many she can expect."""
    four_weeks = inputs.weekly_minutes(nurse) * 4 / inputs.typical_shift
    points = penalties.USUAL_RANKING_BUDGET / max(four_weeks, 8) * weight.usual
    return points, inputs.due(nurse) / inputs.typical_shift


def _her_costs(inputs: PeriodInputs, nurse: int, weight: Weight) -> tuple[NDArray[np.int64], float]:
    cost, worst = np.zeros(inputs.shape[1:]), 0.0
    if usual := shift_tiers(inputs.wishes[nurse]["usual"]):
        points, shifts = _usual_points(inputs, nurse, weight)
        cost[:] = points * _losses(inputs, usual | {DAY_OFF: 0}, is_usual=True)
        worst += points * shifts
    firm = firm_days(inputs, nurse)  # They take nothing from her budget.
    asked = {day: wish for day, wish in asked_days(inputs, nurse).items() if day not in firm}
    per_four_weeks = max(len(asked) * 28 / len(inputs.days), penalties.FULL_STRENGTH_WISHES)
    points = penalties.ASKED_DAYS_BUDGET / per_four_weeks * weight.asked
    for day, ranking in asked.items():
        cost[day] = points * _losses(inputs, tiers(ranking))
    return np.rint(cost).astype(np.int64), worst + points * len(asked)


def _cost_of_resting(inputs: PeriodInputs, nurse: int) -> NDArray[np.int64]:
    """A tie-break: a nurse who ranks a day off low is the first to be given an extra shift."""
    cost = np.zeros(len(inputs.days), dtype=np.int64)
    if usual := inputs.wishes[nurse]["usual"]:
        points, _ = _usual_points(inputs, nurse, Weight())
        cost[:] = round(points * _OFF_IN_USUAL * _losses(inputs, tiers(usual))[OFF])
        cost[list(asked_days(inputs, nurse))] = 0
    return cost


def stability(inputs: PeriodInputs, demands: list[Demand]) -> Iterator[Stability]:
    """Blocking pairs, over the days that nurses asked for. Only the priority order counts them."""
    if inputs.ward.wish_policy != inputs.ward.WishPolicy.PRIORITY:
        return
    ranks = np.full(inputs.shape, UNLISTED)
    for nurse in inputs.nurses:
        for day, ranking in asked_days(inputs, nurse).items():
            listed = tiers(ranking)
            for choice in (OFF, *inputs.open_shifts):
                ranks[nurse, day, choice] = listed.get(
                    key_of(inputs.layout.plan_id[choice]), UNLISTED
                )
    places, least = np.zeros((2, *inputs.shape[1:]), dtype=np.int64)
    for demand in demands:
        if not demand.need.shift_type_id or demand.need.role_id:
            continue
        cell = demand.day, demand.choices[0]
        places[cell] = max(places[cell], demand.wanted if demand.most is None else demand.most)
        least[cell] = max(least[cell], demand.least)
    places[:, OFF] = np.maximum((~inputs.is_away).sum(axis=0) - least.sum(axis=1), 0)
    yield Stability(
        ranks=tuple(tuple(map(tuple, hers)) for hers in ranks.tolist()),
        priority=tuple(priority_places(inputs.contracts)),
        places=tuple(map(tuple, places.tolist())),
        price=penalties.BLOCKING_PAIR,
        source=PRIORITY_SOURCE,
    )
