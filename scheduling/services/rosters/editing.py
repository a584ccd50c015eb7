"""Changing a draft by hand. Every change is one step that can be undone."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.models import Assignment, DayPlan, Roster, Run, User
from scheduling.models.audit import Area
from scheduling.models.plans import PlanId
from scheduling.models.wards import OneOff
from scheduling.planning.problem.demands import who_counts
from scheduling.planning.problem.inputs import PeriodInputs
from scheduling.planning.review.findings import Finding, choice_name, why_away
from scheduling.planning.review.judging import Review, review_of
from scheduling.planning.review.suggestions import Effect, effect_of_run
from scheduling.refusals import Refused, Stale
from scheduling.services import audit
from scheduling.services.rosters import drafts
from scheduling.words import short_day

Cell = tuple[int, date]
"""A nurse's id and a date."""

Index = tuple[int, int]


@contextmanager
def editing(draft: Roster, revision: int | None) -> Iterator[Review]:
    with transaction.atomic():
        drafts.lock(draft, revision=revision)
        yield review_of(draft)


def index_of(review: Review, cell: Cell) -> Index:
    inputs = review.compiled.inputs
    if cell[0] not in inputs.layout.rows or inputs.layout.day(cell[1]) not in inputs.days:
        raise Stale(_("That nurse or day is no longer in this roster. Reload the page."))
    return inputs.layout.rows[cell[0]], inputs.layout.day(cell[1])


def set_shift(
    *, draft: Roster, revision: int, cells: Sequence[Cell], shift_id: PlanId | None, by: User
) -> Effect:
    """`shift_id` can be any plan's id. Filling a range passes over days of leave; choosing only
    such days is refused."""
    with editing(draft, revision) as review:
        inputs = review.compiled.inputs
        in_use = {inputs.layout.plan_id[choice] for choice in inputs.plans.in_use}
        if shift_id is not None and shift_id not in in_use:
            raise Stale(_("That shift is not one of this ward’s. Reload the page."))
        choice = inputs.layout.choices[shift_id]
        indexes = [index_of(review, cell) for cell in cells]
        indexes = [i for i in indexes if not obstacle(inputs, i, choice)] or indexes
        summary = _("{cells} to {shift}").format(
            cells=named(review, indexes), shift=choice_name(inputs, choice)
        )
        return record(draft, review, by, summary, choices=dict.fromkeys(indexes, choice))


def set_each(
    *, draft: Roster, revision: int, shifts: Mapping[Cell, PlanId | None], summary: str, by: User
) -> Effect:
    """Gives each cell a shift of its own, or with None a day off."""
    with editing(draft, revision) as review:
        nearest = review.compiled.inputs.layout.nearest
        choices = {index_of(review, cell): nearest(plan_id) for cell, plan_id in shifts.items()}
        return record(draft, review, by, summary, choices=choices)


def set_pinned(
    *, draft: Roster, revision: int, cells: Sequence[Cell], pinned: bool, by: User
) -> Effect:
    with editing(draft, revision) as review:
        indexes = [index_of(review, cell) for cell in cells]
        text = _("Pinned {cells}") if pinned else _("Unpinned {cells}")
        pins = {i: pinned and not review.compiled.inputs.is_away[i] for i in indexes}
        return record(draft, review, by, text.format(cells=named(review, indexes)), pins=pins)


def swap(*, draft: Roster, revision: int, cells: Sequence[Cell], other: Cell, by: User) -> Effect:
    """One cell trades with `other`. A nurse's range trades with the other nurse's same days."""
    with editing(draft, revision) as review:
        these = [index_of(review, cell) for cell in cells]
        those = [index_of(review, other if len(cells) == 1 else (other[0], c[1])) for c in cells]
        if len({nurse for nurse, _day in these}) > 1 or set(these) & set(those):
            raise Refused(_("Choose days of one nurse, then a different cell to swap with."))
        now = review.matrix.choices
        choices = {a: int(now[b]) for a, b in zip(these + those, those + these, strict=True)}
        summary = _("Swapped {these} with {those}").format(
            these=named(review, these), those=named(review, those)
        )
        return record(draft, review, by, summary, choices=choices)


def fill_gap(
    *, draft: Roster, revision: int, cell: Cell, shift_id: PlanId, by: User, reason: str = ""
) -> Effect:
    """Puts her on the shift. With a reason, it overrides the must-rules that this breaks."""
    with transaction.atomic():
        effect = set_shift(draft=draft, revision=revision, cells=[cell], shift_id=shift_id, by=by)
        if broken := [finding for finding in effect.breaks if finding in effect.after.broken]:
            excuse(draft, broken, reason=reason, by=by)
        return Effect(effect.before, review_of(draft))


def apply_suggestion(*, run: Run, by: User) -> Effect:
    assert run.parent is not None
    with editing(run.parent, run.parent_revision) as review:
        effect = effect_of_run(run)
        if effect is None or not {f.key for f in effect.after.broken} <= {
            f.key for f in review.broken
        }:
            raise Stale(_("The ward’s staff, leave or rules have changed since. Search again."))
        choices = {index: int(effect.after.matrix.choices[index]) for index in effect.cells}
        return record(run.parent, review, by, run.title, choices=choices)


def override(*, draft: Roster, revision: int, key: str, reason: str, by: User) -> Effect:
    with editing(draft, revision) as review:
        findings = [finding for finding in review.broken if finding.key == key]
        if not findings:
            raise Stale(_("That rule is no longer broken. Reload the page."))
        excuse(draft, findings, reason=reason, by=by)
        drafts.note_change(draft, by=by, what=_("Overrode a rule"))
        return Effect(review, review_of(draft))


def excuse(draft: Roster, findings: Iterable[Finding], *, reason: str, by: User) -> None:
    reason = reason.strip()
    for finding in findings:
        if not finding.can_be_overridden:
            text = _("{breach}. That cannot be overridden: change the shift.")
            raise Refused(text.format(breach=finding.sentence))
        if not reason:
            text = _("{breach}. To allow that, give a reason.")
            raise Refused(text.format(breach=finding.sentence), field="reason")
        for part in finding.parts:
            given = {
                "units": part.violation.units,
                "reason": reason,
                "by": by,
                "at": timezone.now(),
            }
            draft.overrides.update_or_create(key=part.key, defaults=given)
        what = _("Allowed “{breach}”, because: {reason}").format(
            breach=finding.sentence, reason=reason
        )
        audit.record(Area.ROSTERS, what, ward=draft.ward, by=by)


def undo(*, draft: Roster, revision: int, by: User) -> Effect:
    return _step(draft, revision, by, back=True)


def redo(*, draft: Roster, revision: int, by: User) -> Effect:
    return _step(draft, revision, by, back=False)


def _step(draft: Roster, revision: int, by: User, *, back: bool) -> Effect:
    with editing(draft, revision) as review:
        edits = draft.edits.filter(undone=not back)
        edit = edits.last() if back else edits.first()
        if edit is None:
            raise Refused(
                _("There is nothing to undo.") if back else _("There is nothing to redo.")
            )
        _write(draft, review, edit.cells, back=back)
        edit.undone = back
        edit.save(update_fields=["undone"])
        text = _("Undid “{edit}”") if back else _("Redid “{edit}”")
        drafts.note_change(draft, by=by, what=text.format(edit=edit))
        return Effect(review, review_of(draft))


def named(review: Review, indexes: list[Index]) -> str:
    inputs, nurses = review.compiled.inputs, {nurse for nurse, _day in indexes}
    if len(nurses) > 1:
        return _("{number} cells").format(number=len(indexes))
    return ngettext(
        "{nurse} on {day}", "{nurse} for {number} days from {day}", len(indexes)
    ).format(
        nurse=inputs.name(indexes[0][0]),
        day=short_day(inputs.dates[min(indexes)[1]]),
        number=len(indexes),
    )


def record(
    draft: Roster,
    review: Review,
    by: User,
    summary: str,
    *,
    choices: Mapping[Index, int] | None = None,
    pins: Mapping[Index, bool] | None = None,
    one_offs: Mapping[Index, dict[int, OneOff]] | None = None,
) -> Effect:
    inputs, matrix = review.compiled.inputs, review.matrix
    choices, pins, cells = choices or {}, pins or {}, []
    for index in {**choices, **pins, **(one_offs or {})}:
        nurse, day = index
        before: list[Any] = [
            inputs.layout.plan_id[matrix.choices[index]],
            bool(matrix.pinned[index]),
        ]
        choice = choices.get(index, matrix.choices[index])
        after: list[Any] = [
            inputs.layout.plan_id[choice],
            bool(pins.get(index, matrix.pinned[index])),
        ]
        if index in matrix.planned:  # A pin is all that can change there.
            before[0] = after[0] = inputs.layout.plan_id[matrix.planned[index]]
        own = inputs.one_off_cells.get(index, {})
        held = DayPlan.of(after[0]).shift_ids if after[0] else ()
        before += _listed(own)
        after += _listed(
            {pk: t for pk, t in (one_offs or {}).get(index, own).items() if pk in held}
        )
        if index in choices and (refusal := obstacle(inputs, index, choice)):
            raise Refused(refusal)
        if after != before:
            cells.append(
                [inputs.layout.nurse_ids[nurse], inputs.dates[day].isoformat(), before, after]
            )
    if not cells:
        return Effect(review, review)
    draft.edits.filter(undone=True).delete()
    draft.edits.create(cells=cells, summary=summary[:200], by=by)
    _write(draft, review, cells, back=False)
    drafts.note_change(draft, by=by, what=summary)
    return Effect(review, review_of(draft))


def _listed(one_offs: dict[int, OneOff]) -> list[list[Any]]:
    return [[pk, list(times)] for pk, times in sorted(one_offs.items())]


def _can_hold_its_role(inputs: PeriodInputs, index: Index, choice: int) -> bool:
    plans, hers = inputs.plans, [inputs.terms_on(*index)]
    if not ((plan := plans.by_choice.get(choice)) and plan.role_id):
        return True
    needs = (need for need in inputs.needs if need.role_id == plan.role_id)
    return any(plan.shift_id in plans.shifts_for(n) and who_counts(n, hers) for n in needs)


def obstacle(inputs: PeriodInputs, index: Index, choice: int) -> str:
    if not _can_hold_its_role(inputs, index, choice):
        text = _("{nurse} cannot have {plan}: she is not among those whom its cover counts.")
        return text.format(nurse=inputs.name(index[0]), plan=choice_name(inputs, choice))
    if index in inputs.recorded:
        text = _("What {nurse} worked on {day} is recorded. Change it under Worked.")
    elif choice in inputs.shifts and (inputs.is_away[index] or (*index, choice) in inputs.barred):
        text = _("{nurse} {away} ({day}), so cannot take a shift.")
    else:
        return ""
    day = short_day(inputs.dates[index[1]])
    return text.format(nurse=inputs.name(index[0]), away=why_away(inputs, *index), day=day)


def _write(draft: Roster, review: Review, cells: list[list[Any]], *, back: bool) -> None:
    states = {
        (nurse_id, date.fromisoformat(day)): before if back else after
        for nurse_id, day, before, after in cells
        if nurse_id in review.compiled.inputs.layout.rows
    }
    near = draft.assignments.filter(
        nurse__in={c[0] for c in states}, day__in={c[1] for c in states}
    )
    old = [pk for pk, *cell in near.values_list("pk", "nurse", "day") if tuple(cell) in states]
    Assignment.objects.filter(pk__in=old).delete()
    rows, layout = [], review.compiled.inputs.layout
    for cell, (plan_id, pinned, *own) in states.items():
        known = layout.plan_id[layout.nearest(plan_id)]
        rows += Assignment.of_plan(*cell, known, pinned=pinned, one_offs=dict(own))
    for row in rows:
        row.roster = draft
    Assignment.objects.bulk_create(rows)
