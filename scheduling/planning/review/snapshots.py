"""A roster as it is shown, with nothing left to look up. Publishing stores one for good."""

from dataclasses import dataclass, field, replace
from datetime import date
from functools import cache, cached_property
from typing import NotRequired, TypedDict

import numpy as np
from django.utils.translation import gettext as _

import solvers
from scheduling.models import CoverNeed, DayPlan, Period, Record, Roster, ShiftType, Strength
from scheduling.models.plans import PlanId
from scheduling.planning.problem.demands import Demand
from scheduling.planning.problem.inputs import PeriodInputs
from scheduling.planning.review.assignment_matrix import stored_cells
from scheduling.planning.review.judging import Review
from scheduling.planning.wishes.rankings import Outcome, outcomes
from scheduling.timeline import Post
from scheduling.words import short_day


class ShownShift(TypedDict):
    code: str
    name: str
    times: str
    colour: str
    earlier: NotRequired[str]  # its times before they changed during the period
    # Of a richer plan: the codes of its role and of its second duty. `code` is its first duty's.
    role: NotRequired[str]
    second: NotRequired[str]


class ShownCover(TypedDict):
    shift: str  # its key in `shifts`, or for a set of shifts or the clock, a space and its name
    who: str
    days: list[list[int]]  # [on duty, minimum, preferred]


Remark = tuple[int | None, str, str]


class StoredSnapshot(TypedDict):
    """Stored with every version, so keys may be added but never changed."""

    shifts: dict[str, ShownShift]  # by plan id
    weekend_days: list[int]
    holidays: dict[str, str]
    cover: list[ShownCover]
    gaps: list[str]
    bent: list[str]
    overridden: list[list[str]]  # [what, reason, by whom]
    roles: NotRequired[dict[str, str]]  # names by code
    # Each is [nurse id or None, ISO date, text].
    notes: NotRequired[list[Remark]]
    one_offs: NotRequired[list[Remark]]


@dataclass(frozen=True, eq=False)
class RosterSnapshot:
    period: Period
    stored: StoredSnapshot
    records: list[Record]
    plan_ids: list[list[PlanId | None]]  # [nurse][day]
    pins: set[tuple[int, int]] = field(default_factory=set)
    # By (nurse, day): what is worked in place of `plan_ids`, or None where nothing is.
    instead: dict[tuple[int, int], PlanId | None] = field(default_factory=dict)
    grades: dict[int, str] = field(default_factory=dict)  # by nurse id, at the period's end

    @cached_property
    def worked_ids(self) -> list[list[PlanId | None]]:
        rows = [list(row) for row in self.plan_ids] if self.instead else self.plan_ids
        for (nurse, day), shift_id in self.instead.items():
            rows[nurse][day] = shift_id
        return rows

    @cached_property
    def plans_by_cell(self) -> dict[tuple[int, int], PlanId]:
        """By nurse id and day, for comparing rosters whose staff differ."""
        return {
            (record.nurse.pk, day): shift_id
            for record, row in zip(self.records, self.plan_ids, strict=True)
            for day, shift_id in enumerate(row)
            if shift_id is not None
        }

    @property
    def shortfall(self) -> int:
        days = (day for row in self.stored["cover"] for day in row["days"])
        return sum(max(least - on_duty, 0) for on_duty, least, _wanted in days)

    @property
    def below_preferred(self) -> int:
        days = (day for row in self.stored["cover"] for day in row["days"])
        return sum(on_duty < wanted for on_duty, _least, wanted in days)

    @property
    def days_asked(self) -> int:
        return sum(record.days_asked for record in self.records)

    @property
    def days_granted(self) -> int:
        return sum(record.days_granted for record in self.records)

    @property
    def wishes_made(self) -> int:
        return sum(record.wishes_made for record in self.records)

    @property
    def wishes_met(self) -> int:
        return sum(record.wishes_met for record in self.records)

    @property
    def share_met(self) -> float | None:
        return self.wishes_met / self.wishes_made if self.wishes_made else None

    @cached_property
    def firm(self) -> tuple[int, int]:
        """How many firm wishes are met, and how many were made."""
        first, found = self.period.first_day, list[Outcome]()
        for record, row in zip(self.records, self.plan_ids, strict=True):
            dates = record.wishes.get("firm", [])
            days = [row[(date.fromisoformat(when) - first).days] for when in dates]
            found += filter(None, outcomes(record.wishes, record.away, dates, days))
        return found.count(Outcome.GRANTED), len(found)

    @property
    def worst_served(self) -> Record | None:
        asking = (record for record in self.records if record.wishes_made)
        return min(asking, key=lambda record: record.share_met or 0, default=None)


def draft_snapshot(review: Review, *, with_sentences: bool = False) -> RosterSnapshot:
    inputs = review.compiled.inputs
    used = {*np.unique(review.matrix.choices).tolist(), *review.matrix.planned.values()}
    stored = StoredSnapshot(
        shifts={
            str(plan.id): shown_plan(inputs, plan)
            for choice, plan in inputs.plans.by_choice.items()
            if choice in used
            or choice in inputs.plans.in_use
            or (plan.parts == 1 and inputs.plans.richer)
        },
        weekend_days=inputs.ward.dated("weekend_days").on(inputs.period.last_day),
        holidays={when.isoformat(): name for when, name in inputs.holidays.items()},
        cover=cover_rows(inputs, review.compiled.demands, review.matrix.choices),
        gaps=[],
        bent=[],
        overridden=[],
    )
    if inputs.plans.roles:
        stored["roles"] = {role.code: role.name for role in inputs.plans.roles.values()}
    if inputs.one_offs:
        stored["one_offs"] = [
            (pk, str(day), f"{inputs.plans.types[shift].name} {own[0]}–{own[1]}")
            for pk, day, shift, own in sorted(inputs.one_offs)
        ]
    if with_sentences:
        stored["gaps"] = [finding.sentence for finding in review.gaps]
        stored["bent"] = [finding.sentence for finding in review.bent]
        stored["overridden"] = [[f.sentence, o.reason, str(o.by)] for f, o in review.overridden]
    pins = {(nurse, day) for nurse, day in np.argwhere(review.matrix.pinned).tolist()}
    instead = {cell: inputs.layout.plan_id[choice] for cell, choice in inputs.recorded.items()}
    grades = grades_of(inputs.posts, inputs.period)
    return RosterSnapshot(
        inputs.period, stored, review.records, review.plan_ids, pins, instead, grades
    )


def with_notes(snapshot: RosterSnapshot, roster: Roster) -> RosterSnapshot:
    """They are rows of their own, so that anonymising can reach them."""
    notes: list[Remark] = [
        (pk, str(day), text) for pk, day, text in roster.notes.values_list("nurse", "day", "text")
    ]
    return replace(snapshot, stored={**snapshot.stored, "notes": notes}) if notes else snapshot


def shown_plan(inputs: PeriodInputs, plan: DayPlan) -> ShownShift:
    plans = inputs.plans
    shown = shown_shift(plans.types[plan.shift_id], inputs.period)
    shown["name"] = plans.name(plan.id)
    if plan.role_id:
        shown["role"] = plans.roles[plan.role_id].code
    if plan.second_id:
        second = shown_shift(plans.types[plan.second_id], inputs.period)
        shown["second"], shown["times"] = second["code"], f"{shown['times']}, {second['times']}"
    return shown


def shown_shift(shift: ShiftType, period: Period) -> ShownShift:
    then = shift.as_on(period.last_day)
    shown = ShownShift(code=shift.code, name=shift.name, times=then.times, colour=shift.colour)
    stretches = shift.dated("times").stretches(period.first_day, period.last_day)
    earlier = {shift.as_on(last).times: last for _first, last, _times in stretches}
    if earlier.keys() - {then.times}:
        text = _("{times} until {day}")
        shown["earlier"] = ", ".join(
            text.format(times=times, day=short_day(last))
            for times, last in earlier.items()
            if last < period.last_day
        )
    return shown


def cover_rows(
    inputs: PeriodInputs, demands: list[Demand], choices: solvers.Roster
) -> list[ShownCover]:
    """By the clock, a day shows its thinnest stretch."""
    by_need: dict[CoverNeed, list[Demand]] = {need: [] for need in inputs.needs}
    for demand in demands:
        by_need[demand.need].append(demand)

    @cache
    def counts(nurses: tuple[int, ...], counting: tuple[int, ...]) -> list[int]:
        is_counted = np.isin(range(inputs.shape[2]), counting)
        found: list[int] = is_counted[choices.take(nurses, 0)].sum(axis=0).tolist()
        return found

    rows = []
    for need, hers in by_need.items():
        # A minimum that is only a should is shown as a preference, so that red always means a gap.
        must, days = need.strength == Strength.MUST, dict[int, list[int]]()
        for d in hers:
            on_duty = counts(d.nurses, d.choices)[d.day] + d.booked
            on_duty += counts(d.nurses, d.eve_choices)[d.day - 1] if d.eve_choices else 0
            least, wanted = (number + d.booked * bool(number) for number in (d.least, d.wanted))
            if d.column not in days or on_duty - wanted < days[d.column][0] - days[d.column][2]:
                days[d.column] = [on_duty, least * must, wanted]
        shift = str(need.shift_type_id or need.what)
        numbers = [days.get(day, [0, 0, 0]) for day in inputs.days]
        rows.append(
            ShownCover(
                shift=shift if need.shift_type_id else f" {shift}", who=need.who, days=numbers
            )
        )
    return rows


def cover_title(stored: StoredSnapshot, row: ShownCover) -> tuple[str, str]:
    """Its name, and its times if it is for one shift."""
    shown = stored["shifts"].get(row["shift"])
    return (shown["name"], shown["times"]) if shown else (row["shift"].strip(), "")


def grades_of(posts: list[Post], period: Period) -> dict[int, str]:
    """Of her last day on the ward by then, so that a later promotion elsewhere does not show."""
    return {
        post.contract.nurse_id: post.person.grade_names.on(spells[-1].last_day)
        for post in posts
        if (spells := post.within(date.min, period.last_day))
    }


def version_snapshot(version: Roster) -> RosterSnapshot:
    """As it was published. `standing.snapshot_of` adds what has happened since."""
    period = version.period
    records = list(version.records.select_related("nurse").order_by("nurse__name", "nurse"))
    rows: dict[int, list[PlanId | None]] = {r.nurse_id: [None] * len(period.dates) for r in records}
    for (nurse_id, when), plan_id in stored_cells(version).plans.items():
        rows[nurse_id][(when - period.first_day).days] = plan_id
    assert version.snapshot is not None
    return RosterSnapshot(period, version.snapshot, records, list(rows.values()))
