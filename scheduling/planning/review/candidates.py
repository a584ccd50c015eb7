"""Who could fill a gap, and what each would break by doing so."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import zip_longest

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from scheduling.models import Nurse
from scheduling.planning.problem.compiling import CompiledProblem
from scheduling.planning.problem.demands import Demand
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
_Cell = tuple[int, int]  # a day and a choice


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
    cell: tuple[int, int] = (0, OFF)  # the day, and the choice that she would have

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
    inputs, found = compiled.inputs, []
    demand = compiled.demand[gap.source, gap.violation.days[0]]
    moves: dict[int, list[_Cell]] = {}
    for nurse in _not_counted(demand, choices):
        ways = ways_to_count(compiled, demand, choices[nurse])
        obstacles = [_obstacle(review, nurse, *cell) for cell in ways]
        if ways and all(obstacles):
            found.append(Candidate(nurse, inputs.contracts[nurse].nurse, obstacles[0]))
        elif ways:
            moves[nurse] = [cell for cell, why in zip(ways, obstacles, strict=True) if not why]
    for candidate in _best_of_each(compiled, choices, moves):
        found.append(replace(candidate, notes=_notes(review, candidate.nurse, *candidate.cell)))
    return sorted(found, key=lambda candidate: candidate.order)


def _not_counted(demand: Demand, choices: Roster) -> list[int]:
    return [n for n in demand.nurses if not any(choices[n, d] == c for d, c in demand.cells)]


def ways_to_count(compiled: CompiledProblem, demand: Demand, row: NDArray[np.int64]) -> list[_Cell]:
    """For each shift that would do, the plan that keeps most of what she has and adds least."""
    plans, best = compiled.inputs.plans, dict[tuple[int, int], tuple[tuple[int, int], int]]()
    counted = plans.shifts_for(demand.need)
    for day, choice in (cell for cell in demand.cells if cell[1] in plans.in_use):
        plan, had = plans.by_choice[choice], plans.by_choice.get(int(row[day]))
        kept = len({*plan.shift_ids} & {*had.shift_ids}) if had else 0
        kept += bool(had and had.role_id and had[:2] == plan[:2])
        key = day, next(pk for pk in plan.shift_ids if pk in counted)
        rank = plan.parts - 2 * kept, plan.parts
        best[key] = min(best.get(key, (rank, choice)), (rank, choice))
    return [(day, choice) for (day, _shift), (_rank, choice) in best.items()]


def _obstacle(review: Review, nurse: int, day: int, choice: int) -> str:
    inputs = review.compiled.inputs
    has = choice_name(inputs, int(review.matrix.choices[nurse, day]))
    if inputs.is_away[nurse, day] or (nurse, day, choice) in inputs.barred:
        return why_away(inputs, nurse, day)
    if (nurse, day) in inputs.recorded:
        return _("is recorded as working {shift}").format(shift=has)
    is_fixed = review.matrix.pinned[nurse, day] or (nurse, day) in inputs.one_off_cells
    return _("is pinned to {shift}").format(shift=has) if is_fixed else ""


def _best_of_each(
    compiled: CompiledProblem, choices: Roster, moves: dict[int, list[_Cell]]
) -> list[Candidate]:
    tried: dict[int, list[Candidate]] = defaultdict(list)
    for turn in zip_longest(*moves.values()):
        cells = {nurse: cell for nurse, cell in zip(moves, turn, strict=True) if cell}
        for candidate in _try_each(compiled, choices, cells):
            tried[candidate.nurse].append(candidate)
    return [min(hers, key=lambda candidate: candidate.order) for hers in tried.values()]


def _try_each(
    compiled: CompiledProblem, choices: Roster, cells: dict[int, _Cell]
) -> list[Candidate]:
    # Her own rules see no one else, so one evaluation judges every nurse's move at once.
    # Only the day's covers join nurses, and they are few enough to judge move by move.
    def is_own(rule: Rule) -> bool:
        return not isinstance(rule, Cover | Stability)

    problem = compiled.problem
    own = replace(problem, rules=tuple(filter(is_own, problem.rules)))
    days = {day for day, _choice in cells.values()}
    covers = tuple(
        r
        for r in problem.rules
        if isinstance(r, Cover) and not days.isdisjoint(dict(r.shifts_by_day))
    )
    shared = replace(problem, rules=covers)
    everyone_moved = choices.copy()
    for nurse, (day, choice) in cells.items():
        everyone_moved[nurse, day] = choice
    own_before, own_after = (
        _by_nurse(evaluate(own, c).violations) for c in (choices, everyone_moved)
    )
    shared_before = evaluate(shared, choices)
    shared_findings = findings_of(
        compiled, choices, (v for v in shared_before.violations if v.rule)
    )
    claims = {day: _price_of_claims(problem, day) for day in days}
    claims_before = {day: claims[day](choices) for day in days}
    found = []
    for nurse, (day, choice) in cells.items():
        moved = choices.copy()
        moved[nurse, day] = choice
        shared_after = evaluate(shared, moved)
        after = [*own_after[nurse], *(v for v in shared_after.violations if v.rule)]
        was = findings_of(compiled, choices, own_before[nurse]) + shared_findings
        now = findings_of(compiled, moved, after)
        worse = worse_in(now, than=was)
        own_cost = _points(own_after[nurse]) - _points(own_before[nurse])
        own_cost += claims[day](moved) - claims_before[day]
        found.append(
            Candidate(
                nurse,
                compiled.inputs.contracts[nurse].nurse,
                breaks=[finding for finding in worse if finding.level == Level.BROKEN],
                opens=[finding for finding in worse if finding.level == Level.GAP],
                bends=[f for f in worse if f.level == Level.BENT and not f.is_beside_the_point],
                closes=sum(finding.level == Level.GAP for finding in worse_in(was, than=now)),
                cost=shared_after.score - shared_before.score + own_cost,
                cell=(day, choice),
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
        else (
            _("is on {shift} already")
            if inputs.shifts.get(now) in inputs.plans.parts[choice]
            else _("moves from {shift}")
        ).format(shift=choice_name(inputs, now))
    ]
    minutes = record.worked_minutes + inputs.paid[day][choice] - inputs.paid[day][now]
    notes.append(
        _("would work {hours} of {due} hours").format(
            hours=hours(minutes), due=hours(record.due_minutes)
        )
    )
    when, shift_id = inputs.dates[day].isoformat(), inputs.layout.plan_id[choice]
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
        if demand.on_duty(choices) >= demand.least:
            continue
        ways = {
            n: ways_to_count(compiled, demand, choices[n]) for n in _not_counted(demand, choices)
        }
        moves = {
            nurse: [
                (d, c) for d, c in hers if compiled.possible[nurse, d, c] and not held[nurse, d]
            ]
            for nurse, hers in ways.items()
        }
        if legal := [c for c in _best_of_each(compiled, choices, moves) if c.is_legal]:
            best = min(legal, key=lambda candidate: candidate.order)
            choices[best.nurse, best.cell[0]] = best.cell[1]
    return choices
