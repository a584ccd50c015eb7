"""The nurses and days that one ward rule binds, and shorthand for writing it in solver rules."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from itertools import chain, groupby, pairwise
from operator import itemgetter
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from scheduling.models import WardRule
from scheduling.planning.problem import penalties
from scheduling.planning.problem.cover import wanted_numbers
from scheduling.planning.problem.demands import Demand
from scheduling.planning.problem.inputs import PeriodInputs
from scheduling.timeline.audience import binds, turning_days
from solvers import Bound, Cover, Groups, Pattern, Price, Run, Total

Key = TypeVar("Key", bound=Hashable)
Cells = tuple[tuple[int, int], ...]


class Window(NamedTuple):
    """All the dates of a total, which itself lists only its days in the period."""

    first: date
    last: date
    weeks: float = 0  # what an average divides by


Windows = dict[tuple[str, int, tuple[int, ...], int], Window]
"""By a total's source, nurse, days and base."""


@dataclass(frozen=True, eq=False)
class Scope:
    inputs: PeriodInputs
    rule: WardRule
    demands: list[Demand]
    # [nurse, day, choice]: what leave and the must-rules built so far leave open.
    possible: NDArray[np.bool_]
    # Some of its nurses, and the dates between which they have its skill or are in its group.
    part: tuple[tuple[int, ...], date, date] | None = None
    windows: Windows = field(default_factory=dict)  # filled in by builders, for their findings

    def __getitem__(self, parameter: str) -> Any:
        return self.rule.values[parameter]

    def by_dates(self) -> Iterator["Scope"]:
        """A scope for each run of days on which it binds some nurses. Most rules have one."""
        inputs, rule, found = self.inputs, self.rule, defaultdict(list)
        turns = sorted(map(inputs.layout.day, turning_days(rule))) if rule.excepted else []
        for nurse, hers in enumerate(inputs.terms):
            bound = (
                (range(start, stop), binds(rule, terms.tokens, inputs.dates[start]))
                for days, terms in hers
                for start, stop in pairwise(
                    [days[0], *(d for d in turns if d in days[1:]), days.stop]
                )
            )
            for is_bound, same in groupby(bound, itemgetter(1)):
                if is_bound:
                    stretches = [days for days, _is_bound in same]
                    found[stretches[0].start, stretches[-1].stop].append(nurse)
        if found and rule.kind == "team_size":  # It is about the team, so it cannot be cut up.
            found = defaultdict(list, {(0, len(inputs.days)): sorted({*chain(*found.values())})})
        for (start, stop), nurses in found.items():
            first = inputs.dates[start] if start else date.min
            last = inputs.dates[stop - 1] if stop in inputs.days else date.max
            if (scope := replace(self, part=(tuple(nurses), first, last))).days:
                yield scope

    @cached_property
    def nurses(self) -> tuple[int, ...]:
        if self.part:
            return self.part[0]
        return tuple(sorted({nurse for scope in self.by_dates() for nurse in scope.nurses}))

    @cached_property
    def days(self) -> tuple[int, ...]:
        return tuple(day for day in self.inputs.days if self.applies_on(day))

    def applies_on(self, day: int) -> bool:
        when = self.inputs.layout.date(day)
        if self.part and not self.part[1] <= when <= self.part[2]:
            return False
        return (self.rule.first_day or when) <= when <= (self.rule.last_day or when)

    @property
    def price(self) -> Price:
        return penalties.PER_BREACH[self.rule.strength]

    @property
    def minute_price(self) -> Price:
        return penalties.PER_MINUTE[self.rule.strength]

    def minutes(self, parameter: str) -> int:
        return round(float(self[parameter]) * 60)

    def choices(self, parameter: str) -> tuple[int, ...]:
        """Every plan that holds one of its shifts, sets or roles."""
        return self.inputs.plans.holding(*self[parameter])

    def calling(self, parameter: str) -> list[tuple[Sequence[int], Sequence[int], Sequence[int]]]:
        return [(self.nurses, self.days, self.choices(parameter))]

    def within(self, days: Iterable[int]) -> tuple[int, ...]:
        return tuple(day for day in days if day in self.inputs.days and self.applies_on(day))

    def shifts_wanted(self, days: Sequence[int], shifts: Sequence[int]) -> int:
        return int(wanted_numbers(self.inputs, self.demands).take(days, 0).take(shifts, 1).sum())

    def alike(
        self, key: Callable[[int], Key], among: Iterable[int] | None = None
    ) -> Iterator[tuple[Key, tuple[int, ...]]]:
        """The nurses grouped by `key`, so that those who differ in nothing share one rule."""
        found = defaultdict(list)
        for nurse in self.nurses if among is None else among:
            found[key(nurse)].append(nurse)
        return ((value, tuple(nurses)) for value, nurses in found.items())

    def run(self, shifts: tuple[int, ...], bound: Bound) -> Run:
        span = self.days[0], self.days[-1]
        return Run(
            nurses=self.nurses, shifts=shifts, bounds=(bound,), span=span, source=self.rule.source
        )

    def pattern(
        self,
        *steps: Sequence[int],
        starts: Iterable[int] | None = None,
        nurses: tuple[int, ...] | None = None,
    ) -> Iterator[Pattern]:
        """Forbids the steps wherever one of their days is bound by the rule."""
        reach = range(self.days[0] - len(steps) + 1, self.days[-1] + 1)
        days = tuple(reach if starts is None else (day for day in starts if day in reach))
        everywhere = starts is None and len(self.days) == len(self.inputs.days)
        if days and all(steps):
            yield Pattern(
                nurses=self.nurses if nurses is None else nurses,
                steps=tuple(map(tuple, steps)),
                starts=None if everywhere else days,
                price=self.price,
                source=self.rule.source,
            )

    def count(
        self,
        nurses: tuple[int, ...],
        days: tuple[int, ...],
        shifts: Sequence[int],
        *bounds: Bound,
        base: int = 0,
    ) -> Total:
        weights = (tuple(int(choice in shifts) for choice in range(self.inputs.shape[2])),)
        source = self.rule.source
        return Total(
            nurses=nurses, days=days, weights=weights, bounds=bounds, base=base, source=source
        )

    def hours(
        self, nurses: tuple[int, ...], days: tuple[int, ...], *bounds: Bound, base: int = 0
    ) -> Iterator[Total]:
        return paid_total(self.inputs, nurses, days, bounds, base=base, source=self.rule.source)

    def over(self, days: range, totals: Iterable[Total], *, weeks: float = 0) -> Iterator[Total]:
        """Notes all their days, for the sentence of a breach."""
        window = Window(self.inputs.layout.date(days[0]), self.inputs.layout.date(days[-1]), weeks)
        for total in totals:
            for nurse in total.nurses:
                self.windows.setdefault((total.source, nurse, total.days, total.base), window)
            yield total

    def groups(
        self, nurses: tuple[int, ...], groups: Iterable[Cells], bound: Bound, base: int = 0
    ) -> Groups:
        source = self.rule.source
        return Groups(
            nurses=nurses, groups=tuple(groups), bounds=(bound,), base=base, source=source
        )

    def cover(
        self, weights: dict[int, int], days: tuple[int, ...], shift_id: int, *bounds: Bound
    ) -> Cover:
        return Cover(
            nurses=tuple(weights),
            weights=tuple(weights.values()),
            days=days,
            shifts=self.inputs.plans.holding(shift_id),
            bounds=bounds,
            source=self.rule.source,
        )


def paid_total(
    inputs: PeriodInputs,
    nurses: tuple[int, ...],
    days: tuple[int, ...],
    bounds: tuple[Bound, ...],
    *,
    base: int = 0,
    source: str,
) -> Iterator[Total]:
    """One for all of them, but that a nurse who has worked other hours has her own."""
    usual = tuple(nurse for nurse in nurses if nurse not in inputs.real_spans)
    for who in filter(None, [usual, *((nurse,) for nurse in nurses if nurse in inputs.real_spans)]):
        paid = inputs.paid_to(who[0])
        rows = tuple(paid[day] for day in days)
        weights = rows[:1] if len(set(rows)) == 1 else rows  # they differ across a clock change
        yield Total(nurses=who, days=days, weights=weights, bounds=bounds, base=base, source=source)
