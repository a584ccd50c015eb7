"""A current version as it stands: what was published, with all that has happened since."""

from dataclasses import replace

from scheduling.models import DayPlan, Record, Roster
from scheduling.models.plans import PlanId
from scheduling.planning.problem.demands import read_demands
from scheduling.planning.problem.inputs import NOT_ON_WARD, PeriodInputs, read_inputs
from scheduling.planning.review.assignment_matrix import empty_matrix, stored_cells
from scheduling.planning.review.findings import Finding, gap_sentence
from scheduling.planning.review.judging import review_of
from scheduling.planning.review.snapshots import (
    RosterSnapshot,
    ShownCover,
    StoredSnapshot,
    cover_rows,
    cover_title,
    draft_snapshot,
    grades_of,
    shown_plan,
    version_snapshot,
    with_notes,
)
from scheduling.timeline import Staff
from scheduling.timeline.duties import plan_of
from scheduling.timeline.hours import up_to_date


def snapshot_of(roster: Roster) -> tuple[RosterSnapshot, list[Finding]]:
    """With the must-rules that stop it being published, which only a draft can have."""
    snapshot, broken = _without_notes(roster)
    return with_notes(snapshot, roster), broken


def _without_notes(roster: Roster) -> tuple[RosterSnapshot, list[Finding]]:
    if roster.is_current:
        has_own = roster.snapshot and "one_offs" in roster.snapshot
        one_offs = stored_cells(roster).one_offs if has_own else frozenset()
        return standing_snapshot(roster, replace(read_inputs(roster.period), one_offs=one_offs)), []
    if roster.version:
        snapshot = version_snapshot(roster)
        posts = Staff([record.nurse_id for record in snapshot.records]).on(roster.ward)
        return replace(snapshot, grades=grades_of(posts, roster.period)), []
    review = review_of(roster)
    return draft_snapshot(review, with_sentences=True), review.broken


def standing_snapshot(version: Roster, inputs: PeriodInputs) -> RosterSnapshot:
    published, layout = version_snapshot(version), inputs.layout
    records, rows = up_to_date(published.records, version), published.plan_ids
    listed = {record.nurse_id for record in records}
    for nurse in sorted({n for n, _day in inputs.recorded if layout.nurse_ids[n] not in listed}):
        records.append(_newcomer(inputs, nurse))
        rows.append([None] * len(inputs.days))
    instead: dict[tuple[int, int], PlanId | None] = {}
    for row, record in enumerate(records):
        nurse = layout.rows.get(record.nurse_id, -1)
        away = inputs.absences[nurse] if nurse >= 0 else dict.fromkeys(inputs.days, NOT_ON_WARD)
        record.away = {str(inputs.dates[day]): code for day, code in away.items()}
        for day, plan_id in enumerate(rows[row]):
            if (worked := plan_of(inputs.duties.get((nurse, day), ()))) != plan_id:
                instead[row, day] = worked
    stored = _restated(published.stored, inputs, set(instead.values()))
    grades = grades_of(inputs.posts, version.period)
    return RosterSnapshot(version.period, stored, records, rows, set(), instead, grades)


def _newcomer(inputs: PeriodInputs, nurse: int) -> Record:
    """She joined after the version was published, and has been called in."""
    minutes = sum(
        duty.minutes for cell, hers in inputs.duties.items() if cell[0] == nurse for duty in hers
    )
    record = Record(nurse=inputs.contracts[nurse].nurse, wishes={"usual": {}, "asked": {}})
    for field in Record._meta.concrete_fields:
        if "Integer" in field.get_internal_type():
            setattr(record, field.attname, 0)
    record.worked_minutes = minutes
    return record


def _restated(
    stored: StoredSnapshot, inputs: PeriodInputs, worked: set[PlanId | None]
) -> StoredSnapshot:
    """Who is on duty is counted again. Days that are over keep the numbers needed then."""
    choices = empty_matrix(inputs).choices
    for cell in inputs.duties:
        choices[cell] = inputs.worked(cell) or choices[cell]
    today = min(max(inputs.layout.day(inputs.ward.today()), 0), len(inputs.days))
    then = {(row["shift"], row["who"]): row["days"] for row in stored["cover"]}
    rows = []
    for row in cover_rows(inputs, read_demands(inputs), choices):
        old = then.pop((row["shift"], row["who"]), None)
        if old or today in inputs.days:
            for day in range(today):
                row["days"][day][1:] = old[day][1:] if old else [0, 0]
            rows.append(row)
    for (shift, who), old in then.items() if today else ():  # cover that is no longer asked for
        days = old[:today] + [[on_duty, 0, 0] for on_duty, *_needed in old[today:]]
        rows.append(ShownCover(shift=shift, who=who, days=days))
    wanted = {row["shift"] for row in rows if row["shift"].isdigit()} | set(
        map(str, worked - {None})
    )
    newer = {
        key: shown_plan(inputs, DayPlan.of(key)) for key in sorted(wanted - {*stored["shifts"]})
    }
    stored = {**stored, "shifts": stored["shifts"] | newer}
    gaps = [
        gap_sentence(cover_title(stored, row)[0], when, least - on_duty, row["who"])
        for day, when in enumerate(inputs.dates)
        for row in rows
        for on_duty, least, _wanted in [row["days"][day]]
        if on_duty < least
    ]
    return {**stored, "cover": rows, "gaps": gaps}
