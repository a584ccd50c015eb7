"""When must-rules contradict each other: a minimal set of them, in the ward's words."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from django.utils.translation import gettext as _

from scheduling.planning.problem.compiling import CompiledProblem
from scheduling.planning.problem.cover import SURPLUS_SOURCE
from scheduling.planning.problem.wish_costs import PRIORITY_SOURCE, WISHES_SOURCE
from scheduling.planning.review.findings import choice_name
from scheduling.planning.rules.amounts import amount
from scheduling.planning.rules.hours import TARGET_SOURCE, contract_hours
from scheduling.planning.rules.rest import OVERLAP_SOURCE
from scheduling.planning.rules.scope import Scope
from scheduling.planning.rules.shares import EVENING_OUT_SOURCE
from scheduling.words import all_of, any_of, short_day, short_range
from solvers import Pattern, Problem
from solvers.conflict import Conflict, find_conflict

_HELD = "held:"
_SECONDS = 30
_DAYS_NAMED = 4


def name_conflict(
    compiled: CompiledProblem, problem: Problem, should_stop: Callable[[], bool]
) -> list[str]:
    """`problem` is a subproblem that was proved infeasible. Empty if time runs out first."""
    conflict = find_conflict(
        _pins_as_rules(compiled, problem), time_limit=_SECONDS, should_stop=should_stop
    )
    return _sentences(compiled, problem, conflict) if conflict else []


def name_source(compiled: CompiledProblem, source: str) -> str:
    if source in compiled.rules:
        return compiled.wording.sentence(compiled.rules[source])
    if source in compiled.needs:
        return _("Cover for {need}").format(need=compiled.needs[source])
    return {
        OVERLAP_SOURCE: _("Nobody can work two shifts that overlap"),
        TARGET_SOURCE: _("Keep close to contract hours"),
        SURPLUS_SOURCE: _("Spread spare hours evenly"),
        EVENING_OUT_SOURCE: _("Even out the fair shares"),
        WISHES_SOURCE: _("Share wishes fairly"),
        PRIORITY_SOURCE: _("Settle wishes by the ward’s priority order"),
    }.get(source, _("A rule that has since been removed"))


def _pins_as_rules(compiled: CompiledProblem, problem: Problem) -> Problem:
    """Held cells become rules, a rule for each day, so that they can be blamed like any other."""
    allowed = problem.allowed | compiled.open_cells
    barred = defaultdict(list)
    for nurse, day in np.argwhere((allowed != problem.allowed).any(axis=2)).tolist():
        barred[day, tuple(np.flatnonzero(~problem.allowed[nurse, day]).tolist())].append(nurse)
    pins = (
        Pattern(nurses=tuple(nurses), steps=(choices,), starts=(day,), source=f"{_HELD}{day}")
        for (day, choices), nurses in barred.items()
    )
    return replace(problem, allowed=allowed, rules=(*problem.rules, *pins))


def _sentences(compiled: CompiledProblem, problem: Problem, conflict: Conflict) -> list[str]:
    inputs, sentences = compiled.inputs, []
    held = defaultdict(list)
    for source, nurses in conflict.items():
        who = all_of(map(inputs.name, nurses)) if 0 < len(nurses) <= 3 else ""
        if source in compiled.rules:
            rule = compiled.rules[source]
            sentence = compiled.wording.sentence(rule, who=who)
            if rule.kind == contract_hours.key and len(nurses) == 1:
                scope = Scope(inputs, rule, compiled.demands, compiled.possible)
                minutes = inputs.due(nurses[0], scope.days)
                due = _("{hours} due").format(hours=amount(minutes, "minute"))
                sentence = f"{sentence} ({due})"
            sentences.append(sentence)
        elif source in compiled.needs:
            sentences.append(
                _("The most nurses allowed on {need}").format(need=compiled.needs[source])
            )
        elif source.startswith(_HELD):
            for nurse in nurses:
                held[nurse].append(int(source.removeprefix(_HELD)))
        else:
            sentences.append(name_source(compiled, source))
    for nurse, days in held.items():
        sentences.append(_held_sentence(compiled, problem, nurse, sorted(days)))
    return sentences


def _held_sentence(compiled: CompiledProblem, problem: Problem, nurse: int, days: list[int]) -> str:
    inputs = compiled.inputs

    def cell(day: int) -> str:
        choices = np.flatnonzero(problem.allowed[nurse, day]).tolist()
        shifts = any_of(choice_name(inputs, choice) for choice in choices)
        return _("{shift} on {day}").format(shift=shifts, day=short_day(inputs.dates[day]))

    if len(days) > _DAYS_NAMED:
        span = short_range(inputs.dates[days[0]], inputs.dates[days[-1]])
        text = _("{nurse} is held to what the draft has on {number} days ({span})")
        return text.format(nurse=inputs.name(nurse), number=len(days), span=span)
    text = _("{nurse} is held to {cells}")
    return text.format(nurse=inputs.name(nurse), cells=all_of(map(cell, days)))
