"""Groups rules, as bit sets: the groups a nurse works in are the union of her cells' groups.

A rule's groups are cut into bundles of one machine word each. A bundle is a constraint of its own,
which holds that union and adds its size to the rule's counter.
"""

from typing import Final, NamedTuple

import numpy as np

from solvers.annealing.counters import CounterBuilder, add_to, grouped
from solvers.annealing.incremental import IncrementalEvaluation, stage
from solvers.annealing.jit import WORD, Indices, Integers, Record, Records, count_bits, kernel
from solvers.annealing.search_state import SearchState, Shifts, horizon
from solvers.problem import Problem
from solvers.rules import HARD, Groups

_FIELDS: Final = (
    "constraint",
    "counter",
    "first_day",
    "last_day",
    "first_row",
    "end_row",
    "capacity",
)
BUNDLE: Final = np.dtype([(name, "u4") for name in _FIELDS])

_Group = tuple[tuple[int, int], ...]


class Bundles(NamedTuple):
    starts: Indices  # [nurse] -> her first bundle
    bundles: Records  # of BUNDLE; `capacity` is how many groups the hard bounds let her work in
    day: Indices  # [row]
    member: Integers  # [row, shift]: the groups that hold this shift on the row's day
    tie_weeks: bool  # whether some group has more than a week of days


class _Rows:
    """The table of days and memberships, in which equal bundles share their rows."""

    def __init__(self, problem: Problem) -> None:
        lead, self._shifts = horizon(problem)[0], problem.choices + 1
        self._period = range(lead, lead + problem.days)
        self._known: dict[tuple[_Group, ...], tuple[int, int, int, int]] = {}
        self.longest = 0
        self.day: list[int] = []
        self.member: list[list[int]] = []

    def of(self, groups: tuple[_Group, ...]) -> tuple[int, int, int, int]:
        """The first and last day of these groups, and the stretch of their rows."""
        if groups not in self._known:
            days = sorted({day for group in groups for day, _ in group})
            member = {day: [0] * self._shifts for day in days}
            for bit, group in enumerate(groups):
                for day, shift in group:
                    member[day][shift] |= 1 << bit
            self.longest = max(self.longest, *(len(dict(group)) for group in groups))
            first = len(self.day)
            self.day += [self._period[day] for day in days]
            self.member += member.values()
            self._known[groups] = self.day[first], self.day[-1], first, len(self.day)
        return self._known[groups]


def compile_groups(problem: Problem, builder: CounterBuilder) -> Bundles:
    rows = _Rows(problem)
    owners, found = [], []
    for rule in problem.rules:
        if not isinstance(rule, Groups):
            continue
        groups = tuple(filter(None, rule.groups))
        parts = [rows.of(groups[bit : bit + WORD]) for bit in range(0, len(groups), WORD)]
        span = min((p[0] for p in parts), default=0), max((p[1] for p in parts), default=0)
        caps = [b.limit - rule.base for b in rule.bounds if b.side == "most" and b.price == HARD]
        capacity = max(min([WORD, *caps]), 0)
        for nurse in rule.nurses:
            counter = builder.add(nurse, span, rule.bounds, rule.base, 1)
            owners += [nurse] * len(parts)
            found += [
                (builder.constraints.add(nurse, part[:2]), counter, *part, capacity)
                for part in parts
            ]
    starts, order = grouped(np.array(owners, dtype=np.int64), problem.nurses)
    return Bundles(
        starts=starts,
        bundles=np.array(found, dtype=BUNDLE)[order],
        day=np.array(rows.day, dtype=np.uint32),
        member=np.array(rows.member, dtype=np.int64).reshape(-1, problem.choices + 1),
        tie_weeks=rows.longest > 7,
    )


@kernel
def _cells_to_vacate(table: Bundles, bundle: Record, trial: Shifts, nurse: int, worked: int) -> int:
    """How many cells she holds in the group she works in least.

    The count of groups is a plateau until a group's last cell goes. This gives the search a
    gradient.
    """
    fewest = trial.shape[1]
    while worked and fewest > 1:
        group, cells = worked & -worked, 0
        for row in range(bundle.first_row, bundle.end_row):
            cells += table.member[row, trial[nurse, table.day[row]]] & group != 0
        fewest = min(fewest, cells)
        worked ^= group
    return int(fewest)


@kernel
def count_groups(table: Bundles, current: SearchState, evaluation: IncrementalEvaluation) -> float:
    """Update the counters, and return the change in energy of the bundles' own constraints."""
    delta, first, size = 0.0, 0, current.move[0].size
    for last in range(size):
        nurse = current.changes[last].nurse
        if last + 1 < size and current.changes[last + 1].nurse == nurse:
            continue
        first_day, last_day = current.changes[first].day, current.changes[last].day
        first = last + 1
        for place in range(table.starts[nurse], table.starts[nurse + 1]):
            bundle = table.bundles[place]
            if bundle.last_day < first_day or last_day < bundle.first_day:
                continue
            worked, constraint = 0, evaluation.constraints[bundle.constraint]
            for row in range(bundle.first_row, bundle.end_row):
                worked |= table.member[row, current.trial[nurse, table.day[row]]]
            excess, severity = count_bits(worked) - bundle.capacity, 0.0
            if excess > 0:
                cells = _cells_to_vacate(table, bundle, current.trial, nurse, worked)
                severity = excess - 1 / np.sqrt(cells)
            if worked != constraint.value or severity != constraint.severity:
                gained = count_bits(worked) - count_bits(constraint.value)
                add_to(evaluation, bundle.counter, gained)
                delta += stage(evaluation, bundle.constraint, worked, severity, 0, 0, 0)
    return delta
