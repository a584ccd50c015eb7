"""JSON to a problem, with every part checked against the problem's sizes."""

from collections.abc import Callable, Iterator
from dataclasses import fields

import numpy as np

from solvers.formats.json_node import ANY_NUMBER, NOT_NEGATIVE, POSITIVE, Node
from solvers.formats.json_writer import FORMAT, VERSION
from solvers.formats.labelled import LabelledProblem, numbered
from solvers.formats.text import MOST_CELLS
from solvers.problem import Problem, Roster
from solvers.rules import (
    HARD,
    SHORTFALL,
    UNLISTED,
    Bound,
    Cover,
    Groups,
    Pattern,
    Price,
    Rule,
    Run,
    Stability,
    Total,
)

_HEAD = ("format", "version", "nurses", "days", "shifts")
_BODY = ("allowed", "cost", "before", "after", "rules")


def loads(text: str) -> Problem:
    """Raises `FormatError`, naming the line or the JSON path at fault."""
    return parse(text).problem


def parse(text: str) -> LabelledProblem:
    root = Node.parse(text)
    _check_version(root)
    root.only(_HEAD + _BODY)
    nurses, days = _count(root["nurses"], POSITIVE), root["days"].integer(POSITIVE)
    choices = _count(root["shifts"], NOT_NEGATIVE) + 1
    if nurses * days * choices > MOST_CELLS:
        root.fail(f"{nurses} nurses, {days} days and {choices - 1} shifts are too many to hold")
    reader = _Reader(nurses, days, choices)
    allowed = np.ones((nurses, days, choices), dtype=np.bool_)
    for nurse, day, row in reader.cells(root.get("allowed", [])):
        allowed[nurse, day] = False
        allowed[nurse, day].put(row.integers(reader.shifts), True)
    cost = np.zeros(allowed.shape, dtype=np.int64)
    for nurse, day, row in reader.cells(root.get("cost", [])):
        cost[nurse, day] = row.integers(length=choices)
    problem = Problem(
        allowed=allowed,
        cost=cost,
        before=reader.fixed_days(root.get("before", [])),
        after=reader.fixed_days(root.get("after", [])),
        rules=tuple(map(reader.rule, root.get("rules", []).items())),
    )
    return LabelledProblem(problem, _labels(root["nurses"], 0), _labels(root["shifts"], 1))


def _check_version(root: Node) -> None:
    if root.get("format", None).value != FORMAT:
        root.fail(f'this JSON is not a problem file, which has "format": "{FORMAT}"')
    version = root["version"].integer(POSITIVE)
    if version > VERSION:
        root["version"].fail(
            f"the file is version {version} and this release reads up to version {VERSION}; "
            "upgrade Wardroster to open it"
        )


def _count(node: Node, among: range) -> int:
    """Nurses and shifts are given as a number or as a list of labels."""
    if isinstance(node.value, list) and len(node.value) in among:
        return len(node.value)
    return node.integer(among)


def _labels(node: Node, first: int) -> tuple[str, ...]:
    if not isinstance(node.value, list):
        return numbered(node.integer(), first)
    labels: dict[str, None] = {}
    for item in node.items():
        label = item.text().strip()
        if not label or label in labels:
            item.expected("a label that is not empty and not used already")
        labels[label] = None
    return tuple(labels)


def _price(node: Node) -> Price:
    if not isinstance(node.value, str):
        return node.integer(NOT_NEGATIVE)
    if node.value not in (HARD, SHORTFALL):
        node.expected('"hard", "shortfall" or a number of points')
    return HARD if node.value == HARD else SHORTFALL


def _bounds(rule: Node, limits: range = ANY_NUMBER) -> tuple[Bound, ...]:
    return tuple(
        Bound(
            "least" if side.choice(("least", "most")) == "least" else "most",
            limit.integer(limits),
            _price(price),
        )
        for side, limit, price in (bound.items(3) for bound in rule["bounds"].items())
    )


class _Reader:
    def __init__(self, nurses: int, days: int, choices: int) -> None:
        self.nurses, self.days, self.shifts = range(nurses), range(days), range(choices)
        self._every_nurse, self._every_day = tuple(self.nurses), tuple(self.days)
        self._kinds: dict[str, tuple[type[Rule], Callable[[Node, str], Rule]]] = {
            "cover": (Cover, self._cover),
            "total": (Total, self._total),
            "run": (Run, self._run),
            "pattern": (Pattern, self._pattern),
            "groups": (Groups, self._groups),
            "stability": (Stability, self._stability),
        }

    def cells(self, table: Node) -> Iterator[tuple[int, int, Node]]:
        """Each entry is a nurse, a day and then a row of numbers about that cell."""
        seen = set()
        for entry in table.items():
            if not isinstance(entry.value, list) or len(entry.value) < 2:
                entry.expected("a list that starts with a nurse and a day")
            nurse = Node(entry.value[0], f"{entry.path}[0]").integer(self.nurses)
            day = Node(entry.value[1], f"{entry.path}[1]").integer(self.days)
            if (nurse, day) in seen:
                entry.fail(f"nurse {nurse}, day {day} is listed twice")
            seen.add((nurse, day))
            yield nurse, day, Node(entry.value[2:], f"{entry.path}[2:]")

    def fixed_days(self, table: Node) -> Roster:
        rows = table.items(len(self.nurses)) if table.value != [] else []
        width = len(rows[0].items()) if rows else 0
        return np.array([row.integers(self.shifts, width) for row in rows], dtype=np.int64)

    def rule(self, node: Node) -> Rule:
        kind, read = self._kinds[node["kind"].choice(self._kinds)]
        node.only(["kind", *(field.name for field in fields(kind))])
        return read(node, node.get("source", "").text())

    def _nurses(self, rule: Node) -> tuple[int, ...]:
        return rule["nurses"].distinct(self.nurses) if "nurses" in rule else self._every_nurse

    def _days(self, rule: Node) -> tuple[int, ...]:
        return rule["days"].distinct(self.days) if "days" in rule else self._every_day

    def _by_day_and_shift(self, table: Node, among: range) -> tuple[tuple[int, ...], ...]:
        return tuple(row.integers(among, len(self.shifts)) for row in table.items(len(self.days)))

    def _cover(self, rule: Node, source: str) -> Cover:
        nurses = self._nurses(rule)
        return Cover(
            nurses=nurses,
            days=self._days(rule),
            shifts=rule["shifts"].integers(self.shifts),
            bounds=_bounds(rule),
            weights=rule["weights"].integers(length=len(nurses)) if "weights" in rule else None,
            source=source,
            eve_shifts=rule["eve_shifts"].integers(self.shifts) if "eve_shifts" in rule else (),
        )

    def _total(self, rule: Node, source: str) -> Total:
        days, rows = self._days(rule), rule["weights"].items()
        if not rows or len(rows) not in (1, len(days)):
            rule["weights"].fail(f"expected one row, or one for each of {len(days)} days")
        return Total(
            nurses=self._nurses(rule),
            days=days,
            weights=tuple(row.integers(length=len(self.shifts)) for row in rows),
            bounds=_bounds(rule),
            base=rule.get("base", 0).integer(),
            source=source,
        )

    def _run(self, rule: Node, source: str) -> Run:
        span = None
        if "span" in rule:
            first, last = span = rule["span"].integers(self.days, 2)
            if first > last:
                rule["span"].fail("the first day comes after the last")
        return Run(
            nurses=self._nurses(rule),
            shifts=rule["shifts"].integers(self.shifts),
            bounds=_bounds(rule, NOT_NEGATIVE),
            span=(span[0], span[1]) if span else None,
            source=source,
        )

    def _pattern(self, rule: Node, source: str) -> Pattern:
        steps = rule["steps"].items() or rule["steps"].expected("at least one step")
        return Pattern(
            nurses=self._nurses(rule),
            steps=tuple(step.integers(self.shifts) for step in steps),
            price=_price(rule.get("price", HARD)),
            starts=rule["starts"].distinct() if "starts" in rule else None,
            source=source,
        )

    def _groups(self, rule: Node, source: str) -> Groups:
        return Groups(
            nurses=self._nurses(rule),
            groups=tuple(tuple(map(self._cell, group.items())) for group in rule["groups"].items()),
            bounds=_bounds(rule),
            base=rule.get("base", 0).integer(),
            source=source,
        )

    def _cell(self, node: Node) -> tuple[int, int]:
        day, shift = node.items(2)
        return day.integer(self.days), shift.integer(self.shifts)

    def _stability(self, rule: Node, source: str) -> Stability:
        ranks, lists = range(UNLISTED, ANY_NUMBER.stop), rule["ranks"].items(len(self.nurses))
        return Stability(
            ranks=tuple(self._by_day_and_shift(table, ranks) for table in lists),
            priority=rule["priority"].integers(length=len(self.nurses)),
            places=self._by_day_and_shift(rule["places"], ANY_NUMBER),
            price=_price(rule.get("price", 1)),
            source=source,
        )
