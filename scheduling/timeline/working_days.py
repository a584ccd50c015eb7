"""The days on which a nurse can work, and each day's share of her week."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property, lru_cache
from itertools import accumulate
from math import lcm
from typing import Any, NamedTuple

from scheduling.dated import Dated, ending
from scheduling.models import Strength, Ward, WardRule

EVERY_DAY = frozenset(range(7))
DAY_KINDS = "only_weekdays", "never_weekdays", "fixed_pattern", "rotating_pattern"
_OFF = "-"  # in a pattern


class DayRule(NamedTuple):
    """A must-rule of one of `DAY_KINDS`. A ward keeps its former ones as JSON lists of these."""

    kind: str
    values: dict[str, Any]
    nurse_id: int | None
    group: str
    skill_id: int | None
    first_day: str
    last_day: str
    who: Sequence[str] = ()
    excepted: Sequence[Any] = ()

    @property
    def tokens(self) -> list[str]:
        named = {"skill": self.skill_id, "group": self.group, "nurse": self.nurse_id}
        return [*(f"{name}:{key}" for name, key in named.items() if key), *self.who]


def day_rules_by_ward(wards: Iterable[int]) -> dict[int, list[DayRule]]:
    found: dict[int, list[DayRule]] = {pk: [] for pk in wards}
    for rule in WardRule.objects.filter(ward__in=found, kind__in=DAY_KINDS, strength=Strength.MUST):
        days = str(rule.first_day or date.min), str(rule.last_day or date.max)
        who = rule.nurse_id, rule.group.casefold(), rule.skill_id
        found[rule.ward_id].append(
            DayRule(rule.kind, rule.values, *who, *days, rule.who, rule.excepted)
        )
    return found


def dated_day_rules(ward: Ward, latest: list[DayRule]) -> Dated[list[DayRule]]:
    former = (
        (date.fromisoformat(day), [DayRule(*rule) for rule in rules])
        for day, rules in ward.former_day_rules
    )
    return ending(former, latest)


class Pattern(NamedTuple):
    origin: int  # the ordinal of a date on which it starts
    minutes: tuple[int, ...]  # of each step: 0 for a day off, else its weight among the others


@dataclass(frozen=True)
class Cycle:
    """Her days repeat in whole weeks. The hours of those weeks are shared among them by weight."""

    weights: tuple[int, ...]  # from a Monday whose ordinal, less one, is a multiple of its length

    def share(self, day: date) -> float:
        """Of one week."""
        return self._shares[(day.toordinal() - 1) % len(self.weights)]

    def shares(self, first: date, last: date) -> float:
        return (self._until(last.toordinal()) - self._until(first.toordinal() - 1)) * self._unit

    def whole_minutes(self, weekly: int, day: date) -> int:
        """Rounded so that the days of a cycle make its weeks exactly."""
        index, whole = (day.toordinal() - 1) % len(self.weights), self._sums[-1] * 7 or 1
        before, after = (weekly * len(self.weights) * n // whole for n in self._sums[index:][:2])
        return after - before

    @cached_property
    def days_a_week(self) -> float:
        return 7 * sum(map(bool, self.weights)) / len(self.weights)

    def _until(self, days: int) -> int:
        cycles, rest = divmod(days, len(self.weights))
        return cycles * self._sums[-1] + self._sums[rest]

    @cached_property
    def _sums(self) -> list[int]:
        return [0, *accumulate(self.weights)]

    @cached_property
    def _unit(self) -> float:
        return len(self.weights) / 7 / (self._sums[-1] or 1)

    @cached_property
    def _shares(self) -> list[float]:
        return [weight * self._unit for weight in self.weights]


SEVENTHS = Cycle((1,) * 7)


def origin_of(values: dict[str, Any], nurse_id: int) -> date | None:
    """A date on which a pattern starts for her. None if it rotates, and she has no week in it."""
    week = values["weeks"].get(str(nurse_id)) if "weeks" in values else 1
    return date.fromisoformat(values["origin"]) - timedelta(weeks=week - 1) if week else None


def cycle_of(
    working_days: list[int], rules: Iterable[DayRule], paid: dict[int, int], nurse_id: int
) -> Cycle:
    """`rules` are those that bind her, and `paid` has each shift type's minutes."""
    weekdays, pattern = frozenset(working_days) or EVERY_DAY, None
    for rule in rules:
        if rule.kind == "only_weekdays":
            weekdays &= set(rule.values["weekdays"])
        elif rule.kind == "never_weekdays":
            weekdays -= set(rule.values["weekdays"])
        elif (origin := origin_of(rule.values, nurse_id)) is not None:
            steps = rule.values["sequence"]
            named = [paid[step] for step in steps if step in paid]
            usual = sum(named) // len(named) if named else 1
            minutes = tuple(0 if step == _OFF else paid.get(step, usual) for step in steps)
            pattern = Pattern(origin.toordinal(), minutes)
    return _cycle(weekdays, pattern)


@lru_cache(256)
def _cycle(weekdays: frozenset[int], pattern: Pattern | None) -> Cycle:
    origin, minutes = pattern or Pattern(0, (1,))
    return Cycle(
        tuple(
            minutes[(index + 1 - origin) % len(minutes)] * (index % 7 in weekdays)
            for index in range(lcm(7, len(minutes)))
        )
    )
