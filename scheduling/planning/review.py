"""A draft judged against today's rules, wishes and leave."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np

from scheduling.models import Override, Record, Roster
from scheduling.planning.brief import Brief, brief_for
from scheduling.planning.findings import Finding, Level, findings_of
from scheduling.planning.rankings import Outcome, outcomes
from scheduling.planning.sheet import Sheet, read_sheet
from solvers import Evaluation, evaluate


@dataclass(frozen=True, eq=False)
class Review:
    brief: Brief
    sheet: Sheet
    overrides: dict[str, Override] = field(default_factory=dict)

    @cached_property
    def _judged(self) -> tuple[Evaluation, list[Finding]]:
        return _judge(self.brief, self.sheet.choices.tobytes())

    @property
    def evaluation(self) -> Evaluation:
        return self._judged[0]

    @property
    def findings(self) -> list[Finding]:
        return self._judged[1]

    def _at(self, level: Level) -> list[Finding]:
        return [finding for finding in self.findings if finding.level == level]

    def override_of(self, finding: Finding) -> Override | None:
        override = self.overrides.get(finding.key)
        return override if override and override.units >= finding.violation.units else None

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
        return self._at(Level.BENT)

    @cached_property
    def claims(self) -> list[Finding]:
        return self._at(Level.CLAIM)

    @cached_property
    def shift_ids(self) -> list[list[int | None]]:
        ids = self.brief.plan.layout.shift_id
        return [[ids[choice] for choice in row] for row in self.sheet.choices.tolist()]

    @cached_property
    def records(self) -> list[Record]:
        """How each nurse fares, as publishing would store it."""
        plan = self.brief.plan
        dates = [when.isoformat() for when in plan.dates]
        choices = self.sheet.choices
        working = np.isin(choices, plan.work)
        minutes = np.array(plan.paid)[np.arange(len(dates)), choices].sum(axis=1)
        nights = np.isin(choices, plan.nights).sum(axis=1)
        weekends = (working & [plan.is_weekend(day) for day in plan.days]).sum(axis=1)
        holidays = (working & [when in plan.holidays for when in plan.dates]).sum(axis=1)
        records = []
        for nurse, contract in enumerate(plan.contracts):
            away = {dates[day]: code for day, code in plan.absences[nurse].items()}
            count = Counter(outcomes(plan.wishes[nurse], away, dates, self.shift_ids[nurse]))
            records.append(
                Record(
                    nurse=contract.nurse,
                    wishes=plan.wishes[nurse],
                    away=away,
                    due_minutes=plan.due(nurse),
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
def _judge(brief: Brief, cells: bytes) -> tuple[Evaluation, list[Finding]]:
    """Kept, because each edit compares its result with the one before."""
    choices = np.frombuffer(cells, dtype=np.int64).reshape(brief.plan.shape[:2])
    evaluation = evaluate(brief.problem, choices)
    return evaluation, findings_of(brief, choices, evaluation.violations)


def review_of(roster: Roster) -> Review:
    brief = brief_for(roster.period)
    overrides = {override.key: override for override in roster.overrides.select_related("by")}
    return Review(brief, read_sheet(brief.plan, roster), overrides)
