"""A problem as JSON. Whatever has its default value is left out."""

import json
from collections.abc import Sequence
from dataclasses import fields
from typing import Any, Final

import numpy as np

from solvers.problem import Problem
from solvers.rules import Rule

FORMAT: Final = "wardroster-problem"
VERSION: Final = 1


def dumps(problem: Problem, *, nurses: Sequence[str] = (), shifts: Sequence[str] = ()) -> str:
    """`nurses` and `shifts` are optional labels; `shifts` starts at shift 1."""
    if len(nurses) not in (0, problem.nurses) or len(shifts) not in (0, problem.choices - 1):
        raise ValueError("give one label for each nurse or shift, and none for the day off")
    priced = np.argwhere(problem.cost.any(axis=2))  # [k, (nurse, day)]
    optional = {
        "allowed": [
            [nurse, day, *np.flatnonzero(problem.allowed[nurse, day]).tolist()]
            for nurse, day in np.argwhere(~problem.allowed.all(axis=2)).tolist()
        ],
        "cost": np.hstack([priced, problem.cost[priced[:, 0], priced[:, 1]]]).tolist(),
        "before": problem.before.tolist() if problem.before.size else [],
        "after": problem.after.tolist() if problem.after.size else [],
        "rules": [_rule(rule, problem) for rule in problem.rules],
    }
    document = {
        "format": FORMAT,
        "version": VERSION,
        "nurses": list(nurses) or problem.nurses,
        "days": problem.days,
        "shifts": list(shifts) or problem.choices - 1,
        **{key: value for key, value in optional.items() if value},
    }
    return json.dumps(document, separators=(",", ":"), default=_plain)


def _rule(rule: Rule, problem: Problem) -> dict[str, Any]:
    defaults = {field.name: field.default for field in fields(rule)}
    for name, count in (("nurses", problem.nurses), ("days", problem.days)):
        if name in defaults:
            defaults[name] = tuple(range(count))
    written: dict[str, Any] = {"kind": type(rule).__name__.lower()}
    for name, default in defaults.items():
        value = getattr(rule, name)
        if name == "bounds":
            written[name] = [[bound.side, bound.limit, bound.price] for bound in value]
        elif value != default:
            written[name] = value
    return written


def _plain(value: object) -> int:
    """Rules built from arrays hold NumPy's integers, which `json` does not know."""
    if isinstance(value, np.integer):
        return int(value)
    raise TypeError(f"a rule holds {value!r}, which is not a whole number")
