"""A roster as it is shown, with nothing left to look up. Publishing stores one for good."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import groupby
from operator import attrgetter
from typing import NotRequired, TypedDict

import numpy as np
from django.utils.translation import gettext as _

import solvers
from scheduling.models import Period, Record, Roster, ShiftType, Strength
from scheduling.planning.problem.cover import Demand
from scheduling.planning.problem.inputs import PeriodInputs
from scheduling.planning.review.judging import Review
from scheduling.timeline import Post
from scheduling.words import short_day


class ShownShift(TypedDict):
    code: str
    name: str
    times: str
    colour: str
    earlier: NotRequired[str]  # its times before they changed during the period


class ShownCover(TypedDict):
    shift: str  # its key in `shifts`
    who: str
    days: list[list[int]]  # [on duty, minimum, preferred]


class StoredSnapshot(TypedDict):
    """Stored with every version, so keys may be added but never changed."""

    shifts: dict[str, ShownShift]  # by shift type id
    weekend_days: list[int]
    holidays: dict[str, str]
    cover: list[ShownCover]
    gaps: list[str]
    bent: list[str]
    overridden: list[list[str]]  # [what, reason, by whom]


@dataclass(frozen=True, eq=False)
class RosterSnapshot:
    period: Period
    stored: StoredSnapshot
    records: list[Record]
    shift_ids: list[list[int | None]]  # [nurse][day]
    pins: set[tuple[int, int]] = field(default_factory=set)
    # By (nurse, day): what is worked in place of `shift_ids`, or None where nothing is.
    instead: dict[tuple[int, int], int | None] = field(default_factory=dict)
    grades: dict[int, str] = field(default_factory=dict)  # by nurse id, at the period's end

    @cached_property
    def worked_ids(self) -> list[list[int | None]]:
        rows = [list(row) for row in self.shift_ids] if self.instead else self.shift_ids
        for (nurse, day), shift_id in self.instead.items():
            rows[nurse][day] = shift_id
        return rows

    @cached_property
    def shifts_by_cell(self) -> dict[tuple[int, int], int]:
        """By nurse id and day, for comparing rosters whose staff differ."""
        return {
            (record.nurse.pk, day): shift_id
            for record, row in zip(self.records, self.shift_ids, strict=True)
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
    def share_met(self) -> float | None:
        made = sum(record.wishes_made for record in self.records)
        return sum(record.wishes_met for record in self.records) / made if made else None

    @property
    def worst_served(self) -> Record | None:
        asking = (record for record in self.records if record.wishes_made)
        return min(asking, key=lambda record: record.share_met or 0, default=None)


def draft_snapshot(review: Review, *, with_sentences: bool = False) -> RosterSnapshot:
    inputs = review.compiled.inputs
    used = {*np.unique(review.matrix.choices).tolist(), *review.matrix.planned.values()}
    stored = StoredSnapshot(
        shifts={
            str(shift.pk): shown_shift(shift, inputs.period)
            for choice, shift in inputs.shifts.items()
            if choice in used or not shift.retired
        },
        weekend_days=inputs.ward.dated("weekend_days").on(inputs.period.last_day),
        holidays={when.isoformat(): name for when, name in inputs.holidays.items()},
        cover=cover_rows(inputs, review.compiled.demands, review.matrix.choices),
        gaps=[],
        bent=[],
        overridden=[],
    )
    if with_sentences:
        stored["gaps"] = [finding.sentence for finding in review.gaps]
        stored["bent"] = [finding.sentence for finding in review.bent]
        stored["overridden"] = [[f.sentence, o.reason, str(o.by)] for f, o in review.overridden]
    pins = {(nurse, day) for nurse, day in np.argwhere(review.matrix.pinned).tolist()}
    instead = {cell: inputs.layout.shift_id[choice] for cell, choice in inputs.recorded.items()}
    grades = grades_of(inputs.posts, inputs.period)
    return RosterSnapshot(
        inputs.period, stored, review.records, review.shift_ids, pins, instead, grades
    )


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
    rows = []
    for need, hers in groupby(demands, attrgetter("need")):
        # A minimum that is only a should is shown as a preference, so that red always means a gap.
        must, days = need.strength == Strength.MUST, []
        for nurses, same in groupby(hers, attrgetter("nurses")):
            is_on = choices.take(nurses, 0) == inputs.layout.choices[need.shift_type_id]
            counts = is_on.sum(axis=0).tolist()
            days += [
                [
                    counts[d.day] + d.booked,
                    (d.least + d.booked * bool(d.least)) * must,
                    d.wanted + d.booked * bool(d.wanted),
                ]
                for d in same
            ]
        rows.append(ShownCover(shift=str(need.shift_type_id), who=need.who, days=days))
    return rows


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
    rows: dict[int, list[int | None]] = {r.nurse_id: [None] * len(period.dates) for r in records}
    for nurse_id, when, shift_id in version.assignments.values_list("nurse", "day", "shift_type"):
        rows[nurse_id][(when - period.first_day).days] = shift_id
    assert version.snapshot is not None
    return RosterSnapshot(period, version.snapshot, records, list(rows.values()))
