"""Which of many small changes to one roster are legal, each taken by itself.

A change is legal if it breaks no must-rule and opens no gap, beyond what the roster does already.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from scheduling.planning.problem.compiling import CompiledProblem
from scheduling.planning.review.findings import findings_of, worse_in
from solvers import (
    Cover,
    Pattern,
    Problem,
    Roster,
    Rule,
    Stability,
    Violation,
    evaluate,
)

Change = Mapping[tuple[int, int], int]
"""(nurse, day) -> her new choice."""

_Row = tuple[int, tuple[tuple[int, int], ...]]
"""A nurse, and the (day, choice) cells in which her row differs from the roster's."""


def changed(choices: Roster, change: Change) -> Roster:
    after = choices.copy()
    for cell, choice in change.items():
        after[cell] = choice
    return after


def legal(compiled: CompiledProblem, choices: Roster, changes: Sequence[Change]) -> list[bool]:
    if not changes:
        return []
    rows = [_rows_of(change) for change in changes]
    sound = _sound_rows(compiled, choices, {row for some in rows for row in some})
    keeps_cover = _cover_test(compiled, choices)
    return [
        sound.issuperset(some) and keeps_cover(change)
        for change, some in zip(changes, rows, strict=True)
    ]


def _is_binding(rule: Rule) -> bool:
    if isinstance(rule, Pattern | Stability):
        return isinstance(rule.price, str)
    return any(isinstance(bound.price, str) for bound in rule.bounds)


def _binding(problem: Problem, choices: Roster) -> list[Violation]:
    return [v for v in evaluate(problem, choices).violations if isinstance(v.price, str)]


def _rows_of(change: Change) -> list[_Row]:
    cells = defaultdict(list)
    for (nurse, day), choice in sorted(change.items()):
        cells[nurse].append((day, choice))
    return [(nurse, tuple(hers)) for nurse, hers in cells.items()]


def _sound_rows(compiled: CompiledProblem, choices: Roster, tried: set[_Row]) -> set[_Row]:
    """Her own rules see no one else, so all rows are judged at once, as one very large ward."""
    rows: list[_Row] = [*tried, *{(nurse, ()) for nurse, _cells in tried}]
    nurses = [nurse for nurse, _cells in rows]
    roster = choices[nurses]
    for index, (_nurse, cells) in enumerate(rows):
        for day, choice in cells:
            roster[index, day] = choice
    found: dict[_Row, list[Violation]] = {row: [] for row in rows}
    for violation in _binding(_own_rules_for(compiled.problem, nurses), roster):
        assert violation.nurse is not None
        found[rows[violation.nurse]].append(violation)

    def is_sound(row: _Row) -> bool:
        nurse, cells = row
        if not found[row] or not found[nurse, ()]:
            return not found[row]
        after = changed(choices, {(nurse, day): choice for day, choice in cells})
        now, was = (
            findings_of(compiled, version, (replace(v, nurse=nurse) for v in found[key]))
            for version, key in ((after, row), (choices, (nurse, ())))
        )
        return not worse_in(now, than=was)

    return set(filter(is_sound, tried))


def _own_rules_for(problem: Problem, nurses: list[int]) -> Problem:
    """The problem with a row for each of `nurses`, who may repeat, and no rule between them."""
    copies = defaultdict(list)
    for row, nurse in enumerate(nurses):
        copies[nurse].append(row)
    rules = [
        replace(rule, nurses=rows)
        for rule in problem.rules
        if not isinstance(rule, Cover | Stability) and _is_binding(rule)
        if (rows := tuple(row for nurse in rule.nurses for row in copies.get(nurse, ())))
    ]
    allowed = problem.allowed[nurses]
    return Problem(
        allowed=allowed,
        cost=np.zeros(allowed.shape, dtype=np.int64),
        rules=tuple(rules),
        before=problem.before[nurses],
        after=problem.after[nurses],
    )


def _cover_test(compiled: CompiledProblem, choices: Roster) -> Callable[[Change], bool]:
    """Only the covers of the shifts that somebody leaves or joins need judging."""
    covers = defaultdict(list)
    for rule in compiled.problem.rules:
        if isinstance(rule, Cover) and _is_binding(rule):
            for day, counted in rule.shifts_by_day:
                for choice in counted:
                    covers[day, choice].append(rule)

    def keeps_cover(change: Change) -> bool:
        touched = {
            id(rule): rule
            for (nurse, day), new in change.items()
            for choice in (int(choices[nurse, day]), new)
            for rule in covers[day, choice]
            if nurse in rule.nurses
        }
        problem, after = (
            replace(compiled.problem, rules=(*touched.values(),)),
            changed(choices, change),
        )
        if not (now := findings_of(compiled, after, _binding(problem, after))):
            return True
        return not worse_in(now, than=findings_of(compiled, choices, _binding(problem, choices)))

    return keeps_cover
