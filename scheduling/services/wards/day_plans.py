"""A ward's roles, sets of shifts, and the pairs of duties that one day may hold."""

from collections.abc import Collection
from datetime import date
from itertools import count

from django.utils.translation import gettext as _

from scheduling import limits
from scheduling.models import Assignment, Pair, Role, ShiftSet, ShiftType, Ward
from scheduling.models.audit import Area
from scheduling.refusals import Refused
from scheduling.services import audit
from scheduling.services.locking import changing
from scheduling.services.wards.labels import check_name, refuse_if_in_use

_LONGEST_CODE = limits.CODE["max_length"]


def save_role(*, role: Role) -> Role:
    """With no code, it takes its name's initials."""
    ward = role.ward
    with changing(ward):
        check_name(role, ward.roles.all(), most=limits.MOST_ROLES)
        taken = set(ward.roles.exclude(pk=role.pk or 0).values_list("code", flat=True))
        role.code = role.code.upper() or _free_code(role.name, taken)
        if not role.code.isalnum() or len(role.code) > _LONGEST_CODE:
            raise Refused(_("Use up to three letters or digits, such as IC."), field="code")
        if role.code in taken:
            raise Refused(_("Another role has that code. Choose another."), field="code")
        role.save()
        audit.record(Area.RULES, _("Named the role {role}").format(role=role), ward=ward)
    return role


def _free_code(name: str, taken: set[str]) -> str:
    words = "".join(c if c.isalnum() else " " for c in name.upper()).split() or ["R"]
    code = "".join(word[0] for word in words)[:2] if words[1:] else words[0][:2]
    codes = (f"{code[0]}{number}" if number else code for number in count())
    return next(each for each in codes if each not in taken)


def role_named(ward: Ward, name: str) -> Role:
    """It is added if the ward has none of that name."""
    same = (role for role in ward.roles.all() if role.name.casefold() == name.casefold())
    return next(same, None) or save_role(role=Role(ward=ward, name=name))


def remove_role(*, role: Role) -> None:
    with changing(role.ward):
        refuse_if_in_use(role, role.ward.cover_needs.filter(role=role))
        held = Assignment.objects.filter(role=role)
        if held.exclude(roster__version=None).exists():
            text = _(
                "A published roster has {role}, so it stays on file. With no cover, nobody gets it."
            )
            raise Refused(text.format(role=role))
        held.update(role=None)
        audit.record(Area.RULES, _("Removed the role {role}").format(role=role), ward=role.ward)
        role.delete()


def save_set(*, shift_set: ShiftSet, shifts: Collection[ShiftType]) -> ShiftSet:
    ward = shift_set.ward
    if not shifts:
        raise Refused(_("Tick at least one shift."), field="shifts")
    with changing(ward):
        check_name(shift_set, ward.shift_sets.all(), most=limits.MOST_SETS)
        shift_set.save()
        shift_set.shifts.set(shifts)
        codes = ", ".join(shift.code for shift in shifts)
        what = _("Made {name} the set of {shifts}").format(name=shift_set, shifts=codes)
        audit.record(Area.RULES, what, ward=ward)
    return shift_set


def remove_set(*, shift_set: ShiftSet) -> None:
    ward = shift_set.ward
    with changing(ward):
        refuse_if_in_use(shift_set, ward.cover_needs.filter(shift_set=shift_set))
        audit.record(Area.RULES, _("Removed the set {name}").format(name=shift_set), ward=ward)
        shift_set.delete()


def allow_pair(*, first: ShiftType, second: ShiftType) -> Pair:
    """They are put in order: work before on-call, and then by their starts."""
    ward = first.ward
    first, second = sorted((first, second), key=lambda shift: (shift.is_on_call, shift.starts))
    if first == second:
        raise Refused(_("Choose two different shifts."), field="second")
    if first.is_on_call:
        raise Refused(_("One of the two must be a shift that is not on-call."), field="second")
    with changing(ward):
        _refuse_overlap(first, second)
        known = ward.pairs.filter(first__in=(first, second), second__in=(first, second)).first()
        if ward.pairs.filter(retired=False).count() >= limits.MOST_PAIRS:
            text = _("A ward can have {number} of these. Remove one first.")
            raise Refused(text.format(number=limits.MOST_PAIRS))
        pair = known or Pair(ward=ward, first=first, second=second)
        pair.retired = False
        pair.save()
        audit.record(Area.RULES, _("Allowed {pair} on one day").format(pair=pair), ward=ward)
    return pair


def remove_pair(*, pair: Pair) -> None:
    with changing(pair.ward):
        pair.retired = True
        pair.save(update_fields=["retired"])
        audit.record(Area.RULES, _("No longer allowed {pair}").format(pair=pair), ward=pair.ward)


def check_pairs_of(shift: ShiftType) -> None:
    """Once it has been saved with new times."""
    for pair in shift.ward.pairs.filter(retired=False).select_related("first", "second"):
        if shift.pk in (pair.first_id, pair.second_id) and not (
            pair.first.retired or pair.second.retired
        ):
            _refuse_overlap(pair.first, pair.second)


def _refuse_overlap(one: ShiftType, other: ShiftType) -> None:
    today = one.ward.today()
    changes: set[date] = {day for shift in (one, other) for day in shift.dated("times").changes}
    for day in {today, *(day for day in changes if day > today)}:
        if one.on(day).overlaps(*other.on(day)[:2]):
            text = _(
                "{one} and {other} overlap, so one nurse cannot have both. Change their times."
            )
            raise Refused(text.format(one=one, other=other))
