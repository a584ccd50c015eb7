"""A ward rule as a sentence."""

from datetime import date
from typing import Any

from django.utils.dates import WEEKDAYS
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from scheduling.models import Nurse, Ward, WardRule
from scheduling.planning.rules import KINDS
from scheduling.planning.rules.amounts import amount, between
from scheduling.planning.rules.kind import Parameter
from scheduling.words import any_of, long_range


class Wording:
    """Holds the ward's names, so that any number of rules read in two queries."""

    def __init__(self, ward: Ward) -> None:
        self.shifts = {shift.pk: shift for shift in ward.shift_types.all()}
        self.nurses = {nurse.pk: str(nurse) for nurse in Nurse.objects.filter(contracts__ward=ward)}

    def parameters(self, rule: WardRule) -> dict[str, str]:
        parameters, values = (
            {parameter.name: parameter for parameter in KINDS[rule.kind].parameters},
            rule.values,
        )
        words = {
            name: self._parameter(parameter, values[name]) for name, parameter in parameters.items()
        }
        if {"least", "most"} <= parameters.keys():
            words["range"] = between(values["least"], values["most"], parameters["most"].unit)
        return words

    def _parameter(self, parameter: Parameter, value: Any) -> str:
        match parameter.type:
            case "hours":
                return amount(round(value * 60), "minute")
            case "shift":
                return self.shifts[value].name
            case "shifts":
                return any_of(self.shifts[pk] for pk in value)
            case "weekdays":
                return any_of(WEEKDAYS[day] for day in value)
            case "nurses":
                return any_of(self.nurses[pk] for pk in value)
            case "sequence":
                return self.sequence(value)
            case "date":
                return date_format(date.fromisoformat(value), "j F Y")
        return amount(value, parameter.unit)

    def sequence(self, steps: list[int | str]) -> str:
        return " ".join(self.shifts[s].code if isinstance(s, int) else s for s in steps)

    def what(self, rule: WardRule) -> str:
        return str(KINDS[rule.kind].sentence).format(**self.parameters(rule))

    def sentence(self, rule: WardRule, *, who: str = "") -> str:
        """As in "Everyone: work at most 5 days in a row (until 1 May 2027)"."""
        what = self.what(rule)
        sentence = f"{who or who_is_bound(rule)}: {what[0].lower()}{what[1:]}"
        return f"{sentence} ({when})" if (when := _when(rule)) else sentence


def who_is_bound(rule: WardRule) -> str:
    if rule.nurse:
        return str(rule.nurse)
    if rule.skill:
        return _("Nurses with the skill {skill}").format(skill=rule.skill)
    if rule.group:
        return _("The {group} group").format(group=rule.group)
    return _("Everyone")


def _when(rule: WardRule) -> str:
    if rule.first_day and rule.last_day:
        return long_range(rule.first_day, rule.last_day)
    if rule.first_day:
        return _("from {day}").format(day=date_format(rule.first_day, "j F Y"))
    if rule.last_day:
        return _("until {day}").format(day=date_format(rule.last_day, "j F Y"))
    return ""
