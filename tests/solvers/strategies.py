"""Hypothesis strategies for problems small enough to solve by trying every roster."""

from collections.abc import Sequence
from math import prod

import numpy as np
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from solvers import (
    HARD,
    SHORTFALL,
    Bound,
    Cover,
    Groups,
    Pattern,
    Problem,
    Run,
    Stability,
    Total,
)
from solvers.rules import UNLISTED

KINDS = (Cover, Total, Run, Pattern, Groups, Stability)
PRICES = st.sampled_from([3, HARD, SHORTFALL, 1, 7, HARD, SHORTFALL, 20, 0])


def seeded(examples: int) -> settings:
    """The same examples on every run, however slow the machine."""
    return settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )


def _some(values: Sequence[int], least: int = 1):
    return st.lists(st.sampled_from(values), min_size=least, unique=True).map(tuple)


def _row(values, length: int):
    return st.tuples(*[values] * length)


def _bounds(low: int, high: int):
    bound = st.builds(Bound, st.sampled_from(["least", "most"]), st.integers(low, high), PRICES)
    return st.lists(bound, min_size=1, max_size=3).map(tuple)


@st.composite
def _covers(draw, nurses, days, choices):
    members, on = draw(_some(range(nurses))), draw(_some(range(days)))
    weights = draw(st.none() | _row(st.integers(-2, 3), len(members)))
    return Cover(
        nurses=members,
        days=on,
        shifts=draw(_some(range(choices))),
        eve_shifts=draw(st.just(()) | _some(range(choices))),
        weights=weights,
        bounds=draw(_bounds(-1 if weights else 0, len(members) * len(on))),
    )


@st.composite
def _totals(draw, nurses, days, choices):
    on, scale = draw(_some(range(days))), draw(st.sampled_from([1, 1, 4]))
    row = _row(st.integers(-1, 3).map(lambda weight: weight * scale), choices)
    return Total(
        nurses=draw(_some(range(nurses))),
        days=on,
        weights=draw(_row(row, 1) | _row(row, len(on))),
        bounds=draw(_bounds(-1, 2 * scale * len(on))),
        base=draw(st.integers(-1, 3)),
    )


def _runs(nurses, days, choices):
    span = _row(st.integers(0, days - 1), 2).map(lambda ends: tuple(sorted(ends)))
    return st.builds(
        Run,
        nurses=_some(range(nurses)),
        shifts=_some(range(choices)),
        bounds=_bounds(0, 4),
        span=st.none() | span,
    )


def _patterns(nurses, days, choices):
    return st.builds(
        Pattern,
        nurses=_some(range(nurses)),
        steps=st.lists(_some(range(choices)), min_size=1, max_size=4).map(tuple),
        price=PRICES,
        starts=st.none() | _some(range(-3, days + 1), least=0),
    )


def _groups(nurses, days, choices):
    cell = st.tuples(st.integers(0, days - 1), st.integers(0, choices - 1))
    group = st.lists(cell, max_size=4, unique=True).map(tuple)
    return st.builds(
        Groups,
        nurses=_some(range(nurses)),
        groups=st.lists(group, min_size=1, max_size=4).map(tuple),
        bounds=_bounds(0, 3),
        base=st.integers(0, 1),
    )


def _stabilities(nurses, days, choices):
    return st.builds(
        Stability,
        ranks=_row(_row(_row(st.integers(UNLISTED, choices - 1), choices), days), nurses),
        priority=_row(st.integers(1, 3), nurses),
        places=_row(_row(st.integers(0, nurses), choices), days),
        price=PRICES,
    )


_RULES = dict(zip(KINDS, (_covers, _totals, _runs, _patterns, _groups, _stabilities), strict=True))


@st.composite
def problems(draw, kinds: Sequence[type] = KINDS, *, most_rosters: int = 300, most_rules: int = 3):
    """Up to 3 nurses, 7 days and 3 shifts. Cells are pinned until `most_rosters` are left.

    Every cell allows something, but the rules may well be impossible to meet.
    """
    nurses = draw(st.integers(1, 3))
    days, choices = draw(st.integers(1, 9 - 2 * nurses)), draw(st.integers(2, 4))
    random = np.random.default_rng(draw(st.integers(0, 2**16)))
    shape = (nurses, days, choices)
    kept = np.arange(choices) == random.integers(choices, size=(nurses, days, 1))
    allowed = kept | (random.random(shape) < draw(st.sampled_from([1.0, 0.6])))
    while prod(allowed.sum(axis=2).ravel().tolist()) > most_rosters:
        cell = random.integers(nurses), random.integers(days)
        allowed[cell] &= kept[cell] | (random.random(choices) < 0.5)
    rule = st.one_of([_RULES[kind](nurses, days, choices) for kind in kinds])
    return Problem(
        allowed=allowed,
        cost=random.integers(-3, 10, shape) * draw(st.sampled_from([1, 1, 0])),
        before=random.integers(choices, size=(nurses, draw(st.integers(0, 3)))),
        after=random.integers(choices, size=(nurses, draw(st.integers(0, 3)))),
        rules=tuple(draw(st.lists(rule, min_size=1, max_size=most_rules))),
    )


def rosters(problem: Problem):
    """Rosters that keep to the allowed cells. They may break any rule."""
    cells = problem.allowed.reshape(-1, problem.choices)
    options = [st.sampled_from(np.flatnonzero(cell).tolist()) for cell in cells]
    return st.tuples(*options).map(lambda shifts: np.reshape(shifts, problem.allowed.shape[:2]))
