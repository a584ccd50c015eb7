"""A draft judged against today's rules, wishes and leave."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np

from scheduling.models import Override, Record, Roster
from scheduling.models.plans import PlanId
from scheduling.planning.problem.compiling import CompiledProblem, compiled_for
from scheduling.planning.review.assignment_matrix import (
    AssignmentMatrix,
    read_matrix,
    stored_cells,
    without_clashes,
)
from scheduling.planning.review.findings import Finding, Level, findings_of
from scheduling.planning.wishes.rankings import Outcome, outcomes
from solvers import Evaluation, evaluate


@dataclass(frozen=True, eq=False)
class Review:
    compiled: CompiledProblem
    matrix: AssignmentMatrix
    overrides: dict[str, Override] = field(default_factory=dict)

    @cached_property
    def _judged(self) -> tuple[Evaluation, list[Finding]]:
        return _judge(self.compiled, self.matrix.choices.tobytes())

    @property
    def evaluation(self) -> Evaluation:
        return self._judged[0]

    @property
    def findings(self) -> list[Finding]:
        return self._judged[1]

    def _at(self, level: Level) -> list[Finding]:
        return [finding for finding in self.findings if finding.level == level]

    def override_of(self, finding: Finding) -> Override | None:
        for part in finding.parts:
            override = self.overrides.get(part.key)
            if override is None or override.units < part.violation.units:
                return None
        return self.overrides[finding.key]

    @cached_property
    def gaps(self) -> list[Finding]:
        return self._at(Level.GAP)

    @cached_property
    def broken(self) -> list[Finding]:
        """Must-rules broken with no reason recorded. They stop publishing."""
        return [finding for finding in self._at(Level.BROKEN) if not self.override_of(finding)]

    @cached_property
    def overridden(self) -> list[tuple[Finding, Override]]:
        return [(f, reason) for f in self._at(Level.BROKEN) if (reason := self.override_of(f))]

    @cached_property
    def bent(self) -> list[Finding]:
        """But for what she asked for herself, and what no day of the period can alter."""
        return [finding for finding in self._at(Level.BENT) if not finding.is_beside_the_point]

    @cached_property
    def claims(self) -> list[Finding]:
        return self._at(Level.CLAIM)

    @cached_property
    def plan_ids(self) -> list[list[PlanId | None]]:
        """[nurse][day], as the roster has them and not as they are recorded."""
        ids = self.compiled.inputs.layout.plan_id
        rows = [[ids[choice] for choice in row] for row in self.matrix.choices.tolist()]
        for (nurse, day), choice in self.matrix.planned.items():
            rows[nurse][day] = ids[choice]
        return rows

    @cached_property
    def without_clashes(self) -> "Review":
        """A shift that she is away for covers nothing, and no run keeps it."""
        return replace(self, matrix=without_clashes(self.compiled.inputs, self.matrix))

    @cached_property
    def records(self) -> list[Record]:
        """Each nurse's outcomes. Hours and burdens take in what is recorded under Worked."""
        inputs = self.compiled.inputs
        dates = [when.isoformat() for when in inputs.dates]
        choices = self.matrix.choices
        working = np.isin(choices, inputs.work)
        minutes = np.array(inputs.paid)[np.arange(len(dates)), choices].sum(axis=1)
        for nurse in inputs.real_spans:
            minutes[nurse] = np.array(inputs.paid_to(nurse))[inputs.days, choices[nurse]].sum()
        nights = np.isin(choices, inputs.nights).sum(axis=1)
        weekends = (working & [inputs.is_weekend(day) for day in inputs.days]).sum(axis=1)
        holidays = (working & [when in inputs.holidays for when in inputs.dates]).sum(axis=1)
        records = []
        for nurse, contract in enumerate(inputs.contracts):
            away = {dates[day]: code for day, code in inputs.absences[nurse].items()}
            count = Counter(outcomes(inputs.wishes[nurse], away, dates, self.plan_ids[nurse]))
            records.append(
                Record(
                    nurse=contract.nurse,
                    wishes=inputs.wishes[nurse],
                    away=away,
                    due_minutes=inputs.due(nurse),
                    worked_minutes=int(minutes[nurse]),
                    nights=int(nights[nurse]),
                    weekend_shifts=int(weekends[nurse]),
                    holiday_shifts=int(holidays[nurse]),
                    days_asked=count[Outcome.GRANTED] + count[Outcome.REFUSED],
                    days_granted=count[Outcome.GRANTED],
                    good_shifts=count[Outcome.GOOD],
                    normal_shifts=count[Outcome.NORMAL],
                    bad_shifts=count[Outcome.BAD] + count[Outcome.UNWANTED],
                )
            )
        return records


@lru_cache(maxsize=16)
def _judge(compiled: CompiledProblem, cells: bytes) -> tuple[Evaluation, list[Finding]]:
    """Kept, because each edit compares its result with the one before."""
    choices = np.frombuffer(cells, dtype=np.int64).reshape(compiled.inputs.shape[:2])
    evaluation = evaluate(compiled.problem, choices)
    return evaluation, findings_of(compiled, choices, evaluation.violations)


def review_of(roster: Roster, *, aims: Sequence[str] | None = None) -> Review:
    cells = stored_cells(roster)
    compiled = compiled_for(roster.period, one_offs=cells.one_offs, aims=aims)
    overrides = {override.key: override for override in roster.overrides.select_related("by")}
    return Review(compiled, read_matrix(compiled.inputs, cells), overrides)
