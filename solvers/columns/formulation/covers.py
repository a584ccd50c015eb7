"""The linking constraints: the Cover rules, as the rows of the master problem's sparse matrix."""

from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np

from solvers.columns.formulation.curves import breakpoints, cheapest_counts, price_at, stack
from solvers.columns.formulation.penalty_weights import PenaltyWeights
from solvers.columns.jit import Bools, Floats, Ints, Longs, Shifts, entry_point, leaf
from solvers.problem import Problem
from solvers.rules import Bound, Cover


class Covers(NamedTuple):
    """The matrix, compressed by cell, and each row's cost as a curve of its count.

    Rules that count the same cells share a row. Cells are numbered as in `allowed.ravel()`.
    """

    first: Ints  # [cell + 1] -> entry
    row: Ints  # [entry]
    weight: Floats  # [entry]
    curves: Floats  # [row, breakpoint, 2]
    days: int
    choices: int


def compile_covers(problem: Problem, penalties: PenaltyWeights) -> Covers:
    """Hard bounds are made elastic, with a high penalty, so every roster has a finite cost."""
    alike: dict[tuple[tuple[int, ...], ...], list[Bound]] = defaultdict(list)
    for rule in problem.rules:
        if isinstance(rule, Cover):
            weights = rule.weights or (1,) * len(rule.nurses)
            places = (d * problem.choices + s for d, some in rule.shifts_by_day for s in some)
            alike[rule.nurses, weights, tuple(places)] += rule.bounds
    number = np.arange(problem.allowed.size).reshape(problem.nurses, problem.days * problem.choices)
    allowed, elastic, nothing = problem.allowed.ravel(), penalties.elastic(), np.zeros(0, dtype=int)
    cells, entries, curves = [nothing], [nothing], []
    for key, bounds in alike.items():
        nurses, per_nurse, counting = (np.array(part, dtype=np.int64) for part in key)
        counted = number[nurses[:, None], counting]
        is_open = allowed[counted]
        days = counting // problem.choices
        times = Counter(counting.tolist())
        reach = np.zeros(len(nurses), dtype=np.int64)
        for day in set(days.tolist()):
            most = max(times[place] for place in counting[days == day].tolist())
            reach += per_nurse * most * is_open[:, days == day].any(axis=1)
        curve = breakpoints(
            bounds, int(reach[reach < 0].sum()), int(reach[reach > 0].sum()), elastic
        )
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
    """[row] -> the weighted count of the roster's cells in it."""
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
        # Rounding error can put a fractional count just outside its curve's domain.
        cost += price_at(curves, row, min(max(counts[row], curves[row, 0, 0]), curves[row, -1, 0]))
    return cost


@entry_point
def cover_bound(curves: Floats, duals: Floats, counts: Floats, rows: Longs) -> float:
    """A lower bound on `cover_cost`, from each curve's tangent with its dual as the slope."""
    bound = 0.0
    for row in rows:
        tangent_point = cheapest_counts(curves, row, duals[row])[0]
        bound += price_at(curves, row, tangent_point) + duals[row] * (counts[row] - tangent_point)
    return bound


@entry_point
def cover_gap(curves: Floats, duals: Floats, counts: Floats, rows: Longs, most: float) -> float:
    """`cover_cost` less `cover_bound`, which is zero under complementary slackness.

    A unit of count adds at most `most`. Otherwise a tiny fractional shortfall, at its very high
    penalty, would outweigh every other term.
    """
    gap = 0.0
    for row in rows:
        count = min(max(counts[row], curves[row, 0, 0]), curves[row, -1, 0])
        least, greatest = cheapest_counts(curves, row, duals[row])
        tangent_point = min(max(count, least), greatest)
        tangent = price_at(curves, row, tangent_point) + duals[row] * (count - tangent_point)
        gap += min(price_at(curves, row, count) - tangent, most * abs(count - tangent_point))
    return gap
