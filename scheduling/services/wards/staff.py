"""Nurses, their contracts and the ward's priority order."""

from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from typing import TypeVar

from django.utils.translation import gettext as _

from scheduling.models import Contract, Grade, Nurse, Run, Skill, User, Ward
from scheduling.models.audit import Area
from scheduling.models.runs import ACTIVE
from scheduling.refusals import Refused
from scheduling.services import audit
from scheduling.services.billing import pay_history
from scheduling.services.locking import changing, lock_hospital
from scheduling.services.wards.rules import refuse_if_named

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
) -> Contract:
    """Adds a nurse to the ward, or with `contract` changes one who is on it.

    A new grade or new hours are billed from today, or from `grade_from` and `hours_from`.
    """
    if last_day and last_day < first_day:
        raise Refused(_("Choose an end date on or after the start date."), field="last_day")
    holders = Nurse.objects.filter(staff_number=staff_number)
    affected = [contract.nurse_id] if contract else list(holders.values_list("pk", flat=True))
    with changing(ward, with_nurses=affected):
        lock_hospital()
        holder = holders.first()
        own = contract.nurse if contract else holder
        if holder and (contract is None or holder != contract.nurse):
            _check_she_may_join(holder, ward, by, name=name, is_new_here=contract is None)
        was = contract and Contract.objects.select_related("nurse__grade").get(pk=contract.pk)
        nurse = own or Nurse()
        joins_second_ward = contract is None and holder is not None
        if not joins_second_ward:
            nurse.staff_number, nurse.name, nurse.email = staff_number, name, email
            nurse.grade = label(Grade, grade) if grade else None
            if nurse.pk:
                pay_history.change_grade(
                    nurse=nurse, to=nurse.grade, today=ward.today(), since=grade_from
                )
            # Not `user`, which accepting an invitation may have set since she was loaded.
            details = ["staff_number", "name", "email", "grade"]
            nurse.save(update_fields=details if nurse.pk else None)
            nurse.skills.clear()
        nurse.skills.add(*(label(Skill, skill) for skill in skills))
        if contract:
            pay_history.change_hours(
                contract=contract, to=weekly_hours, today=ward.today(), since=hours_from
            )
        contract = contract or Contract(ward=ward, nurse=nurse)
        contract.weekly_hours, contract.group = weekly_hours, group
        contract.first_day, contract.last_day = first_day, last_day
        contract.gives_cover = gives_cover
        contract.save()
        _record(was, contract)
    return contract


def may_share(nurse: Nurse, by: User | None) -> bool:
    """With no user, the caller is the command line, which may do anything."""
    return by is None or by.is_administrator or nurse.contracts.filter(ward__heads=by).exists()


def _record(was: Contract | None, now: Contract) -> None:
    """Her name, number and address stay out of the trail, which outlives them."""
    if was is None:
        what = _("Added to the staff")
    else:
        terms = ["weekly_hours", "first_day", "last_day", "group", "gives_cover"]
        changes = [audit.changes(was.nurse, now.nurse, ["grade"]), audit.changes(was, now, terms)]
        if audit.changes(was.nurse, now.nurse, ["name", "staff_number", "email"]):
            changes.append(_("Name, staff number or email changed"))
        what = "; ".join(filter(None, changes))
    if what:
        audit.record(Area.STAFF, what, ward=now.ward, nurse=now.nurse)


def _check_she_may_join(
    holder: Nurse, ward: Ward, by: User | None, *, name: str, is_new_here: bool
) -> None:
    """A known staff number puts that nurse on a second ward, for someone who may manage her."""
    if holder.contracts.filter(ward=ward).exists():
        text = _("{nurse} has that staff number. Check the number.").format(nurse=holder)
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
