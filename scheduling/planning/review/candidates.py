"""Who could fill a gap, and what each would break by doing so."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from scheduling.models import Nurse
from scheduling.planning.problem.compiling import CompiledProblem
from scheduling.planning.review.findings import (
    Finding,
    Level,
    choice_name,
    findings_of,
    why_away,
    worse_in,
)
from scheduling.planning.review.judging import Review
from scheduling.planning.wishes.rankings import UNMET, outcomes
from scheduling.words import hours
from solvers import OFF, Cover, Problem, Roster, Rule, Stability, Violation, evaluate

_MOST_GREEDY_STEPS = 12


@dataclass(frozen=True)
class Candidate:
    """One nurse moved onto the short shift, and nothing else changed."""

    nurse: int
    person: Nurse
    obstacle: str = ""  # why she cannot be moved at all
    notes: list[str] = field(default_factory=list)
    breaks: list[Finding] = field(default_factory=list)
    opens: list[Finding] = field(default_factory=list)  # gaps that she would leave behind
    bends: list[Finding] = field(default_factory=list)
    closes: int = 0  # gaps that this move helps to fill: a senior counts among all nurses too
    cost: int = 0

    @property
    def is_legal(self) -> bool:
        return not (self.obstacle or self.breaks or self.opens)

    @property
    def needs_one_exception(self) -> bool:
        return not self.opens and len(self.breaks) == 1 and self.breaks[0].can_be_overridden

    @property
    def order(self) -> tuple[bool, int, int, int, int]:
        return bool(self.obstacle), len(self.opens), len(self.breaks), -self.closes, self.cost


def candidates(review: Review, gap: Finding) -> list[Candidate]:
    """Everyone who would count and is not on the shift already, the best first."""
    compiled, choices = review.compiled, review.matrix.choices
    inputs, day = compiled.inputs, gap.violation.days[0]
    demand = compiled.demand[gap.source, day]
    found, movable = [], []
    for nurse in demand.nurses:
        if inputs.is_away[nurse, day] or (nurse, day, demand.choice) in inputs.barred:
            found.append(
                Candidate(nurse, inputs.contracts[nurse].nurse, why_away(inputs, nurse, day))
            )
        elif choices[nurse, day] != demand.choice and (nurse, day) in inputs.recorded:
            text = _("is recorded as working {shift}").format(
                shift=choice_name(inputs, choices[nurse, day])
            )
            found.append(Candidate(nurse, inputs.contracts[nurse].nurse, text))
        elif choices[nurse, day] != demand.choice and review.matrix.pinned[nurse, day]:
            pin = _("is pinned to {shift}").format(shift=choice_name(inputs, choices[nurse, day]))
            found.append(Candidate(nurse, inputs.contracts[nurse].nurse, pin))
        elif choices[nurse, day] != demand.choice:
            movable.append(nurse)
    for candidate in _try_each(compiled, choices, movable, day, demand.choice):
        found.append(replace(candidate, notes=_notes(review, candidate.nurse, day, demand.choice)))
    return sorted(found, key=lambda candidate: candidate.order)


def _try_each(
    compiled: CompiledProblem, choices: Roster, nurses: list[int], day: int, choice: int
) -> list[Candidate]:
    # Her own rules see no one else, so one evaluation judges every nurse's move at once.
    # Only the day's covers join nurses, and they are few enough to judge move by move.
    def is_own(rule: Rule) -> bool:
        return not isinstance(rule, Cover | Stability)

    problem = compiled.problem
    own = replace(problem, rules=tuple(filter(is_own, problem.rules)))
    covers = tuple(r for r in problem.rules if isinstance(r, Cover) and day in r.days)
    shared = replace(problem, rules=covers)
    everyone_moved = choices.copy()
    everyone_moved[nurses, day] = choice
    own_before, own_after = (
        _by_nurse(evaluate(own, c).violations) for c in (choices, everyone_moved)
    )
    shared_before = evaluate(shared, choices)
    shared_findings = findings_of(
        compiled, choices, (v for v in shared_before.violations if v.rule)
    )
    claims = _price_of_claims(problem, day)
    claims_before = claims(choices)
    found = []
    for nurse in nurses:
        moved = choices.copy()
        moved[nurse, day] = choice
        shared_after = evaluate(shared, moved)
        after = [*own_after[nurse], *(v for v in shared_after.violations if v.rule)]
        was = findings_of(compiled, choices, own_before[nurse]) + shared_findings
        now = findings_of(compiled, moved, after)
        worse = worse_in(now, than=was)
        own_cost = _points(own_after[nurse]) - _points(own_before[nurse])
        own_cost += claims(moved) - claims_before
        found.append(
            Candidate(
                nurse,
                compiled.inputs.contracts[nurse].nurse,
                breaks=[finding for finding in worse if finding.level == Level.BROKEN],
                opens=[finding for finding in worse if finding.level == Level.GAP],
                bends=[finding for finding in worse if finding.level == Level.BENT],
                closes=sum(finding.level == Level.GAP for finding in worse_in(was, than=now)),
                cost=shared_after.score - shared_before.score + own_cost,
            )
        )
    return found


def _price_of_claims(problem: Problem, day: int) -> Callable[[Roster], int]:
    """The penalty for the roster's blocking pairs on this one day."""
    rules = tuple(
        replace(rule, ranks=tuple((hers[day],) for hers in rule.ranks), places=(rule.places[day],))
        for rule in problem.rules
        if isinstance(rule, Stability)
    )
    allowed = problem.allowed[:, [day]]
    one_day = Problem(allowed=allowed, cost=np.zeros(allowed.shape, dtype=np.int64), rules=rules)
    return lambda choices: evaluate(one_day, choices[:, [day]]).score if rules else 0


def _by_nurse(violations: tuple[Violation, ...]) -> dict[int | None, list[Violation]]:
    found = defaultdict(list)
    for violation in violations:
        found[violation.nurse].append(violation)
    return found


def _points(violations: list[Violation]) -> int:
    return sum(violation.points for violation in violations)


def _notes(review: Review, nurse: int, day: int, choice: int) -> list[str]:
    inputs, record = review.compiled.inputs, review.records[nurse]
    now = int(review.matrix.choices[nurse, day])
    notes = [
        _("free that day")
        if now == OFF
        else _("moves from {shift}").format(shift=choice_name(inputs, now))
    ]
    minutes = record.worked_minutes + inputs.paid[day][choice] - inputs.paid[day][now]
    notes.append(
        _("would work {hours} of {due} hours").format(
            hours=hours(minutes), due=hours(record.due_minutes)
        )
    )
    when, shift_id = inputs.dates[day].isoformat(), inputs.layout.shift_id[choice]
    if outcomes(record.wishes, record.away, [when], [shift_id])[0] in UNMET:
        notes.append(_("did not wish for it"))
    return notes


def fill_greedily(review: Review, gaps: list[Finding], *, held: NDArray[np.bool_]) -> Roster:
    """A start for a repair: the first gaps each filled by the best single legal move, if any."""
    compiled = review.compiled
    choices = review.without_clashes.matrix.choices.copy()
    missing = [gap for gap in gaps for _nurse in range(gap.violation.units)]
    for gap in missing[:_MOST_GREEDY_STEPS]:
        demand = compiled.demand[gap.source, gap.violation.days[0]]
        day, choice = demand.day, demand.choice
        if (choices[list(demand.nurses), day] == choice).sum() >= demand.least:
            continue
        free = [
            nurse
            for nurse in demand.nurses
            if compiled.possible[nurse, day, choice]
            and not held[nurse, day]
            and choices[nurse, day] != choice
        ]
        if legal := [c for c in _try_each(compiled, choices, free, day, choice) if c.is_legal]:
            choices[min(legal, key=lambda candidate: candidate.order).nurse, day] = choice
    return choices
