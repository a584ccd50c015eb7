"""The Cover rules, which are all that ties one nurse to another, as rows of a matrix."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from solvers.columns.curves import cheapest_counts, corners, price_at, stack
from solvers.columns.jit import Bools, Floats, Ints, Longs, Shifts, entry_point, leaf
from solvers.columns.tariff import Tariff
from solvers.problem import Problem
from solvers.rules import Bound, Cover


class Covers(NamedTuple):
    """Rules that count the same cells share a row. Cells are numbered as in `allowed.ravel()`."""

    first: Ints  # [cell + 1] -> entry
    row: Ints  # [entry]
    weight: Floats  # [entry]
    curves: Floats  # [row, corner, 2]
    days: int
    choices: int


def compile_covers(problem: Problem, tariff: Tariff) -> Covers:
    """Hard bounds get a high price instead of a wall, so any roster has a finite cost."""
    alike: dict[tuple[tuple[int, ...], ...], list[Bound]] = defaultdict(list)
    for rule in problem.rules:
        if isinstance(rule, Cover):
            weights = rule.weights or (1,) * len(rule.nurses)
            alike[rule.nurses, weights, rule.days, tuple(sorted(set(rule.shifts)))] += rule.bounds
    number = np.arange(problem.allowed.size).reshape(problem.allowed.shape)
    allowed, elastic, nothing = problem.allowed.ravel(), tariff.elastic(), np.zeros(0, dtype=int)
    cells, entries, curves = [nothing], [nothing], []
    for key, bounds in alike.items():
        nurses, per_nurse, days, shifts = (np.array(part, dtype=np.int64) for part in key)
        counted = number[nurses[:, None, None], days[:, None], shifts]
        is_open = allowed[counted]
        reach = per_nurse * is_open.any(axis=2).sum(axis=1)
        curve = corners(bounds, int(reach[reach < 0].sum()), int(reach[reach > 0].sum()), elastic)
        if any(price for _, price in curve):
            cells.append(counted[is_open])
            entries.append(per_nurse[is_open.nonzero()[0]])
            curves.append(curve)
    cell = np.concatenate(cells)
    order = np.argsort(cell, kind="stable")
    row = np.repeat(np.arange(-1, len(curves)), [len(part) for part in cells])
    return Covers(
        first=np.append(0, np.bincount(cell, minlength=allowed.size).cumsum()).astype(np.int32),
        row=row[order].astype(np.int32),
        weight=np.concatenate(entries)[order].astype(np.float64),
        curves=stack(curves),
        days=problem.days,
        choices=problem.choices,
    )


@leaf
def add_schedule(
    covers: Covers, nurse: int, schedule: Shifts, times: float, counts: Floats
) -> None:
    """Add her schedule to `counts` [row]. A day with a negative shift is left out."""
    for day, shift in enumerate(schedule):
        if shift >= 0:
            cell = (nurse * covers.days + day) * covers.choices + shift
            for entry in range(covers.first[cell], covers.first[cell + 1]):
                counts[covers.row[entry]] += times * covers.weight[entry]


@entry_point
def count_roster(covers: Covers, roster: Shifts) -> Floats:
    """[row]"""
    counts = np.zeros(len(covers.curves))
    for nurse in range(len(roster)):
        add_schedule(covers, nurse, roster[nurse], 1.0, counts)
    return counts


@entry_point
def rows_counting(covers: Covers, nurses: Longs, days: Bools) -> Bools:
    """[row] -> whether it counts one of these nurses on one of her `days` [nurse, day]."""
    touched = np.zeros(len(covers.curves), dtype=np.bool_)
    for nurse in nurses:
        for day in range(covers.days):
            if days[nurse, day]:
                cell = (nurse * covers.days + day) * covers.choices
                for entry in range(covers.first[cell], covers.first[cell + covers.choices]):
                    touched[covers.row[entry]] = True
    return touched


@entry_point
def cover_cost(curves: Floats, counts: Floats, rows: Longs) -> float:
    cost = 0.0
    for row in rows:
        # Rounding can put a blended count just outside its curve.
        cost += price_at(curves, row, min(max(counts[row], curves[row, 0, 0]), curves[row, -1, 0]))
    return cost


@entry_point
def cover_bound(curves: Floats, rates: Floats, counts: Floats, rows: Longs) -> float:
    """A lower bound on `cover_cost`, from the tangent to each row's curve at its rate."""
    bound = 0.0
    for row in rows:
        touch = cheapest_counts(curves, row, rates[row])[0]
        bound += price_at(curves, row, touch) + rates[row] * (counts[row] - touch)
    return bound


@entry_point
def cover_strain(curves: Floats, rates: Floats, counts: Floats, rows: Longs, most: float) -> float:
    """How far `cover_cost` stands above `cover_bound`, at no more than `most` for a unit of count.

    Without the cap, a hair's breadth of shortfall would drown everything else.
    """
    strain = 0.0
    for row in rows:
        count = min(max(counts[row], curves[row, 0, 0]), curves[row, -1, 0])
        least, greatest = cheapest_counts(curves, row, rates[row])
        touch = min(max(count, least), greatest)
        tangent = price_at(curves, row, touch) + rates[row] * (count - touch)
        strain += min(price_at(curves, row, count) - tangent, most * abs(count - touch))
    return strain
