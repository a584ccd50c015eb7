"""A current version as it stands: what was published, with all that has happened since."""

from dataclasses import replace

from scheduling.models import Record, Roster
from scheduling.planning.problem.cover import read_demands
from scheduling.planning.problem.inputs import NOT_ON_WARD, PeriodInputs, read_inputs
from scheduling.planning.review.assignment_matrix import empty_matrix
from scheduling.planning.review.findings import Finding, gap_sentence
from scheduling.planning.review.judging import review_of
from scheduling.planning.review.snapshots import (
    RosterSnapshot,
    ShownCover,
    StoredSnapshot,
    cover_rows,
    draft_snapshot,
    grades_of,
    shown_shift,
    version_snapshot,
)
from scheduling.timeline import Staff
from scheduling.timeline.hours import up_to_date


def snapshot_of(roster: Roster) -> tuple[RosterSnapshot, list[Finding]]:
    """With the must-rules that stop it being published, which only a draft can have."""
    if roster.is_current:
        return standing_snapshot(roster, read_inputs(roster.period)), []
    if roster.version:
        snapshot = version_snapshot(roster)
        posts = Staff([record.nurse_id for record in snapshot.records]).on(roster.ward)
        return replace(snapshot, grades=grades_of(posts, roster.period)), []
    review = review_of(roster)
    return draft_snapshot(review, with_sentences=True), review.broken


def standing_snapshot(version: Roster, inputs: PeriodInputs) -> RosterSnapshot:
    published, layout = version_snapshot(version), inputs.layout
    records, rows = up_to_date(published.records, version), published.shift_ids
    listed = {record.nurse_id for record in records}
    for nurse in sorted({n for n, _day in inputs.recorded if layout.nurse_ids[n] not in listed}):
        records.append(_newcomer(inputs, nurse))
        rows.append([None] * len(inputs.days))
    instead: dict[tuple[int, int], int | None] = {}
    for row, record in enumerate(records):
        nurse = layout.rows.get(record.nurse_id, -1)
        away = inputs.absences[nurse] if nurse >= 0 else dict.fromkeys(inputs.days, NOT_ON_WARD)
        record.away = {str(inputs.dates[day]): code for day, code in away.items()}
        for day, shift_id in enumerate(rows[row]):
            duty = inputs.duties.get((nurse, day))
            if (worked := duty.shift_type_id if duty and not duty.void else None) != shift_id:
                instead[row, day] = worked
    stored = _restated(published.stored, inputs)
    grades = grades_of(inputs.posts, version.period)
    return RosterSnapshot(version.period, stored, records, rows, set(), instead, grades)


def _newcomer(inputs: PeriodInputs, nurse: int) -> Record:
    """She joined after the version was published, and has been called in."""
    minutes = sum(duty.minutes for cell, duty in inputs.duties.items() if cell[0] == nurse)
    record = Record(nurse=inputs.contracts[nurse].nurse, wishes={"usual": {}, "asked": {}})
    for field in Record._meta.concrete_fields:
        if "Integer" in field.get_internal_type():
            setattr(record, field.attname, 0)
    record.worked_minutes = minutes
    return record


def _restated(stored: StoredSnapshot, inputs: PeriodInputs) -> StoredSnapshot:
    """Who is on duty is counted again. Days that are over keep the numbers needed then."""
    choices = empty_matrix(inputs).choices
    for cell, duty in inputs.duties.items():
        if not duty.void:
            choices[cell] = inputs.layout.choices[duty.shift_type_id]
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
    wanted = {row["shift"] for row in rows} | {str(d.shift_type_id) for d in inputs.duties.values()}
    newer = {
        str(s.pk): s for s in inputs.shifts.values() if str(s.pk) in wanted - {*stored["shifts"]}
    }
    shifts = stored["shifts"] | {key: shown_shift(s, inputs.period) for key, s in newer.items()}
    gaps = [
        gap_sentence(shifts[row["shift"]]["name"], when, least - on_duty, row["who"])
        for day, when in enumerate(inputs.dates)
        for row in rows
        for on_duty, least, _wanted in [row["days"][day]]
        if on_duty < least
    ]
    return {**stored, "shifts": shifts, "cover": rows, "gaps": gaps}
