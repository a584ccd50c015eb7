"""The finer edits of a draft: roles, second duties, one-off times, notes and pasting."""

from collections.abc import Mapping, Sequence
from datetime import date, time

from django.utils.translation import gettext as _

from scheduling.models import DayPlan, Roster, User
from scheduling.planning.review.judging import Review
from scheduling.planning.review.suggestions import Effect
from scheduling.refusals import Refused, Stale
from scheduling.services.rosters import drafts
from scheduling.services.rosters.editing import (
    Cell,
    Index,
    editing,
    index_of,
    named,
    obstacle,
    record,
)
from scheduling.words import short_day
from solvers import OFF


def toggle_role(
    *, draft: Roster, revision: int, cells: Sequence[Cell], role_id: int, by: User
) -> Effect:
    """Gives it to those of the cells whose shift has it. If they all hold it, takes it away."""
    with editing(draft, revision) as review:
        if (role := review.compiled.inputs.plans.roles.get(role_id)) is None:
            raise Stale(_("That role has been removed. Reload the page."))
        refusal = _("Choose a shift whose cover needs {name}.").format(name=role)
        return _toggle(draft, review, by, cells, "role_id", role_id, role.name, refusal)


def toggle_second(
    *, draft: Roster, revision: int, cells: Sequence[Cell], shift_id: int, by: User
) -> Effect:
    """Adds it beside her shift, where the ward allows the pair. If all have it, takes it away."""
    with editing(draft, revision) as review:
        if (shift := review.compiled.inputs.plans.types.get(shift_id)) is None:
            raise Stale(_("That shift is not one of this ward’s. Reload the page."))
        text = _("{name} cannot go beside that. Allow the pair under Shifts, or set it by itself.")
        refusal = text.format(name=shift)
        return _toggle(draft, review, by, cells, "second_id", shift_id, shift.name, refusal)


def _toggle(
    draft: Roster,
    review: Review,
    by: User,
    cells: Sequence[Cell],
    part: str,
    pk: int,
    name: str,
    refusal: str,
) -> Effect:
    inputs = review.compiled.inputs
    plans, layout = inputs.plans, inputs.layout
    indexes = (index_of(review, cell) for cell in cells)
    had = {i: plan for i in indexes if (plan := plans.by_choice.get(int(review.matrix.choices[i])))}

    def changed(plan: DayPlan, to: int | None) -> int | None:
        new = plan._replace(role_id=to) if part == "role_id" else plan._replace(second_id=to)
        choice = layout.choices.get(new.id)
        return choice if to is None or choice in plans.in_use else None

    able = {i: plan for i, plan in had.items() if getattr(plan, part) == pk or changed(plan, pk)}
    if not able:
        raise Refused(refusal)
    is_removed = all(getattr(plan, part) == pk for plan in able.values())
    choices = {i: c for i, plan in able.items() if (c := changed(plan, None if is_removed else pk))}
    text = _("Took {name} from {cells}") if is_removed else _("Gave {name} to {cells}")
    summary = text.format(name=name, cells=named(review, list(able)))
    return record(draft, review, by, summary, choices=choices)


def set_one_off(
    *,
    draft: Roster,
    revision: int,
    cell: Cell,
    shift_id: int,
    starts: time | None,
    ends: time | None,
    break_minutes: int = 0,
    by: User,
) -> Effect:
    """With no times, the duty has its usual ones again. Generating leaves such a cell alone."""
    with editing(draft, revision) as review:
        inputs, index = review.compiled.inputs, index_of(review, cell)
        parts = inputs.plans.parts.get(choice := int(review.matrix.choices[index]), ())
        if (shift := next((each for each in parts if each.pk == shift_id), None)) is None:
            raise Refused(_("Give her that shift first, and then its times."))
        if index in inputs.recorded:
            raise Refused(obstacle(inputs, index, choice))
        own = dict(inputs.one_off_cells.get(index, {}))
        own.pop(shift_id, None)
        if starts is not None and ends is not None:
            own[shift_id] = f"{starts:%H:%M}", f"{ends:%H:%M}", break_minutes
            if not shift.is_on_call and shift.one_off(own[shift_id]).paid_minutes <= 0:
                raise Refused(_("Make the break shorter than the shift."), field="break_minutes")
        elif starts is not None or ends is not None:
            raise Refused(
                _("Give the time at which it starts, and at which it ends."), field="ends"
            )
        each = [(s.one_off(own[s.pk]) if s.pk in own else s).on(cell[1]) for s in parts]
        if each[1:] and each[0].overlaps(*each[1][:2]):
            raise Refused(_("Her two duties that day would overlap. Choose other times."))
        summary = _("Times of {cells}").format(cells=named(review, [index]))
        return record(draft, review, by, summary, one_offs={index: own})


def set_note(
    *, draft: Roster, revision: int, nurse_id: int | None, day: date, text: str, by: User
) -> Effect:
    """On her cell, or with no nurse on the day. An empty one is removed."""
    with editing(draft, revision) as review:
        layout = review.compiled.inputs.layout
        index_of(review, (nurse_id or layout.nurse_ids[0], day))
        draft.notes.filter(nurse=nurse_id, day=day).delete()
        if text := " ".join(text.split()):
            draft.notes.create(nurse_id=nurse_id, day=day, text=text)
        drafts.note_change(
            draft, by=by, what=_("Changed a note on {day}").format(day=short_day(day))
        )
        return Effect(review, review)


def paste(*, draft: Roster, revision: int, codes: Mapping[Cell, str], by: User) -> Effect:
    """Codes as in files. Leave is passed over, whether it is copied or pasted onto."""
    with editing(draft, revision) as review:
        inputs = review.compiled.inputs
        known = {inputs.plans.code(inputs.plans.by_choice[c].id): c for c in inputs.plans.in_use}
        known |= dict.fromkeys(("", "-", "–", "OFF"), OFF)
        away = {code for hers in inputs.absences for code in hers.values()} | {"×", "@"}
        choices: dict[Index, int] = {}
        for cell, typed in codes.items():
            code, index = "".join(typed.split()).upper(), index_of(review, cell)
            if code not in known and code not in away:
                text = _("“{code}” is not a shift’s code, so nothing was pasted. Use {known}.")
                if {"+", "/"} & set(code):
                    text = _(
                        "The ward has no such pair or role as “{code}”, so nothing was pasted."
                    )
                plain = (shift.code for shift in inputs.plans.types.values() if not shift.retired)
                raise Refused(text.format(code=typed[:20], known=", ".join(plain)))
            if code in known and not (
                inputs.is_away[index] or obstacle(inputs, index, known[code])
            ):
                choices[index] = known[code]
        if not choices:
            return Effect(review, review)
        summary = _("Pasted into {cells}").format(cells=named(review, list(choices)))
        return record(draft, review, by, summary, choices=choices)
