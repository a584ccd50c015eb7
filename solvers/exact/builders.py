"""One builder for each kind of rule. Each charges exactly what `evaluate` does."""

from collections import defaultdict
from itertools import cycle

from solvers.evaluate import pattern_starts
from solvers.exact.bounds import add_bounds
from solvers.exact.formula import FALSE, TRUE, Sum
from solvers.exact.grid import Grid
from solvers.rules import HARD, UNLISTED, Bound, Cover, Groups, Pattern, Run, Stability, Total


def add_cover(grid: Grid, rule: Cover) -> None:
    count, cells = Sum(), [(day, frozenset(shifts)) for day, shifts in rule.shifts_by_day]
    for nurse, weight in zip(rule.nurses, rule.weights or cycle([1]), strict=False):
        grid.poll()
        for day, shifts in cells:
            count.add(grid.takes(nurse, day, shifts), weight)
    add_bounds(grid.formula, count, rule.bounds)


def add_total(grid: Grid, rule: Total) -> None:
    for nurse in rule.nurses:
        grid.poll()
        total, fixed = Sum(), rule.base
        for day, weights in zip(rule.days, cycle(rule.weights), strict=False):
            shifts, literals = grid.cell(nurse, day)
            if len(shifts) == 1:
                fixed += weights[shifts[0]]
            else:
                total.add_one_of(literals, [weights[shift] for shift in shifts])
        total.add_constant(fixed)
        add_bounds(grid.formula, total, rule.bounds)


def add_groups(grid: Grid, rule: Groups) -> None:
    groups = [_shifts_by_day(group) for group in rule.groups]
    for nurse in rule.nurses:
        grid.poll()
        count = Sum()
        count.add_constant(rule.base)
        for group in groups:
            days = [grid.takes(nurse, day, shifts) for day, shifts in group.items()]
            count.add(grid.formula.any_of(days), 1)
        add_bounds(grid.formula, count, rule.bounds)


def _shifts_by_day(group: tuple[tuple[int, int], ...]) -> dict[int, frozenset[int]]:
    shifts = defaultdict(set)
    for day, shift in group:
        shifts[day].add(shift)
    return {day: frozenset(found) for day, found in shifts.items()}


def add_pattern(grid: Grid, rule: Pattern) -> None:
    columns = [grid.lead + day for day in pattern_starts(rule, grid.problem)]
    for nurse in rule.nurses:
        rows = [grid.row(nurse, shifts)[offset:] for offset, shifts in enumerate(rule.steps)]
        matches = list(zip(*rows, strict=False))  # [first column][step]
        for column in columns:
            if FALSE not in matches[column]:
                grid.formula.charge(matches[column], rule.price)


def add_run(grid: Grid, rule: Run) -> None:
    first, last = (grid.lead + day for day in rule.span or (0, grid.problem.days - 1))
    for nurse in rule.nurses:
        row = grid.row(nurse, rule.shifts)
        for bound in rule.bounds:
            charge = _charge_long_runs if bound.side == "most" else _charge_short_runs
            charge(grid, row, bound, first, last)


def _charge_long_runs(grid: Grid, row: list[int], bound: Bound, first: int, last: int) -> None:
    """Penalise each window one day longer than the limit: a run k days too long contains k."""
    for start in range(len(row) - bound.limit):
        end = start + bound.limit
        # A window outside the span counts if its run goes on into the span. Such a run also has
        # a window inside the span, so a hard rule needs no more than those.
        if bound.price != HARD or (start <= last and end >= first):
            grid.formula.charge(row[min(start, last) : max(end, first) + 1], bound.price)


def _charge_short_runs(grid: Grid, row: list[int], bound: Bound, first: int, last: int) -> None:
    """Charges each way of starting a run and ending it too soon, with both edges known."""
    for start in range(1, min(last + 2, len(row))):
        opening = [~row[start - 1], row[start]]
        if FALSE in opening:
            continue
        for stop in range(max(start + 1, first), min(start + bound.limit, len(row))):
            # Where every early end is forbidden, the days between need not be named.
            between = [] if bound.price == HARD and start + 1 >= first else row[start + 1 : stop]
            units = bound.missed_by(stop - start)
            grid.formula.charge([*opening, *between, ~row[stop]], bound.price, units)


def add_stability(grid: Grid, rule: Stability) -> None:
    for day in range(grid.problem.days):
        lists = [ranks[day] for ranks in rule.ranks]
        for nurse, ranks in enumerate(lists):
            unlisted = frozenset(shift for shift, rank in enumerate(ranks) if rank == UNLISTED)
            entries = len(ranks) - len(unlisted)
            grid.formula.charge([grid.takes(nurse, day, unlisted)], rule.price, entries)
        for shift in range(grid.problem.choices):
            grid.poll()
            claims: dict[int, int] = {}
            for nurse, ranks in enumerate(lists):
                worse = frozenset(other for other, rank in enumerate(ranks) if rank > ranks[shift])
                if ranks[shift] == UNLISTED or (envies := grid.takes(nurse, day, worse)) == FALSE:
                    continue
                priority = rule.priority[nurse]
                if priority not in claims:
                    claims[priority] = _claim(grid, rule, day, shift, priority)
                grid.formula.charge([envies, claims[priority]], rule.price)


def _claim(grid: Grid, rule: Stability, day: int, shift: int, priority: int) -> int:
    """A literal that must hold if a nurse of this priority has a claim to the shift.

    She has none only if it is full, and full of nurses whom she cannot displace.
    """
    formula, places, only = grid.formula, rule.places[day][shift], frozenset([shift])
    secure, weaker = Sum(), []
    for nurse, ranks in enumerate(rule.ranks):
        holds = grid.takes(nurse, day, only)
        if ranks[day][shift] == UNLISTED or rule.priority[nurse] > priority:
            weaker.append(holds)
        else:
            secure.add(holds, 1)
    if secure.most < places:
        return TRUE
    if secure.least >= places:
        return formula.any_of(weaker)
    has_room = formula.hinted_value(secure) < places
    claim = formula.variable(has_room or any(map(formula.hinted, weaker)))
    for holds in weaker:
        formula.clause([~holds, claim])
    secure.add(claim, places - secure.least)
    formula.constrain(secure, places, secure.most)
    return claim
