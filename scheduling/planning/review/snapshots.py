"""A roster as it is shown, with nothing left to look up. Publishing stores one for good."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TypedDict

import numpy as np

from scheduling.models import Period, Record, Roster, Strength
from scheduling.planning.review.findings import Finding
from scheduling.planning.review.judging import Review, review_of


class ShownShift(TypedDict):
    code: str
    name: str
    times: str
    colour: str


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
    used = set(np.unique(review.matrix.choices).tolist())
    stored = StoredSnapshot(
        shifts={
            str(shift.pk): ShownShift(
                code=shift.code, name=shift.name, times=shift.times, colour=shift.colour
            )
            for choice, shift in inputs.shifts.items()
            if choice in used or not shift.retired
        },
        weekend_days=inputs.ward.weekend_days,
        holidays={when.isoformat(): name for when, name in inputs.holidays.items()},
        cover=_cover(review),
        gaps=[],
        bent=[],
        overridden=[],
    )
    if with_sentences:
        stored["gaps"] = [finding.sentence for finding in review.gaps]
        stored["bent"] = [finding.sentence for finding in review.bent]
        stored["overridden"] = [[f.sentence, o.reason, str(o.by)] for f, o in review.overridden]
    pins = {(nurse, day) for nurse, day in np.argwhere(review.matrix.pinned).tolist()}
    return RosterSnapshot(inputs.period, stored, review.records, review.shift_ids, pins)


def _cover(review: Review) -> list[ShownCover]:
    compiled, rows = review.compiled, []
    for need in compiled.inputs.needs:
        demands = [compiled.demand[need.source, day] for day in compiled.inputs.days]
        counts = (review.matrix.choices.take(demands[0].nurses, 0) == demands[0].choice).sum(axis=0)
        # A minimum that is only a should is shown as a preference, so that red always means a gap.
        must = need.strength == Strength.MUST
        days = [
            [n, d.least * must, d.wanted] for n, d in zip(counts.tolist(), demands, strict=True)
        ]
        rows.append(ShownCover(shift=str(need.shift_type_id), who=need.who, days=days))
    return rows


def version_snapshot(version: Roster) -> RosterSnapshot:
    period = version.period
    records = list(version.records.select_related("nurse__grade").order_by("nurse__name", "nurse"))
    rows: dict[int, list[int | None]] = {r.nurse_id: [None] * len(period.dates) for r in records}
    for nurse_id, when, shift_id in version.assignments.values_list("nurse", "day", "shift_type"):
        rows[nurse_id][(when - period.first_day).days] = shift_id
    assert version.snapshot is not None
    return RosterSnapshot(period, version.snapshot, records, list(rows.values()))


def snapshot_of(roster: Roster) -> tuple[RosterSnapshot, list[Finding]]:
    """With the must-rules that it breaks, which only a draft can."""
    if roster.version:
        return version_snapshot(roster), []
    review = review_of(roster)
    return draft_snapshot(review, with_sentences=True), review.broken
