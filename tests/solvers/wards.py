"""A ward too large for brute force, built round a roster that is known to keep its rules."""

import numpy as np

from solvers import (
    SHORTFALL,
    Cover,
    Groups,
    Pattern,
    Problem,
    Result,
    Roster,
    Run,
    Total,
    at_least,
    at_most,
    solve,
)

PATIENCE = 120
"""Seconds after which a test that waits for a result has failed, on any machine."""

DAY, NIGHT = 1, 2
_ROTA = (DAY, DAY, DAY, NIGHT, NIGHT, 0, 0, 0)
_MINUTES = (0, 450, 600)


def planted_ward(*, nurses=16, days=21, scale=1, extra_demand=0) -> tuple[Problem, Roster]:
    """Cover needs every minute that the nurses may work. Priced rules have the source "should"."""
    planted = np.array([np.resize(np.roll(_ROTA, nurse), days) for nurse in range(nurses)])
    everyone, period, work = tuple(range(nurses)), tuple(range(days)), (DAY, NIGHT)
    weekends = tuple(tuple((d, s) for d in (day, day + 1) for s in work) for day in period[5:-1:7])
    rules = [
        Pattern(nurses=everyone, steps=((NIGHT,), (DAY,))),
        Pattern(nurses=everyone, steps=((NIGHT,), (0,), work)),
        Run(nurses=everyone, shifts=work, bounds=(at_least(2), at_most(5))),
        Run(nurses=everyone, shifts=(0,), bounds=(at_least(2, 30 * scale),), source="should"),
        Groups(nurses=everyone, groups=weekends, bounds=(at_most(2, 90 * scale),), source="should"),
    ]
    for nurse, row in enumerate(planted):
        for weights in (_MINUTES, (0, 1, 1)):
            most = at_most(int(np.take(weights, row).sum()))
            rules.append(Total(nurses=(nurse,), days=period, weights=(weights,), bounds=(most,)))
    for day in period:
        for shift in work:
            needed = int((planted[:, day] == shift).sum()) + extra_demand * (shift == DAY)
            least = at_least(needed, SHORTFALL)
            rules.append(Cover(nurses=everyone, days=(day,), shifts=(shift,), bounds=(least,)))
    cost = np.random.default_rng(0).choice([0, 0, 0, 10, 50], (nurses, days, 3)) * scale
    return Problem(allowed=np.ones(cost.shape, bool), cost=cost, rules=tuple(rules)), planted


def solve_until(problem: Problem, goal: tuple[int, int], *, threads=1, **options) -> Result:
    """Solve until a roster has this (shortfall, score) or a better one."""
    reached = []
    return solve(
        problem,
        time_limit=PATIENCE,
        threads=threads,
        on_progress=lambda found: reached.append((found.shortfall, found.score) <= goal),
        should_stop=lambda: any(reached),
        **options,
    )
