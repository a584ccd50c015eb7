"""What groups, roles and sets of shifts share: a name of their own, and being named by others."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from scheduling.models import CoverNeed, Role, ShiftSet, StaffGroup
from scheduling.planning.rules.wording import Wording
from scheduling.refusals import Refused

Label = Role | ShiftSet | StaffGroup


def check_name(label: Label, all_of_them: Iterable[Label], *, most: int) -> None:
    label.name = " ".join(label.name.split())
    others = [other for other in all_of_them if other != label]
    if any(other.name.casefold() == label.name.casefold() for other in others):
        raise Refused(_("The ward already has one of that name. Choose another."), field="name")
    if len(others) >= most:
        raise Refused(_("A ward can have {number} of these. Remove one first.").format(number=most))


def refuse_if_in_use(label: Label, needs: Iterable[CoverNeed]) -> None:
    for need in needs:
        text = _("The cover for {need} names {thing}. Change or remove that cover first.")
        raise Refused(text.format(need=need, thing=label))
    for rule in label.ward.rules.all():
        lists = (value for value in rule.values.values() if isinstance(value, list))
        named = [*rule.who, *(each[0] for each in rule.excepted), *(t for v in lists for t in v)]
        if label.token in named:
            text = _("A rule names {thing}: “{rule}”. Change or remove that rule first.")
            raise Refused(text.format(thing=label, rule=Wording(label.ward).sentence(rule)))
