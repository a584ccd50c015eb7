"""What cannot work, seen at once and without solving."""

from collections import defaultdict
from collections.abc import Iterator
from operator import attrgetter

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from scheduling.models import Strength
from scheduling.planning.problem.compiling import CompiledProblem
from scheduling.planning.problem.cover import wanted_numbers
from scheduling.planning.review.assignment_matrix import (
    AssignmentMatrix,
    empty_matrix,
    without_clashes,
)
from scheduling.planning.review.findings import why_away
from scheduling.planning.rules.amounts import amount
from scheduling.planning.rules.hours import contract_hours
from scheduling.words import all_of, hours, short_day
from solvers import HARD, Total

_DAYS_NAMED = 4


def check(compiled: CompiledProblem, matrix: AssignmentMatrix | None = None) -> list[str]:
    """Each sentence is certain, though a ward that passes may still end up short."""
    possible, matrix = compiled.possible, matrix or empty_matrix(compiled.inputs)
    # The draft may hold office days, overridden rules and what is recorded under Worked.
    held = np.arange(compiled.problem.choices) == matrix.choices[:, :, None]
    possible = possible | (held & compiled.problem.allowed)
    return [
        *_hours_short(compiled),
        *_too_few_nurses(compiled, possible),
        *_hours_out_of_reach(compiled, possible),
        *pins_on_leave(compiled, matrix),
    ]


def _least(compiled: CompiledProblem) -> NDArray[np.int64]:
    """[day, choice]"""
    musts = [
        demand
        for demand in compiled.demands
        if demand.need.strength == Strength.MUST and demand.need.shift_type_id
    ]
    return wanted_numbers(compiled.inputs, musts, attrgetter("least"))


def hours_needed_and_due(compiled: CompiledProblem) -> tuple[int, int]:
    """Minutes that minimum cover takes, and that the contracts of those who count give."""
    inputs = compiled.inputs
    needed = int((_least(compiled) * inputs.paid).sum())
    counted = (np.flatnonzero(days).tolist() for days in inputs.gives_cover)
    return needed, sum(inputs.due(nurse, days) for nurse, days in enumerate(counted))


def _hours_short(compiled: CompiledProblem) -> Iterator[str]:
    needed, due = hours_needed_and_due(compiled)
    if needed > due:
        yield _(
            "Minimum cover takes {needed}, but contracts give only {due} after leave. "
            "Expect extra hours or gaps, unless you add staff or lower the cover."
        ).format(needed=amount(needed, "minute"), due=hours(due // 30 * 30))


def _some_days(compiled: CompiledProblem, days: list[int]) -> str:
    names = [short_day(compiled.inputs.dates[day]) for day in days[:_DAYS_NAMED]]
    if more := days[_DAYS_NAMED:]:
        names.append(_("{number} more").format(number=len(more)))
    return all_of(names)


def _too_few_nurses(compiled: CompiledProblem, possible: NDArray[np.bool_]) -> Iterator[str]:
    short = defaultdict(list)
    for demand in compiled.demands:
        hers = possible.take(demand.nurses, 0)
        able = int(np.any([hers[:, day, choice] for day, choice in demand.cells], axis=0).sum())
        if able < demand.least:
            short[demand.need, demand.least, able].append(demand.column)
    for (need, least, able), days in short.items():
        text = (
            _("{need} needs {least}, but only {able} can work it on {days}.")
            if able
            else _("{need} needs {least}, but nobody can work it on {days}.")
        )
        yield text.format(
            need=need, least=least, able=able, days=_some_days(compiled, sorted(set(days)))
        )
    inputs, named = compiled.inputs, {day for days in short.values() for day in days}
    here = (possible[:, :, list(inputs.open_shifts)].any(axis=2) & inputs.gives_cover).sum(axis=0)
    seconds = {plan.second_id for plan in inputs.plans.by_choice.values()}  # need nobody more
    apart = [c for c, plan in inputs.plans.by_choice.items() if plan.shift_id not in seconds]
    needed = _least(compiled)[:, apart].sum(axis=1)
    days = [d for d in np.flatnonzero(here < needed).tolist() if d not in named]
    if days:
        text = _("Fewer nurses are available than the shifts need together on {days}.")
        yield text.format(days=_some_days(compiled, days))


def _hours_out_of_reach(compiled: CompiledProblem, possible: NDArray[np.bool_]) -> Iterator[str]:
    inputs = compiled.inputs
    longest = (possible * np.array([inputs.paid_to(n) for n in inputs.nurses])).max(axis=2)
    sources = {rule.source for rule in inputs.rules if rule.kind == contract_hours.key}
    for rule in compiled.problem.rules:
        if isinstance(rule, Total) and rule.source in sources and rule.bounds[0].price == HARD:
            for nurse in rule.nurses:
                most = int(longest[nurse, list(rule.days)].sum())
                if most < rule.bounds[0].limit:
                    yield _(
                        "{nurse} must work at least {least}, but the rules leave room for "
                        "only {most}. Change the contract hours or those rules."
                    ).format(
                        nurse=inputs.name(nurse),
                        least=amount(rule.bounds[0].limit, "minute"),
                        most=hours(most),
                    )


def pins_on_leave(compiled: CompiledProblem, matrix: AssignmentMatrix) -> Iterator[str]:
    inputs = compiled.inputs
    clashes = matrix.pinned & (without_clashes(inputs, matrix).choices != matrix.choices)
    for nurse, day in np.argwhere(clashes).tolist():
        yield _(
            "{nurse} is pinned to a shift on {day}, but {away}. That pin will be dropped."
        ).format(
            nurse=inputs.name(nurse),
            day=short_day(inputs.dates[day]),
            away=why_away(inputs, nurse, day),
        )
