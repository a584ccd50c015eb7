"""The ward's cover needs, day by day."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from operator import attrgetter

import numpy as np
from numpy.typing import NDArray

from scheduling.models import CoverNeed, Strength
from scheduling.planning.problem import penalties
from scheduling.planning.problem.inputs import PeriodInputs
from scheduling.timeline import Terms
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
    booked: int = 0  # bank and agency staff, who are taken off `least` and `wanted`


def who_counts(need: CoverNeed, terms: Iterable[Terms]) -> tuple[int, ...]:
    """By their places in `terms`."""
    grades = set(need.grades.all())
    return tuple(
        nurse
        for nurse, hers in enumerate(terms)
        if hers.gives_cover
        and (need.skill is None or need.skill in hers.skills)
        and (not grades or hers.grade in grades)
    )


def read_demands(inputs: PeriodInputs) -> list[Demand]:
    """One for each need and day, a need's days together.

    Bank and agency staff have no grade or skill, so they count only where any nurse will do.
    """
    changes = {0} | {days.start for hers in inputs.terms for days, _terms in hers}
    terms = {day: [inputs.terms_on(nurse, day) for nurse in inputs.nurses] for day in changes}
    demands = []
    for need in inputs.needs:
        choice, takes_anyone = inputs.layout.choices[need.shift_type_id], not need.who
        for day, when in enumerate(inputs.dates):
            if day in changes:
                nurses = who_counts(need, terms[day])
            level = need.level_on(when, is_holiday=when in inputs.holidays)
            least, wanted, most = (
                (level.least, level.wanted, level.maximum) if level else (0, 0, None)
            )
            most = None if most is None else max(most, wanted)
            booked = inputs.booked[day, choice] * takes_anyone
            least, wanted = max(least - booked, 0), max(wanted - booked, 0)
            demands.append(Demand(need, day, choice, nurses, least, wanted, most, booked))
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
    everyone = tuple(inputs.nurses)
    for day, numbers in enumerate(wanted_numbers(inputs, demands).tolist()):
        counted = tuple(np.flatnonzero(inputs.gives_cover[:, day]).tolist())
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
