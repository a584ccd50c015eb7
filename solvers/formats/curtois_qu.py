"""The shift scheduling format of Curtois and Qu (2014), written in the general rule kinds.

Nurses with the same limit share one rule, and rules share their tuples of nurses and days.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from solvers.formats.labelled import LabelledProblem
from solvers.formats.sections import Row, split_sections
from solvers.formats.text import MOST_CELLS, FormatError
from solvers.problem import OFF, Problem
from solvers.rules import Cover, Groups, Pattern, Rule, Run, Total, at_least, at_most

_SECTIONS = (
    "HORIZON",
    "SHIFTS",
    "STAFF",
    "DAYS_OFF",
    "SHIFT_ON_REQUESTS",
    "SHIFT_OFF_REQUESTS",
    "COVER",
)
_LIMITS = (
    "MaxTotalMinutes",
    "MinTotalMinutes",
    "MaxConsecutiveShifts",
    "MinConsecutiveShifts",
    "MinConsecutiveDaysOff",
    "MaxWeekends",
)
_FIRST_SATURDAY = 5  # every instance starts on a Monday


def parse(text: str) -> LabelledProblem:
    instance = _Instance(split_sections(text, _SECTIONS))
    instance.read_days_off()
    instance.read_requests()
    rules = (*instance.rest(), *instance.shift_caps(), *instance.contracts(), *instance.cover())
    problem = Problem(allowed=instance.allowed, cost=instance.cost, rules=rules)
    return LabelledProblem(problem, tuple(instance.nurses), tuple(instance.shifts))


def _index(rows: list[Row], first: int) -> dict[str, int]:
    index: dict[str, int] = {}
    for number, row in enumerate(rows, first):
        if not row.fields[0]:
            row.fail("the ID is empty")
        if index.setdefault(row.fields[0], number) != number:
            row.fail(f"the ID {row.fields[0]!r} is used twice")
    return index


def _parts(text: str) -> list[str]:
    return [part.strip() for part in text.split("|") if part.strip()]


class _Instance:
    def __init__(self, sections: dict[str, list[Row]]) -> None:
        for name in ("HORIZON", "SHIFTS", "STAFF"):
            if not sections[name]:
                raise FormatError(f"SECTION_{name} has no rows")
        self.sections = sections
        self.shifts = _index(sections["SHIFTS"], 1)
        self.nurses = _index(sections["STAFF"], 0)
        horizon, *extra = sections["HORIZON"]
        if extra:
            extra[0].fail("SECTION_HORIZON holds one number, the days")
        longest = MOST_CELLS // (len(self.nurses) * (len(self.shifts) + 1))
        self.days = horizon.number(horizon.unpack("Days")[0], "the horizon", 1, longest)
        self.everyone = tuple(self.nurses.values())
        self.every_day = tuple(range(self.days))
        self.working = tuple(self.shifts.values())
        shape = (len(self.nurses), self.days, len(self.shifts) + 1)
        self.allowed = np.ones(shape, dtype=np.bool_)
        self.cost = np.zeros(shape, dtype=np.int64)

    def _nurse(self, row: Row, label: str) -> int:
        return row.look_up(label, self.nurses, "STAFF")

    def _shift(self, row: Row, label: str) -> int:
        return row.look_up(label, self.shifts, "SHIFTS")

    def _day(self, row: Row, text: str) -> int:
        return row.number(text, "the day", 0, self.days - 1)

    def _shift_rows(self) -> Iterator[tuple[Row, str, str]]:
        for row in self.sections["SHIFTS"]:
            padded = Row(row.line, [*row.fields, ""]) if len(row.fields) == 2 else row
            _, minutes, cannot_follow = padded.unpack("ShiftID", "Minutes", "CannotFollow")
            yield row, minutes, cannot_follow

    def _staff_rows(self) -> Iterator[tuple[Row, str, list[str]]]:
        for row in self.sections["STAFF"]:
            _, caps, *limits = row.unpack("ID", "MaxShifts", *_LIMITS)
            yield row, caps, limits

    def _requests(self, section: str) -> Iterator[tuple[tuple[int, int, int], int]]:
        for row in self.sections[section]:
            nurse, day, shift, weight = row.unpack("EmployeeID", "Day", "ShiftID", "Weight")
            cell = self._nurse(row, nurse), self._day(row, day), self._shift(row, shift)
            yield cell, row.number(weight, "the weight")

    def read_days_off(self) -> None:
        for row in self.sections["DAYS_OFF"]:
            nurse = self._nurse(row, row.fields[0])
            for day in filter(None, row.fields[1:]):
                self.allowed[nurse, self._day(row, day), 1:] = False

    def read_requests(self) -> None:
        for (nurse, day, shift), weight in self._requests("SHIFT_ON_REQUESTS"):
            self.cost[nurse, day] += weight
            self.cost[nurse, day, shift] -= weight
        for cell, weight in self._requests("SHIFT_OFF_REQUESTS"):
            self.cost[cell] += weight

    def rest(self) -> Iterator[Rule]:
        followed = defaultdict(list)
        for shift, (row, _, labels) in enumerate(self._shift_rows(), 1):
            if banned := {self._shift(row, label) for label in _parts(labels)}:
                followed[tuple(sorted(banned))].append(shift)
        for second, first in followed.items():
            yield Pattern(nurses=self.everyone, steps=(tuple(first), second), source="rest")

    def shift_caps(self) -> Iterator[Rule]:
        """A cap of zero forbids the cells, and a cap that cannot bind is dropped."""
        capped = defaultdict(list)
        for nurse, (row, caps, _) in enumerate(self._staff_rows()):
            seen = set()
            for part in _parts(caps):
                label, equals, text = map(str.strip, part.partition("="))
                if not equals or label in seen:
                    row.fail(f"MaxShifts gives each shift once, as in E=14|L=7; found {part!r}")
                seen.add(label)
                shift, cap = self._shift(row, label), row.number(text, f"the cap on {label}")
                if cap == 0:
                    self.allowed[nurse, :, shift] = False
                elif cap < self.days:
                    capped[shift, cap].append(nurse)
        for (shift, cap), nurses in capped.items():
            yield Total(
                nurses=tuple(nurses),
                days=self.every_day,
                weights=(tuple(int(other == shift) for other in (OFF, *self.working)),),
                bounds=(at_most(cap),),
                source="most shifts of a kind",
            )

    def contracts(self) -> Iterator[Rule]:
        lengths = (0, *(row.number(text, "the length") for row, text, _ in self._shift_rows()))
        weekends = tuple(
            tuple((day, shift) for day in self.every_day[at : at + 2] for shift in self.working)
            for at in range(_FIRST_SATURDAY, self.days, 7)
        )
        contracts = defaultdict(list)
        for nurse, (row, _, limits) in enumerate(self._staff_rows()):
            contracts[tuple(map(row.number, limits, _LIMITS))].append(nurse)
        for (most, least, longest, shortest, rest, most_weekends), members in contracts.items():
            nurses = tuple(members)
            hours, run = (at_least(least), at_most(most)), (at_least(shortest), at_most(longest))
            yield Total(
                nurses=nurses,
                days=self.every_day,
                weights=(lengths,),
                bounds=hours,
                source="minutes",
            )
            yield Run(nurses=nurses, shifts=self.working, bounds=run, source="days in a row")
            yield Run(nurses=nurses, shifts=(OFF,), bounds=(at_least(rest),), source="days off")
            yield Groups(
                nurses=nurses, groups=weekends, bounds=(at_most(most_weekends),), source="weekends"
            )

    def cover(self) -> Iterator[Rule]:
        names = ("Requirement", "WeightForUnder", "WeightForOver")
        for row in self.sections["COVER"]:
            day, shift, *numbers = row.unpack("Day", "ShiftID", *names)
            need, under, over = map(row.number, numbers, names)
            yield Cover(
                nurses=self.everyone,
                days=(self._day(row, day),),
                shifts=(self._shift(row, shift),),
                bounds=(at_least(need, under), at_most(need, over)),
                source="cover",
            )
