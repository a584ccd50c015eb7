"""Cover and Total rules: which counters each cell adds to, and how much."""

from typing import Final, NamedTuple

import numpy as np

from solvers.annealing.counters import CounterBuilder, add_to, grouped
from solvers.annealing.incremental import ANYONE, IncrementalEvaluation
from solvers.annealing.jit import Indices, Integers, Records, kernel
from solvers.annealing.search_state import SearchState, horizon
from solvers.problem import Problem
from solvers.rules import Cover, Total

COVER_TERM: Final = np.dtype([("constraint", "u4"), ("weight", "i8")])
TOTAL_TERM: Final = np.dtype([("constraint", "u4"), ("row", "u4")])


class Covers(NamedTuple):
    """Nurses who count alike in every Cover are of one kind: a swap between them changes none."""

    kind: Indices  # [nurse]
    starts: Indices  # [(kind * days + day) * shifts + shift] -> its first term
    terms: Records  # of COVER_TERM
    shifts: int


class Totals(NamedTuple):
    starts: Indices  # [nurse * days + day] -> its first term
    terms: Records  # of TOTAL_TERM
    weights: Integers  # [row, shift]


def _span(days: tuple[int, ...], lead: int) -> tuple[int, int]:
    return lead + min(days, default=0), lead + max(days, default=0)


def compile_covers(problem: Problem, builder: CounterBuilder) -> Covers:
    (lead, days), shifts = horizon(problem), problem.choices + 1
    rules = [rule for rule in problem.rules if isinstance(rule, Cover)]
    weights = np.zeros((problem.nurses, len(rules)), dtype=np.int64)
    feeds = []  # (rule, constraint, day * shifts + shift)
    for number, rule in enumerate(rules):
        np.add.at(weights[:, number], list(rule.nurses), rule.weights or 1)
        step = int(np.abs(weights[:, number]).max()) or 1
        cells = rule.shifts_by_day
        span = _span(tuple(day for day, _shifts in cells), lead)
        constraint = builder.add(ANYONE, span, rule.bounds, 0, step)
        feeds += [(number, constraint, (lead + d) * shifts + s) for d, some in cells for s in some]
    numbers: dict[bytes, int] = {}
    kind_of = [numbers.setdefault(row.tobytes(), len(numbers)) for row in weights]
    rule_of, constraints, places = np.array(feeds, dtype=np.int64).reshape(-1, 3).T
    table = weights[np.unique(kind_of, return_index=True)[1]][:, rule_of]  # [kind, feed]
    kinds, fed = np.nonzero(table)
    starts, order = grouped(kinds * days * shifts + places[fed], len(numbers) * days * shifts)
    terms = np.zeros(len(order), dtype=COVER_TERM)
    terms["constraint"], terms["weight"] = constraints[fed][order], table[kinds, fed][order]
    return Covers(np.array(kind_of, dtype=np.uint32), starts, terms, shifts)


def _step(row: tuple[int, ...]) -> float:
    """What changing a cell typically adds: the mean distance of the weights from the lowest."""
    lowest = min(row)
    return sum(weight - lowest for weight in row) / max(len(row) - row.count(lowest), 1)


def compile_totals(problem: Problem, builder: CounterBuilder) -> Totals:
    lead, days = horizon(problem)
    numbers: dict[tuple[int, ...], int] = {}
    steps: list[float] = []
    keys: list[int] = []
    constraints: list[int] = []
    rows: list[int] = []
    for rule in problem.rules:
        if not isinstance(rule, Total):
            continue
        for row in rule.weights:
            if row not in numbers:
                numbers[row] = len(steps)
                steps.append(_step(row))
        own = [numbers[row] for row in rule.weights]
        moving = [steps[row] for row in own if steps[row]] or [1]
        step, span = sum(moving) / len(moving), _span(rule.days, lead)
        for nurse in rule.nurses:
            keys += [nurse * days + lead + day for day in rule.days]
            constraints += [builder.add(nurse, span, rule.bounds, rule.base, step)] * len(rule.days)
            rows += own * len(rule.days) if len(own) == 1 else own
    weights = np.zeros((len(numbers), problem.choices + 1), dtype=np.int64)
    for row, number in numbers.items():
        weights[number, :-1] = row
    key_of, row_of = np.array(keys, dtype=np.int64), np.array(rows, dtype=np.int64)
    counted = np.flatnonzero(np.count_nonzero(weights, axis=1)[row_of])
    starts, order = grouped(key_of[counted], problem.nurses * days)
    terms = np.zeros(len(order), dtype=TOTAL_TERM)
    terms["constraint"] = np.array(constraints)[counted[order]]
    terms["row"] = row_of[counted[order]]
    return Totals(starts, terms, weights)


@kernel
def count_covers(covers: Covers, current: SearchState, evaluation: IncrementalEvaluation) -> None:
    days = current.roster.shape[1]
    for index in range(current.move[0].size):
        change = current.changes[index]
        cell = (covers.kind[change.nurse] * days + change.day) * covers.shifts
        for shift, sign in ((change.old, -1), (change.new, 1)):
            for place in range(covers.starts[cell + shift], covers.starts[cell + shift + 1]):
                term = covers.terms[place]
                add_to(evaluation, term.constraint, sign * term.weight)


@kernel
def count_totals(totals: Totals, current: SearchState, evaluation: IncrementalEvaluation) -> None:
    days = current.roster.shape[1]
    for index in range(current.move[0].size):
        change = current.changes[index]
        cell = change.nurse * days + change.day
        for place in range(totals.starts[cell], totals.starts[cell + 1]):
            term = totals.terms[place]
            amount = totals.weights[term.row, change.new] - totals.weights[term.row, change.old]
            if amount:
                add_to(evaluation, term.constraint, amount)
