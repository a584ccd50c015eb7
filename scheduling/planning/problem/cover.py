"""The ward's cover needs, day by day."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from operator import attrgetter

import numpy as np
from numpy.typing import NDArray

from scheduling.models import Contract, CoverNeed, Strength
from scheduling.planning.problem import penalties
from scheduling.planning.problem.inputs import PeriodInputs
from solvers import SHORTFALL, Bound, Cover, at_least, at_most

SURPLUS_SOURCE = "surplus"


@dataclass(frozen=True)
class Demand:
    need: CoverNeed
    day: int
    choice: int
    nurses: tuple[int, ...]  # who counts
    least: int
    wanted: int
    most: int | None


def who_counts(
    need: CoverNeed, contracts: list[Contract], skill_ids: list[set[int]]
) -> tuple[int, ...]:
    """By their places in `contracts`."""
    grades = {grade.pk for grade in need.grades.all()}
    return tuple(
        nurse
        for nurse, contract in enumerate(contracts)
        if contract.gives_cover
        and (need.skill_id is None or need.skill_id in skill_ids[nurse])
        and (not grades or contract.nurse.grade_id in grades)
    )


def read_demands(inputs: PeriodInputs) -> list[Demand]:
    """One for each need and day, a need's days together."""
    demands = []
    for need in inputs.needs:
        nurses = who_counts(need, inputs.contracts, inputs.skill_ids)
        choice = inputs.layout.choices[need.shift_type_id]
        for day, when in enumerate(inputs.dates):
            level = need.level_on(when, is_holiday=when in inputs.holidays)
            least, wanted, most = (
                (level.least, level.wanted, level.maximum) if level else (0, 0, None)
            )
            most = None if most is None else max(most, wanted)
            demands.append(Demand(need, day, choice, nurses, least, wanted, most))
    return demands


def wanted_numbers(
    inputs: PeriodInputs,
    demands: list[Demand],
    number: Callable[[Demand], int] = attrgetter("wanted"),
) -> NDArray[np.int64]:
    """[day, choice] -> a floor on the nurses it takes to give each demand there its `number`."""
    by_cell = defaultdict(list)
    for demand in demands:
        by_cell[demand.day, demand.choice].append((number(demand), demand.nurses))
    wanted = np.zeros(inputs.shape[1:], dtype=np.int64)
    for cell, asks in by_cell.items():
        asks.sort(reverse=True)
        wanted[cell] = max(_added_up(asks[first:]) for first in range(len(asks)))
    return wanted


def _added_up(asks: list[tuple[int, tuple[int, ...]]]) -> int:
    """A senior also counts among all nurses, so only numbers that share nobody add up."""
    total, counted = asks[0][0], set(asks[0][1])
    for number, nurses in asks[1:]:
        if counted and nurses and counted.isdisjoint(nurses):
            total += number
            counted.update(nurses)
    return total


def cover_rules(demands: list[Demand]) -> Iterator[Cover]:
    for demand in demands:
        if bounds := tuple(_bounds(demand)):
            yield Cover(
                nurses=demand.nurses,
                days=(demand.day,),
                shifts=(demand.choice,),
                bounds=bounds,
                source=demand.need.source,
            )


def spread_surplus(inputs: PeriodInputs, demands: list[Demand]) -> Iterator[Cover]:
    """Spare hours are spread thinly, and kept off shifts that nobody needs."""
    counted = tuple(n for n in inputs.nurses if inputs.contracts[n].gives_cover)
    everyone = tuple(inputs.nurses)
    for day, numbers in enumerate(wanted_numbers(inputs, demands).tolist()):
        for choice in inputs.open_shifts:
            steps = tuple(at_most(numbers[choice] + n, penalties.OVER_PREFERRED) for n in (0, 1, 3))
            yield Cover(
                nurses=counted if numbers[choice] else everyone,
                days=(day,),
                shifts=(choice,),
                bounds=steps if numbers[choice] else (at_most(0, penalties.UNNEEDED_SHIFT),),
                source=SURPLUS_SOURCE,
            )


def _bounds(demand: Demand) -> Iterator[Bound]:
    price = penalties.PER_BREACH[demand.need.strength]
    if demand.least:
        yield at_least(demand.least, SHORTFALL if demand.need.strength == Strength.MUST else price)
    if demand.wanted > demand.least:
        yield at_least(demand.wanted, penalties.UNDER_PREFERRED)
    if demand.most is not None:
        yield at_most(demand.most, price)
