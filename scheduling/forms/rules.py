"""One form serves every kind of rule, with a field for each of its parameters."""

import re
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from scheduling.forms.base import ChangeForm, DateField, WeekdaysField, values_of
from scheduling.forms.staff import groups_of
from scheduling.models import Nurse, Skill, Strength, WardRule
from scheduling.planning.rules import KINDS
from scheduling.planning.rules.kind import ANY_SHIFT, ANYTHING, OFF_DAY, Parameter
from scheduling.planning.rules.wording import Wording


class SequenceField(forms.CharField):
    def __init__(self, parameter: Parameter, codes: dict[str, int]) -> None:
        hint = _(
            "One entry a day, with spaces between: a shift’s code ({codes}), "
            "- for a day off, * for any shift, ? for anything."
        )
        super().__init__(label=parameter.label, help_text=hint.format(codes=", ".join(codes)))
        self.parameter = parameter
        self.steps: dict[str, int | str] = {s: s for s in (OFF_DAY, ANY_SHIFT, ANYTHING)} | codes

    def clean(self, value: Any) -> list[int | str]:
        entries = re.findall(r"[^\W_]+|[^\s,;]", super().clean(value).upper().replace("–", "-"))
        for entry in entries:
            if entry not in self.steps:
                text = gettext("“{entry}” is not a shift’s code. Use {known}, with spaces between.")
                raise forms.ValidationError(text.format(entry=entry, known=" ".join(self.steps)))
        if not self.parameter.least <= len(entries) <= self.parameter.most:
            text = gettext("Give {least} to {most} days.")
            raise forms.ValidationError(
                text.format(least=self.parameter.least, most=self.parameter.most)
            )
        return [self.steps[entry] for entry in entries]


class RuleForm(ChangeForm):
    strength = forms.ChoiceField(
        label=_("How firm is it?"),
        choices=Strength.choices,
        widget=forms.RadioSelect({"class": "inline"}),
        help_text=_(
            "A must is never broken. A should gives way to cover, and is weighed against wishes."
        ),
    )
    who = forms.Field()
    first_day = DateField(label=_("From"), required=False)
    last_day = DateField(label=_("Until"), required=False)

    def __init__(self, *args: Any, rule: WardRule, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.rule, self.parameters = rule, KINDS[rule.kind].parameters
        self.shifts = list(rule.ward.shift_types.filter(retired=False))
        self.nurses = list(Nurse.objects.filter(contracts__ward=rule.ward))
        self.fields["who"] = forms.ChoiceField(
            label=_("Applies to"), choices=self._scopes(), required=False
        )
        for parameter in self.parameters:
            self.fields[parameter.name] = self._field(parameter)
            self.initial[parameter.name] = self._initial(parameter)
        self.order_fields([parameter.name for parameter in self.parameters])
        scopes = {"skill": rule.skill_id, "group": rule.group, "nurse": rule.nurse_id}
        self.initial["who"] = next((f"{name}:{key}" for name, key in scopes.items() if key), "")
        self.initial.update(values_of(rule, RuleForm))

    def _scopes(self) -> list[tuple[str, Any]]:
        groups = sorted({*groups_of(self.rule.ward), self.rule.group} - {""})
        return [
            ("", gettext("Everyone")),
            (
                gettext("A skill"),
                [(f"skill:{skill.pk}", skill.name) for skill in Skill.objects.all()],
            ),
            (gettext("A contract group"), [(f"group:{group}", group) for group in groups]),
            (gettext("One nurse"), [(f"nurse:{nurse.pk}", str(nurse)) for nurse in self.nurses]),
        ]

    def _field(self, parameter: Parameter) -> forms.Field:
        label, limits = parameter.label, {"min_value": parameter.least, "max_value": parameter.most}
        match parameter.type:
            case "count" | "days":
                return forms.IntegerField(label=label, **limits)  # type: ignore[arg-type]
            case "hours":
                return forms.FloatField(label=label, **limits)  # type: ignore[arg-type]
            case "weekdays":
                return WeekdaysField(label=label)
            case "date":
                return DateField(label=label)
            case "sequence":
                return SequenceField(parameter, {shift.code: shift.pk for shift in self.shifts})
        choices = [
            (row.pk, row.name)
            for row in (self.nurses if parameter.type == "nurses" else self.shifts)
        ]
        if parameter.type == "shift":
            return forms.TypedChoiceField(label=label, choices=choices, coerce=int)
        widget = forms.CheckboxSelectMultiple({"class": "inline"})
        return forms.TypedMultipleChoiceField(
            label=label, choices=choices, coerce=int, widget=widget
        )

    def _initial(self, parameter: Parameter) -> Any:
        value = self.rule.values.get(parameter.name, parameter.default)
        if parameter.type == "hours":
            return f"{value:g}"
        return (
            Wording(self.rule.ward).sequence(value)
            if value and parameter.type == "sequence"
            else value
        )

    def filled_rule(self) -> WardRule:
        rule, typed = self.rule, self.cleaned_data
        values = {parameter.name: typed[parameter.name] for parameter in self.parameters}
        for parameter in self.parameters:
            if parameter.type in ("shifts", "weekdays", "nurses"):
                values[parameter.name] = list(dict.fromkeys(values[parameter.name]))
        rule.values = {k: v.isoformat() if isinstance(v, date) else v for k, v in values.items()}
        scope, _colon, key = typed["who"].partition(":")
        rule.skill_id = int(key) if scope == "skill" else None
        rule.nurse_id = int(key) if scope == "nurse" else None
        rule.group = key if scope == "group" else ""
        rule.strength, rule.first_day, rule.last_day = (
            typed["strength"],
            typed["first_day"],
            typed["last_day"],
        )
        return rule
