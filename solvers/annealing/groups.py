"""Groups rules, as bit sets: the groups a nurse works in are the union of her cells' groups.

A rule's groups are cut into bundles of one word each. A bundle is a site of its own, which holds
that union and feeds the rule's counter.
"""

from typing import Final, NamedTuple

import numpy as np

from solvers.annealing.board import Board, Shifts, timeline
from solvers.annealing.compiling import WORD, Indices, Integers, Record, Records, count_bits, kernel
from solvers.annealing.counters import CounterPlan, add_to, grouped
from solvers.annealing.ledger import Ledger, stage
from solvers.problem import Problem
from solvers.rules import HARD, Groups

_FIELDS: Final = ("site", "counter", "first_day", "last_day", "first_row", "end_row", "room")
BUNDLE: Final = np.dtype([(name, "u4") for name in _FIELDS])

_Group = tuple[tuple[int, int], ...]


class Bundles(NamedTuple):
    starts: Indices  # [nurse] -> her first bundle
    bundles: Records  # of BUNDLE; `room` is how many of its groups the hard bounds let her work in
    day: Indices  # [row]
    member: Integers  # [row, shift]: the groups that hold this shift on the row's day
    tie_weeks: bool  # whether some group has more than a week of days


class _Rows:
    """The table of days and memberships, in which equal bundles share their rows."""

    def __init__(self, problem: Problem) -> None:
        lead, self._shifts = timeline(problem)[0], problem.choices + 1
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


def compile_groups(problem: Problem, plan: CounterPlan) -> Bundles:
    rows = _Rows(problem)
    owners, found = [], []
    for rule in problem.rules:
        if not isinstance(rule, Groups):
            continue
        groups = tuple(filter(None, rule.groups))
        parts = [rows.of(groups[bit : bit + WORD]) for bit in range(0, len(groups), WORD)]
        span = min((p[0] for p in parts), default=0), max((p[1] for p in parts), default=0)
        caps = [b.limit - rule.base for b in rule.bounds if b.side == "most" and b.price == HARD]
        room = max(min([WORD, *caps]), 0)
        for nurse in rule.nurses:
            counter = plan.add(nurse, span, rule.bounds, rule.base, 1)
            owners += [nurse] * len(parts)
            found += [(plan.sites.add(nurse, part[:2]), counter, *part, room) for part in parts]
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

    The count of groups stays flat until a group's last cell goes. This gives the search a slope.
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
def count_groups(table: Bundles, board: Board, ledger: Ledger) -> float:
    """Feed the counters, and return the rise in energy of the bundles' own sites."""
    rise, first, size = 0.0, 0, board.move[0].size
    for last in range(size):
        nurse = board.changes[last].nurse
        if last + 1 < size and board.changes[last + 1].nurse == nurse:
            continue
        first_day, last_day = board.changes[first].day, board.changes[last].day
        first = last + 1
        for place in range(table.starts[nurse], table.starts[nurse + 1]):
            bundle = table.bundles[place]
            if bundle.last_day < first_day or last_day < bundle.first_day:
                continue
            worked, site = 0, ledger.sites[bundle.site]
            for row in range(bundle.first_row, bundle.end_row):
                worked |= table.member[row, board.trial[nurse, table.day[row]]]
            excess, severity = count_bits(worked) - bundle.room, 0.0
            if excess > 0:
                cells = _cells_to_vacate(table, bundle, board.trial, nurse, worked)
                severity = excess - 1 / np.sqrt(cells)
            if worked != site.value or severity != site.severity:
                add_to(ledger, bundle.counter, count_bits(worked) - count_bits(site.value))
                rise += stage(ledger, bundle.site, worked, severity, 0, 0, 0)
    return rise
