"""Each rule about one nurse as a weighted automaton that reads her shifts, fixed days included.

A rule gives a `step` function: from a state and a shift to the next state and its cost. Days with
the same step function have the same `phase`, so each layer is built once however long the period.
The automaton is unrolled to a `Graph`, as for a cost-regular constraint.
"""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from typing import TypeVar, cast

import numpy as np

from solvers.columns.formulation.penalty_weights import PenaltyWeights
from solvers.columns.jit import Longs
from solvers.columns.networks.graph import NO_ARC, Graph, TooWide
from solvers.evaluate import pattern_starts
from solvers.problem import Problem
from solvers.rules import HARD, Bound, Groups, Pattern, Run

MOST_STATES = 2000
MOST_SUMS = 100  # A Total can be a resource instead, so its automaton is abandoned sooner.

State = TypeVar("State", bound=Hashable)
Phase = TypeVar("Phase", bound=Hashable)
Increment = tuple[float, ...]
"""A step's cost, infinite if it is forbidden, and then its consumption of a resource, if any."""


def known_days(problem: Problem) -> range:
    return range(-problem.before.shape[1], problem.days + problem.after.shape[1])


def run_automaton(rule: Run, problem: Problem, penalties: PenaltyWeights) -> Graph:
    """The state is the run's length, and whether the upper and the lower bounds apply to it."""
    first, last = rule.span or (0, problem.days - 1)
    upper = [bound for bound in rule.bounds if bound.side == "most"]
    lower = [bound for bound in rule.bounds if bound.side == "least"]
    longest = max([0, *(bound.limit for bound in rule.bounds)]) + 1
    # A priced run that reaches the span pays for all its earlier days, so they are all counted.
    counts_all = any(bound.price != HARD for bound in upper)
    days, outside = known_days(problem), (0, False, False)

    def step(
        phase: tuple[int, bool, bool], state: tuple[int, bool, bool], shift: int
    ) -> tuple[tuple[int, bool, bool], Increment]:
        since_first, *judges = phase
        length, too_long, too_short = state
        if shift not in rule.shifts:
            is_judged = too_short and since_first >= 0
            return outside, (penalties.charge(lower, length) if is_judged else 0,)
        if length == 0:
            too_long, too_short = bool(judges[0]), bool(judges[1])
        charge = penalties.charge(upper, length + 1) if too_long and since_first >= 0 else 0
        if 0 < charge < math.inf and length and since_first > 0:
            charge -= penalties.charge(upper, length)
        length = length + 1 if counts_all and since_first < 0 else min(length + 1, longest)
        return (length, too_long, too_short), (charge,)

    phases = [(max(-1, min(d - first, 1)), d <= last, days[0] < d <= last + 1) for d in days]
    return _unroll(phases, outside, step, problem.choices)


def pattern_automaton(rule: Pattern, problem: Problem, penalties: PenaltyWeights) -> Graph:
    """The state counts the matches in progress that have come one step, two steps, and so on."""
    starts = Counter(pattern_starts(rule, problem))

    def step(begun: int, state: tuple[int, ...], shift: int) -> tuple[tuple[int, ...], Increment]:
        arriving = zip((begun, *state), rule.steps, strict=False)
        *going, done = [count * (shift in shifts) for count, shifts in arriving] or [begun]
        return tuple(going), (done and done * penalties.points(rule.price),)

    phases = [starts[day] for day in known_days(problem)]
    return _unroll(phases, (0,) * (len(rule.steps) - 1), step, problem.choices)


def total_automaton(
    weights: Longs, bounds: Sequence[Bound], problem: Problem, penalties: PenaltyWeights
) -> Graph:
    """The state is the sum of `weights` [day, shift] so far, or None once its cost is certain."""
    least = np.append(np.cumsum(weights.min(axis=1)[::-1])[::-1], 0).tolist()
    most = np.append(np.cumsum(weights.max(axis=1)[::-1])[::-1], 0).tolist()
    rows, counted = weights.tolist(), set(np.flatnonzero(weights.any(axis=1)).tolist()) or {0}

    def step(day: int | None, total: int | None, shift: int) -> tuple[int | None, Increment]:
        if day is None or total is None:
            return total, (0,)
        total += rows[day][shift]
        charge = _decided_charge(bounds, total + least[day + 1], total + most[day + 1], penalties)
        return (total, (0,)) if charge is None else (None, (charge,))

    phases = [day if day in counted else None for day in known_days(problem)]
    return _unroll(phases, cast(int | None, 0), step, problem.choices, MOST_SUMS)


def groups_automaton(rule: Groups, problem: Problem, penalties: PenaltyWeights) -> Graph:
    """The state is the count and the unfinished groups worked, or None once the cost is certain."""
    hit, unfinished = _group_bits(rule, problem)

    def step(
        day: int | None, state: tuple[int, int] | None, shift: int
    ) -> tuple[tuple[int, int] | None, Increment]:
        if day is None or state is None:
            return state, (0,)
        count, worked = state
        count += (hit[day][shift] & ~worked).bit_count()
        worked = (worked | hit[day][shift]) & unfinished[day]
        most = count + (unfinished[day] & ~worked).bit_count()
        charge = _decided_charge(rule.bounds, count, most, penalties)
        return ((count, worked), (0,)) if charge is None else (None, (charge,))

    counted = {day for day in range(problem.days) if any(hit[day])} or {0}
    phases = [day if day in counted else None for day in known_days(problem)]
    return _unroll(phases, cast(tuple[int, int] | None, (rule.base, 0)), step, problem.choices)


def groups_counter(rule: Groups, problem: Problem) -> Graph:
    """Costs nothing, but consumes a unit of a resource on her first shift in each group."""
    hit, unfinished = _group_bits(rule, problem)

    def step(day: int | None, worked: int, shift: int) -> tuple[int, Increment]:
        if day is None:
            return worked, (0, 0)
        fresh = (hit[day][shift] & ~worked).bit_count()
        return (worked | hit[day][shift]) & unfinished[day], (0, fresh)

    phases = [d if 0 <= d < problem.days and any(hit[d]) else None for d in known_days(problem)]
    return _unroll(phases, 0, step, problem.choices)


def _group_bits(rule: Groups, problem: Problem) -> tuple[list[list[int]], list[int]]:
    """As bit sets: the groups that hold each [day][shift], and those that go on after each day."""
    hit = [[0] * problem.choices for _ in range(problem.days)]
    unfinished = [0] * problem.days
    for index, group in enumerate(filter(None, rule.groups)):
        for day, shift in group:
            hit[day][shift] |= 1 << index
        for day in range(max(day for day, _ in group)):
            unfinished[day] |= 1 << index
    return hit, unfinished


def _decided_charge(
    bounds: Sequence[Bound], least: int, most: int, penalties: PenaltyWeights
) -> float | None:
    """The cost, if it is the same for every final value from `least` to `most`; otherwise None."""
    missed = [bound for bound in bounds if bound.missed_by(least) or bound.missed_by(most)]
    if any(b.price == HARD and b.missed_by(least) and b.missed_by(most) for b in missed):
        return math.inf
    return penalties.charge(missed, least) if least == most or not missed else None


def _unroll(
    phases: Sequence[Phase],
    start: State,
    step: Callable[[Phase, State, int], tuple[State, Increment]],
    choices: int,
    most_states: int = MOST_STATES,
) -> Graph:
    """One layer for each day, holding the states that can be reached by then."""
    known: dict[tuple[Phase, tuple[State, ...]], tuple[tuple[State, ...], Longs, Longs]] = {}
    states: tuple[State, ...] = (start,)
    layers = []
    for phase in phases:
        if (phase, states) not in known:
            steps = [step(phase, state, shift) for state in states for shift in range(choices)]
            reached: dict[State, int] = {}
            heads = [
                reached.setdefault(state, len(reached)) if increment[0] < math.inf else NO_ARC
                for state, increment in steps
            ]
            if len(reached) > most_states:
                raise TooWide
            finite = np.nan_to_num([increment for _, increment in steps], posinf=0)
            increments = finite.astype(np.int64)
            known[phase, states] = tuple(reached) or (start,), np.array(heads), increments
        states, *layer = known[phase, states]
        layers.append(layer)
    head, increment = (np.concatenate(part) for part in zip(*layers, strict=True))
    widths = [len(heads) // choices for heads, _ in layers]
    return Graph(
        first_node=np.cumsum([0, *widths, len(states)]),
        head=head.reshape(-1, choices).astype(np.int32),
        increment=increment.reshape(sum(widths), choices, -1),
    )
