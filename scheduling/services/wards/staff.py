"""Nurses, their contracts and the ward's priority order."""

from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from typing import Any, TypeVar

from django.utils.translation import gettext as _

from scheduling.dated import DAY
from scheduling.models import Contract, Grade, Nurse, Run, Skill, User, Ward
from scheduling.models.audit import Area
from scheduling.models.runs import ACTIVE
from scheduling.refusals import Refused
from scheduling.services import audit
from scheduling.services.billing import pay_history
from scheduling.services.locking import changing, lock_hospital
from scheduling.services.wards import history, spells, terms
from scheduling.services.wards.rules import refuse_if_named
from scheduling.timeline import Post, Staff, Timeline, reach
from scheduling.timeline.terms import post_of

LabelType = TypeVar("LabelType", Grade, Skill)


def label(model: type[LabelType], name: str) -> LabelType:
    """The hospital's grade or skill of that name, however it is spaced or capitalised."""
    name = " ".join(name.split())
    same = (found for found in model.objects.all() if found.name.casefold() == name.casefold())
    return next(same, None) or model.objects.create(name=name)


def save_nurse(
    *,
    ward: Ward,
    by: User | None,
    contract: Contract | None = None,
    staff_number: str,
    name: str,
    email: str = "",
    grade: str = "",
    skills: Iterable[str] = (),
    weekly_hours: Decimal,
    first_day: date,
    last_day: date | None = None,
    group: str = "",
    gives_cover: bool = True,
    grade_from: date | None = None,
    hours_from: date | None = None,
    working_days: Iterable[int] | None = None,
    is_from_shown: bool = False,
) -> Contract:
    """Adds a nurse to the ward, or with `contract` changes one who is on it.

    A leaver's staff number, or a start after her end, begins a new spell. What differs from her
    terms holds from her first shift that has not begun. `grade_from` and `hours_from` give dates,
    and replace any later change. `working_days` stays as it is unless it is given.

    A `Contract` holds her latest terms, which may be still to come, so giving those back is no
    change. With `is_from_shown` the caller started from `reach.shown_terms`, and it is one.
    """
    if last_day and last_day < first_day:
        raise Refused(_("Choose an end date on or after the start date."), field="last_day")
    details = {"staff_number": staff_number, "name": name, "email": email}
    values: dict[str, Any] = {
        "weekly_hours": weekly_hours,
        "group": group,
        "gives_cover": gives_cover,
    }
    values |= {} if working_days is None else {"working_days": sorted(set(working_days))}
    holders = Nurse.objects.filter(staff_number=staff_number)
    affected = [contract.nurse_id] if contract else list(holders.values_list("pk", flat=True))
    with changing(ward, with_nurses=affected):
        lock_hospital()
        holder, labels = holders.first(), {label(Skill, skill) for skill in skills}
        is_back = False
        if holder and (contract is None or holder != contract.nurse):
            if contract is None and (contract := _left_before(holder, ward, name, first_day)):
                is_back = True
            else:
                _check_she_may_join(holder, ward, by, name=name, is_new_here=contract is None)
        values["grade"] = label(Grade, grade) if grade else None
        if contract is None:
            values |= {"first_day": first_day, "last_day": last_day}
            return _hire(ward, holder, details, labels, values)
        with terms.changing_post(contract) as post:
            was = _described(post)
            if is_back:  # The form for a new nurse knows nothing of her, so a blank is no change.
                details["email"] = email or post.person.nurse.email
                values["grade"] = values["grade"] or post.person.grades.on(first_day)
                labels |= post.person.skills.on(first_day)
            if is_back := is_back or _starts_again(post, first_day):
                spells.start_again(post, first_day, last_day, by=by)
            else:
                spells.set_dates(post, first_day, last_day, by=by)
            post, dates = post_of(contract), {"grade": grade_from, "weekly_hours": hours_from}
            changed = _changed(post, values, dates, is_from_shown=is_from_shown)
            _change(post, by, details, labels, changed, dates, is_back=is_back)
            _record(post, was, _described(post_of(contract)), dates)
    return contract


def _left_before(holder: Nurse, ward: Ward, name: str, first_day: date) -> Contract | None:
    is_her = holder.name.casefold() == name.casefold()
    return holder.contracts.filter(ward=ward, last_day__lt=first_day).first() if is_her else None


def _starts_again(post: Post, first_day: date) -> bool:
    """A spell that has not begun, and is on no roster, is simply given other dates."""
    first, last = post.spells[-1]
    if first_day <= last:
        return False
    return first <= post.ward.today() or any(Timeline(post.staff, first, last).duties_on(post.ward))


def _hire(
    ward: Ward,
    holder: Nurse | None,
    details: dict[str, str],
    skills: set[Skill],
    values: dict[str, Any],
) -> Contract:
    """A nurse of another ward keeps her own details, and gains any skills that she lacks."""
    grade = values.pop("grade")
    nurse = holder or Nurse.objects.create(grade=grade, **details)
    contract = ward.contracts.create(nurse=nurse, **values)
    if holder and skills:
        post = post_of(contract)
        for skill in skills - post.person.skills.on(day := terms.usual_day(post)):
            history.set_skill(post, skill, since=day, until=date.max)
    elif skills:
        nurse.skills.add(*skills)
    audit.record(Area.STAFF, _("Added to the staff"), ward=ward, nurse=nurse)
    return contract


def _changed(
    post: Post, values: dict[str, Any], dates: dict[str, date | None], *, is_from_shown: bool
) -> dict[str, Any]:
    shown = reach.shown_terms(post)

    def is_new(fact: str, value: Any) -> bool:
        is_latest = value == history.read(post, fact).values[-1]
        return value != getattr(shown, fact) and (is_from_shown or not is_latest)

    return {fact: value for fact, value in values.items() if dates.get(fact) or is_new(fact, value)}


def _change(
    post: Post,
    by: User | None,
    details: dict[str, str],
    skills: set[Skill],
    changed: dict[str, Any],
    dates: dict[str, date | None],
    *,
    is_back: bool,
) -> None:
    nurse, shown = post.person.nurse, reach.shown_terms(post)
    day = post.contract.first_day if is_back else terms.usual_day(post)
    renamed = {name: value for name, value in details.items() if getattr(nurse, name) != value}
    if renamed or "grade" in changed or skills != shown.skills:
        terms.refuse_out_of_reach(post, by, dates["grade"] or day)
    if renamed:
        vars(nurse).update(renamed)
        nurse.save(update_fields=list(renamed))
    for skill in skills ^ shown.skills:
        history.set_skill(post, skill, since=day, until=date.max if skill in skills else day - DAY)
    for fact, value in changed.items():
        if fact == "grade" and (dates[fact] or not any(post.person.grades.values)):
            pay_history.change_grade(nurse=nurse, to=value, today=day, since=dates[fact])
        elif dates.get(fact):
            pay_history.change_hours(contract=post.contract, to=value, today=day, since=dates[fact])
        else:
            history.store(post, fact, history.read(post, fact).changed(value, day))


def may_share(nurse: Nurse, by: User | None) -> bool:
    """One who heads a ward that she has left for another may not take her to a third.

    With no user, the caller is the command line, which may do anything.
    """
    if by is None or by.is_administrator:
        return True
    posts = Staff([nurse.pk]).people[nurse.pk].posts
    headed = by.headed_wards.filter(pk__in=posts).values_list("pk", flat=True)
    return any(not reach.has_moved_on(posts[pk], by) for pk in headed)


def _described(post: Post) -> dict[str, Any]:
    contract, nurse = post.contract, post.person.nurse
    found = {fact: history.read(post, fact) for fact in history.FACTS}
    own = {"skills": reach.shown_terms(post).skill_names, "shown": reach.shown_terms(post)}
    dates = {"first_day": contract.first_day, "last_day": contract.last_day}
    return found | own | dates | {"details": (nurse.name, nurse.staff_number, nurse.email)}


def _record(
    post: Post, was: dict[str, Any], now: dict[str, Any], dates: dict[str, date | None]
) -> None:
    """Her name, number and address stay out of the trail, which outlives them."""
    labels = {"first_day": _("Start date"), "last_day": _("End date")}
    changes = []
    for fact in (fact for fact in ("grade", *history.FACTS[:-1]) if was[fact] != now[fact]):
        day = dates.get(fact)
        old = was[fact].on(day) if day else getattr(was["shown"], fact)
        new = now[fact].on(day) if day else getattr(now["shown"], fact)
        change = (
            f"{terms.label_of(fact)}: {terms.describe(fact, old)} → {terms.describe(fact, new)}"
        )
        changes.append(_("{change}, from {day}").format(change=change, day=day) if day else change)
    changes += (
        f"{label}: {was[key] or '–'} → {now[key] or '–'}"
        for key, label in labels.items()
        if was[key] != now[key]
    )
    if was["skills"] != now["skills"]:
        changes.append(_("Skills: {skills}").format(skills=", ".join(now["skills"]) or "–"))
    if was["details"] != now["details"]:
        changes.append(_("Name, staff number or email changed"))
    if changes:
        audit.record(Area.STAFF, "; ".join(changes), ward=post.ward, nurse=post.person.nurse)


def _check_she_may_join(
    holder: Nurse, ward: Ward, by: User | None, *, name: str, is_new_here: bool
) -> None:
    """A known staff number puts that nurse on a second ward, for someone who may manage her."""
    if holder.contracts.filter(ward=ward).exists():
        text = _("{nurse} has that staff number. Check the number.").format(nurse=holder)
        if is_new_here and holder.contracts.filter(ward=ward).exclude(last_day=None).exists():
            text += " " + _("To take her back, type that name and a start after her last day.")
    elif not may_share(holder, by):
        text = _(
            "A nurse on another ward has that staff number. To share a nurse, "
            "ask someone who is a head nurse of both wards."
        )
    elif not is_new_here or holder.name.casefold() != name.casefold():
        text = _("{nurse}, on another ward, has that staff number. To share, type that name.")
        text = text.format(nurse=holder)
    else:
        return
    raise Refused(text, field="staff_number")


def remove_nurse(*, contract: Contract) -> None:
    """For a nurse added by mistake. One who was ever published is retired by an end date."""
    nurse, ward = contract.nurse, contract.ward
    with changing(ward):
        if nurse.records.filter(roster__period__ward=ward).exists():
            text = _("{nurse} is on a published roster, so stays on file. Set an end date.")
            raise Refused(text.format(nurse=nurse))
        if nurse.closed_lines.filter(ward=ward).exists() or nurse.attendances.filter(ward=ward):
            text = _("{nurse} has hours in billing, so stays on file. Set an end date.")
            raise Refused(text.format(nurse=nurse))
        if Run.objects.filter(period__ward=ward, state__in=ACTIVE).exists():
            raise Refused(_("A roster is being generated. Wait until it has finished."))
        refuse_if_named(ward, nurse, parameters=("nurses",))
        nurse.assignments.filter(roster__period__ward=ward).delete()
        ward.rules.filter(nurse=nurse).delete()
        contract.delete()
        audit.record(Area.STAFF, _("Removed a nurse added by mistake"), ward=ward, nurse=nurse)
        if not nurse.contracts.exists():
            nurse.delete()


def set_priorities(*, ward: Ward, places: Mapping[int, int | None]) -> None:
    """`places` is by contract id. Equal numbers share a place; None goes last."""
    with changing(ward):
        contracts = list(ward.contracts.filter(pk__in=list(places)))
        for contract in contracts:
            contract.priority = places[contract.pk]
        Contract.objects.bulk_update(contracts, ["priority"])
        audit.record(Area.RULES, _("Changed the priority order"), ward=ward)
