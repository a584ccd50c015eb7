"""What a few proposed changes to a draft would gain and cost, and whom."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from django.utils.translation import gettext as _

from scheduling.models import Run
from scheduling.planning.chart import draft_chart
from scheduling.planning.differences import Difference, differences
from scheduling.planning.findings import Finding, Level, worse_in
from scheduling.planning.layout import Layout
from scheduling.planning.plan import Plan
from scheduling.planning.rankings import UNMET, key_of, outcomes, wished_for
from scheduling.planning.review import Review, review_of
from scheduling.planning.sheet import blank_sheet
from scheduling.words import short_day
from solvers import OFF


@dataclass(frozen=True, eq=False)
class Effect:
    before: Review
    after: Review

    @cached_property
    def cells(self) -> list[tuple[int, int]]:
        changed = np.argwhere(self.before.sheet.choices != self.after.sheet.choices)
        return [(nurse, day) for nurse, day in changed.tolist()]

    @cached_property
    def changes(self) -> list[Difference]:
        return differences(draft_chart(self.before), draft_chart(self.after))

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
        plan = self.before.brief.plan
        return [
            text.format(nurse=plan.name(nurse), day=short_day(plan.dates[day]))
            for nurse, day in self.cells
            if is_unmet(unmet, nurse, day) and not is_unmet(met, nurse, day)
        ]


def _worse(one: Review, other: Review) -> list[Finding]:
    found = (f for f in worse_in(one.findings, than=other.findings) if f.level != Level.CLAIM)
    return sorted(found, key=lambda finding: finding.level == Level.BENT)


def is_unmet(review: Review, nurse: int, day: int) -> bool:
    plan = review.brief.plan
    when, shift_id = plan.dates[day].isoformat(), review.shift_ids[nurse][day]
    outcome = outcomes(plan.wishes[nurse], {}, [when], [shift_id])[0]
    return outcome in UNMET and not plan.is_away[nurse, day]


def wished_choices(plan: Plan, nurse: int, day: int) -> list[int]:
    keys = wished_for(plan.wishes[nurse], plan.dates[day].isoformat())
    return [c for c in (OFF, *plan.open_shifts) if key_of(plan.layout.shift_id[c]) in keys]


def effect_of_setting(review: Review, nurse: int, day: int, choice: int) -> Effect:
    choices = review.sheet.choices.copy()
    choices[nurse, day] = choice
    return Effect(review, replace(review, sheet=replace(review.sheet, choices=choices)))


def effect_of_run(run: Run) -> Effect | None:
    """None if the draft or the ward's staff has changed since the run was asked for."""
    draft = run.parent
    if draft is None or draft.version or draft.revision != run.parent_revision or not run.best:
        return None
    review = review_of(draft)
    if review.brief.plan.layout != Layout.from_json(run.layout):
        return None
    # Leave may have been added or taken back meanwhile.
    plan = review.brief.plan
    choices = np.where(np.isin(run.best, plan.work), run.best, blank_sheet(plan).choices)
    return Effect(review, replace(review, sheet=replace(review.sheet, choices=choices)))
