"""A ward rule as a sentence."""

from datetime import date
from functools import cached_property
from operator import itemgetter
from typing import Any

from django.utils.dates import WEEKDAYS
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from scheduling.models import Grade, Nurse, Skill, Ward, WardRule
from scheduling.planning.problem.day_plans import DayPlans
from scheduling.planning.rules import KINDS
from scheduling.planning.rules.amounts import amount, between
from scheduling.planning.rules.kind import Parameter
from scheduling.planning.rules.long_limits import CALENDAR
from scheduling.words import all_of, any_of, long_range


class Wording:
    """Holds the ward's names, so that any number of rules read in a few queries."""

    def __init__(self, ward: Ward, plans: DayPlans | None = None) -> None:
        self.ward, self.plans = ward, plans or DayPlans(ward)
        self.shifts = self.plans.types
        self.nurses = {nurse.pk: str(nurse) for nurse in Nurse.objects.filter(contracts__ward=ward)}

    @cached_property
    def people(self) -> dict[str, str]:
        """By token. A contract group's name is in its token."""
        return {
            **{group.token: group.name for group in self.ward.staff_groups.all()},
            **{f"skill:{skill.pk}": skill.name for skill in Skill.objects.all()},
            **{f"grade:{grade.pk}": grade.name for grade in Grade.objects.all()},
            **{f"nurse:{pk}": name for pk, name in self.nurses.items()},
        }

    def person(self, token: str) -> str:
        return (
            token.removeprefix("group:")
            if token.startswith("group:")
            else self.people.get(token, "?")
        )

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
                return any_of(map(self.plans.token_name, value))
            case "weekdays":
                return any_of(WEEKDAYS[day] for day in value)
            case "nurses":
                return any_of(self.nurses[pk] for pk in value)
            case "sequence":
                return self.sequence(value)
            case "date":
                return date_format(date.fromisoformat(value), "j F Y")
            case "time":
                return str(value)
            case "calendar":
                return str(CALENDAR[value])
            case "weeks":
                text, weeks = _("{nurse} on week {week}"), sorted(value.items(), key=itemgetter(1))
                named = ((self.nurses.get(int(pk)), week) for pk, week in weeks)
                return all_of(text.format(nurse=name, week=week) for name, week in named if name)
        return amount(value, parameter.unit)

    def sequence(self, steps: list[int | str]) -> str:
        return " ".join(map(self._step, steps))

    def _step(self, step: int | str) -> str:
        if isinstance(step, int):
            return self.shifts[step].code
        return f"[{self.plans.token_name(step)}]" if ":" in step else step

    def what(self, rule: WardRule) -> str:
        return str(KINDS[rule.kind].sentence).format(**self.parameters(rule))

    def sentence(self, rule: WardRule, *, who: str = "") -> str:
        """As in "Everyone: work at most 5 days in a row (until 1 May 2027)"."""
        what = self.what(rule)
        sentence = f"{who or self.who(rule)}: {what[0].lower()}{what[1:]}"
        return (
            f"{sentence} ({when})" if (when := _when(rule.first_day, rule.last_day)) else sentence
        )

    def who(self, rule: WardRule) -> str:
        named = all_of(map(self.person, rule.who)) if rule.who else who_is_bound(rule)
        if not rule.excepted:
            return named
        but = all_of(self.exception(*each) for each in rule.excepted)
        return _("{who}, except {others}").format(who=named, others=but)

    def exception(self, token: str, first: str | None, last: str | None) -> str:
        when = _when(*(date.fromisoformat(day) if day else None for day in (first, last)))
        return f"{self.person(token)} ({when})" if when else self.person(token)


def who_is_bound(rule: WardRule) -> str:
    if rule.nurse:
        return str(rule.nurse)
    if rule.skill:
        return _("Nurses with the skill {skill}").format(skill=rule.skill)
    if rule.group:
        return _("The {group} group").format(group=rule.group)
    return _("Everyone")


def _when(first: date | None, last: date | None) -> str:
    if first and last:
        return long_range(first, last)
    if first:
        return _("from {day}").format(day=date_format(first, "j F Y"))
    return _("until {day}").format(day=date_format(last, "j F Y")) if last else ""
