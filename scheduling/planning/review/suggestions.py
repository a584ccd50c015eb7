"""What a few proposed changes to a draft would gain and cost, and whom."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from django.utils.translation import gettext as _

from scheduling.models import Run
from scheduling.planning.problem.inputs import PeriodInputs
from scheduling.planning.problem.layout import Layout
from scheduling.planning.review.assignment_matrix import empty_matrix
from scheduling.planning.review.differences import Difference, differences
from scheduling.planning.review.findings import Finding, Level, worse_in
from scheduling.planning.review.judging import Review, review_of
from scheduling.planning.review.snapshots import draft_snapshot
from scheduling.planning.wishes.rankings import UNMET, key_of, outcomes, wished_for
from scheduling.words import short_day
from solvers import OFF


@dataclass(frozen=True, eq=False)
class Effect:
    before: Review
    after: Review

    @cached_property
    def cells(self) -> list[tuple[int, int]]:
        changed = np.argwhere(self.before.matrix.choices != self.after.matrix.choices)
        return [(nurse, day) for nurse, day in changed.tolist()]

    @cached_property
    def changes(self) -> list[Difference]:
        return differences(draft_snapshot(self.before), draft_snapshot(self.after))

    @cached_property
    def breaks(self) -> list[Finding]:
        return _worse(self.after, self.before)

    @property
    def blockers(self) -> list[Finding]:
        return [finding for finding in self.breaks if finding.level != Level.BENT]

    @cached_property
    def mends(self) -> list[Finding]:
        return _worse(self.before, self.after)

    @cached_property
    def wishes_lost(self) -> list[str]:
        text = _("{nurse} loses a wish on {day}")
        return self._wishes(text, met=self.before, unmet=self.after)

    @cached_property
    def wishes_gained(self) -> list[str]:
        text = _("{nurse} gets a wish on {day}")
        return self._wishes(text, met=self.after, unmet=self.before)

    def _wishes(self, text: str, *, met: Review, unmet: Review) -> list[str]:
        inputs = self.before.compiled.inputs
        return [
            text.format(nurse=inputs.name(nurse), day=short_day(inputs.dates[day]))
            for nurse, day in self.cells
            if is_unmet(unmet, nurse, day) and not is_unmet(met, nurse, day)
        ]


def _worse(one: Review, other: Review) -> list[Finding]:
    found = (
        f
        for f in worse_in(one.findings, than=other.findings)
        if f.level != Level.CLAIM and not (f.level == Level.BENT and f.is_beside_the_point)
    )
    return sorted(found, key=lambda finding: finding.level == Level.BENT)


def is_unmet(review: Review, nurse: int, day: int) -> bool:
    inputs = review.compiled.inputs
    when, shift_id = inputs.dates[day].isoformat(), review.plan_ids[nurse][day]
    outcome = outcomes(inputs.wishes[nurse], {}, [when], [shift_id])[0]
    return outcome in UNMET and not inputs.is_away[nurse, day]


def wished_choices(inputs: PeriodInputs, nurse: int, day: int) -> list[int]:
    keys = wished_for(inputs.wishes[nurse], inputs.dates[day].isoformat())
    ranked = (inputs.layout.choices[s.pk] for s in inputs.plans.types.values() if s.is_ranked)
    return [c for c in (OFF, *ranked) if key_of(inputs.layout.plan_id[c]) in keys]


def effect_of_setting(review: Review, nurse: int, day: int, choice: int) -> Effect:
    choices = review.matrix.choices.copy()
    choices[nurse, day] = choice
    return Effect(review, replace(review, matrix=replace(review.matrix, choices=choices)))


def effect_of_run(run: Run) -> Effect | None:
    """None if the draft or the ward's staff has changed since the run was asked for."""
    draft = run.parent
    if draft is None or draft.version or draft.revision != run.parent_revision or not run.best:
        return None
    review = review_of(draft)
    if review.compiled.inputs.layout != Layout.from_json(run.layout):
        return None
    # Leave may have been added or taken back meanwhile.
    inputs = review.compiled.inputs
    choices = np.where(np.isin(run.best, inputs.on_duty), run.best, empty_matrix(inputs).choices)
    for cell, choice in inputs.recorded.items():
        choices[cell] = choice
    return Effect(review, replace(review, matrix=replace(review.matrix, choices=choices)))
