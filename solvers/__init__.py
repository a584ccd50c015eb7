"""The optimisation library. It knows no Django, no dates and no names.

Importing it loads NumPy alone; `solve` imports a method when it is first asked for.
"""

import wardroster_compat
from solvers.evaluate import Evaluation, Violation, evaluate
from solvers.problem import OFF, InvalidProblem, Problem, Roster
from solvers.result import Progress, Result, Status
from solvers.rules import (
    HARD,
    SHORTFALL,
    Bound,
    Cover,
    Groups,
    Pattern,
    Price,
    Rule,
    Run,
    Stability,
    Total,
    at_least,
    at_most,
)
from solvers.search import UnsupportedRule
from solvers.solve import METHODS, solve, warm_up

wardroster_compat.install()

__all__ = [
    "HARD",
    "METHODS",
    "OFF",
    "SHORTFALL",
    "Bound",
    "Cover",
    "Evaluation",
    "Groups",
    "InvalidProblem",
    "Pattern",
    "Price",
    "Problem",
    "Progress",
    "Result",
    "Roster",
    "Rule",
    "Run",
    "Stability",
    "Status",
    "Total",
    "UnsupportedRule",
    "Violation",
    "at_least",
    "at_most",
    "evaluate",
    "solve",
    "warm_up",
]
