"""Cover as solver rules, and how many nurses it takes."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from operator import attrgetter

import numpy as np
from numpy.typing import NDArray

from scheduling.models import Strength
from scheduling.planning.problem import penalties
from scheduling.planning.problem.demands import Demand
from scheduling.planning.problem.inputs import PeriodInputs
from solvers import SHORTFALL, Bound, Cover, at_least, at_most

SURPLUS_SOURCE = "surplus"


def wanted_numbers(
    inputs: PeriodInputs,
    demands: list[Demand],
    number: Callable[[Demand], int] = attrgetter("wanted"),
) -> NDArray[np.int64]:
    """[day, choice] -> the nurses it takes to give each demand its `number`.

    It is a floor for cover by shift. Where several shifts would do, it is one way among others.
    """
    alike = defaultdict(list)
    for demand in demands:
        alike[tuple(demand.cells)].append((number(demand), demand.nurses))
    asked = {}
    for cells, asks in alike.items():
        asks.sort(reverse=True)
        asked[cells] = max(_added_up(asks[first:]) for first in range(len(asks)))
    touching = defaultdict(list)
    for cells in asked:
        for cell in cells:
            touching[cell].append(cells)
    wanted, plans = np.zeros(inputs.shape[1:], dtype=np.int64), inputs.plans.by_choice

    def worth(cell: tuple[int, int]) -> tuple[bool, int, int, int]:
        is_plain = plans[cell[1]].second_id is None and cell[1] in inputs.open_shifts
        helped = sum(asked[cells] > 0 for cells in touching[cell])
        return is_plain, helped, -plans[cell[1]].parts, -int(wanted[cell])

    def breadth(cells: tuple[tuple[int, int], ...]) -> tuple[bool, int]:
        return not all(plans[choice].role_id for _day, choice in cells), len(cells)

    for cells in sorted(filter(None, asked), key=breadth):
        while asked[cells] > 0:
            step, best = (asked[cells], cells[0]) if len(cells) == 1 else (1, max(cells, key=worth))
            wanted[best] += step
            for others in touching[best]:
                asked[others] -= step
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
            yield _rule(demand, bounds, demand.source)


def _rule(demand: Demand, bounds: tuple[Bound, ...], source: str) -> Cover:
    return Cover(
        nurses=demand.nurses,
        days=(demand.day,),
        shifts=demand.choices,
        eve_shifts=demand.eve_choices,
        bounds=bounds,
        source=source,
    )


def spread_surplus(inputs: PeriodInputs, demands: list[Demand]) -> Iterator[Cover]:
    """Spare hours are spread thinly, and kept off shifts, roles and on-call that nobody needs."""
    everyone, plans = tuple(inputs.nurses), inputs.plans
    of_use = {cell for demand in demands if demand.wanted for cell in demand.cells}
    holding = [(shift, plans.holding(shift.pk)) for shift in inputs.cover_shifts]
    for day, numbers in enumerate(wanted_numbers(inputs, demands).tolist()):
        counted = tuple(np.flatnonzero(inputs.gives_cover[:, day]).tolist())
        for shift, choices in holding:
            number = sum(numbers[choice] for choice in choices)
            if is_wanted := not shift.is_on_call and (number or (day, choices[0]) in of_use):
                steps = tuple(at_most(number + n, penalties.OVER_PREFERRED) for n in (0, 1, 3))
            else:
                steps = (at_most(number, penalties.UNNEEDED_SHIFT),)
            nurses = counted if is_wanted else everyone
            yield Cover(
                nurses=nurses, days=(day,), shifts=choices, bounds=steps, source=SURPLUS_SOURCE
            )
    for demand in demands:
        if demand.need.role_id and demand.most is None and demand.wanted:
            yield _rule(demand, (at_most(demand.wanted, penalties.SPARE_ROLE),), SURPLUS_SOURCE)


def _bounds(demand: Demand) -> Iterator[Bound]:
    need = demand.need
    price = penalties.PER_BREACH[need.strength]
    if demand.least:
        yield at_least(demand.least, SHORTFALL if need.strength == Strength.MUST else price)
    if demand.wanted > demand.least:
        yield at_least(
            demand.wanted, penalties.UNDER_PREFERRED_BY_STRENGTH[need.preferred_strength]
        )
    if demand.most is not None:
        yield at_most(demand.most, price)
