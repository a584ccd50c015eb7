"""One form serves every kind of rule, with a field for each of its parameters."""

from datetime import date, time
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from scheduling.forms.base import ChangeForm, DateField, Form, TimeField, WeekdaysField, values_of
from scheduling.forms.sequences import SequenceField, named_shifts
from scheduling.forms.staff import groups_of
from scheduling.models import Grade, Nurse, Skill, Strength, Ward, WardRule
from scheduling.planning.problem.day_plans import DayPlans, Token
from scheduling.planning.rules import KINDS
from scheduling.planning.rules.kind import Parameter
from scheduling.planning.rules.long_limits import CALENDAR

WEEK_OF = "week_of_"  # and a nurse's id


def people_of(ward: Ward, *named: str) -> list[tuple[str, Any]]:
    """Choices of token, under headings. A contract group that is `named` stays among them."""
    groups = {
        *groups_of(ward),
        *(t.removeprefix("group:") for t in named if t.startswith("group:")),
    }
    nurses = Nurse.objects.filter(contracts__ward=ward)
    headed = [
        (
            gettext("A team or group"),
            [(group.token, group.name) for group in ward.staff_groups.all()],
        ),
        (gettext("A skill"), [(f"skill:{skill.pk}", skill.name) for skill in Skill.objects.all()]),
        (gettext("A grade"), [(f"grade:{grade.pk}", grade.name) for grade in Grade.objects.all()]),
        (gettext("A contract group"), [(f"group:{group}", group) for group in sorted(groups)]),
        (gettext("One nurse"), [(f"nurse:{nurse.pk}", str(nurse)) for nurse in nurses]),
    ]
    return [each for each in headed if each[1]]


def _ticks(label: Any, choices: Any, **options: Any) -> forms.Field:
    widget = forms.CheckboxSelectMultiple({"class": "inline"})
    return forms.TypedMultipleChoiceField(label=label, choices=choices, widget=widget, **options)


def _token(text: str) -> Token:
    return text if ":" in text else int(text)


class RuleForm(ChangeForm):
    FOLDED = "also", "but"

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
        self.plans = DayPlans(rule.ward)
        self.nurses = list(Nurse.objects.filter(contracts__ward=rule.ward))
        people = people_of(rule.ward, *rule.tokens, *(each[0] for each in rule.excepted))
        everyone: list[tuple[str, Any]] = [("", gettext("Everyone"))]
        self.fields["who"] = forms.ChoiceField(
            label=_("Applies to"), choices=everyone + people, required=False
        )
        self.fields["also"] = _ticks(_("And to any of these"), people, required=False)
        self.fields["but"] = _ticks(_("Except"), people, required=False)
        for parameter in self.parameters:
            if parameter.type == "weeks":
                self._add_weeks(parameter)
            else:
                self.fields[parameter.name] = field = self._field(parameter)
                self.initial[parameter.name] = self._initial(parameter, field)
        self.order_fields([parameter.name for parameter in self.parameters])
        self.initial.update(values_of(rule, RuleForm))
        self.initial["who"], *self.initial["also"] = rule.tokens or [""]
        self.initial["but"] = [token for token, *dates in rule.excepted if not any(dates)]

    def _add_weeks(self, parameter: Parameter) -> None:
        weeks = self.rule.values.get(parameter.name, {})
        for nurse in self.nurses:
            self.initial[name := f"{WEEK_OF}{nurse.pk}"] = weeks.get(str(nurse.pk))
            self.fields[name] = forms.IntegerField(
                label=str(nurse),
                required=False,
                min_value=parameter.least,
                max_value=parameter.most,
            )

    def plain_fields(self) -> list[forms.BoundField]:
        return [field for field in super().plain_fields() if not field.name.startswith(WEEK_OF)]

    def weeks(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith(WEEK_OF)]

    def _field(self, parameter: Parameter) -> forms.Field:
        label = parameter.label
        limits: dict[str, Any] = {"min_value": parameter.least, "max_value": parameter.most}
        shifts = [(pk, shift.name) for pk, shift in self.plans.types.items() if not shift.retired]
        makers = {
            "count": lambda: forms.IntegerField(label=label, **limits),
            "days": lambda: forms.IntegerField(label=label, **limits),
            "hours": lambda: forms.FloatField(label=label, **limits),
            "weekdays": lambda: WeekdaysField(label=label),
            "date": lambda: DateField(label=label),
            "time": lambda: TimeField(label=label),
            "calendar": lambda: forms.ChoiceField(label=label, choices=list(CALENDAR.items())),
            "sequence": lambda: SequenceField(parameter, self.plans),
            "shift": lambda: forms.TypedChoiceField(label=label, choices=shifts, coerce=int),
            "shifts": lambda: _ticks(label, named_shifts(self.plans), coerce=_token),
            "nurses": lambda: _ticks(label, [(n.pk, str(n)) for n in self.nurses], coerce=int),
        }
        field: forms.Field = makers[parameter.type]()  # type: ignore[no-untyped-call]
        return field

    def _initial(self, parameter: Parameter, field: forms.Field) -> Any:
        value = self.rule.values.get(parameter.name, parameter.default)
        if isinstance(field, SequenceField):
            return [field.picks.get(step, "") for step in value or ()]
        if parameter.type == "time":
            return time.fromisoformat(value)
        return f"{value:g}" if parameter.type == "hours" else value

    def _value(self, parameter: Parameter) -> Any:
        if parameter.type == "weeks":
            weeks = ((field.name, self.cleaned_data[field.name]) for field in self.weeks())
            return {name.removeprefix(WEEK_OF): week for name, week in weeks if week}
        value = self.cleaned_data[parameter.name]
        if parameter.type in ("shifts", "weekdays", "nurses"):
            return list(dict.fromkeys(value))
        if isinstance(value, time):
            return f"{value:%H:%M}"
        return value.isoformat() if isinstance(value, date) else value

    def filled_rule(self) -> WardRule:
        rule, typed = self.rule, self.cleaned_data
        rule.values = {parameter.name: self._value(parameter) for parameter in self.parameters}
        rule.tokens = list(dict.fromkeys(filter(None, [typed["who"], *typed["also"]])))
        dated = [each for each in rule.excepted if any(each[1:])]
        rule.excepted = [*([token, None, None] for token in dict.fromkeys(typed["but"])), *dated]
        for name in ("strength", "first_day", "last_day"):
            setattr(rule, name, typed[name])
        return rule


class ExceptionForm(Form):
    token = forms.Field()
    first_day = DateField(label=_("From"), required=False)
    last_day = DateField(label=_("Until"), required=False)

    def __init__(self, *args: Any, ward: Ward, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = [("", ""), *reversed(people_of(ward))]
        self.fields["token"] = forms.ChoiceField(label=_("It does not apply to"), choices=choices)


class PackForm(Form):
    def __init__(self, *args: Any, choices: list[tuple[int, Any]], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["only"] = forms.TypedMultipleChoiceField(
            label=_("Rules to add"),
            choices=choices,
            coerce=int,
            widget=forms.CheckboxSelectMultiple,
        )


class DatesForm(Form):
    first = DateField(label=_("From"))
    last = DateField(label=_("To"))

    def __init__(self, *args: Any, today: date, longest: int, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.today, self.longest = today, longest

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first"), self.cleaned_data.get("last")
        if last and last >= self.today:
            self.add_error("last", _("It judges what has been worked. Choose a day before today."))
        elif first and last and not 0 <= (last - first).days < self.longest:
            self.add_error(
                "last", _("Choose a day on or after the first, and within a year of it.")
            )


class AimsForm(ChangeForm):
    def __init__(self, *args: Any, aims: list[str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        labels = _("First"), _("Second"), _("Third"), _("Last")
        for place, (label, aim) in enumerate(zip(labels, aims or Ward.Aim.values, strict=True)):
            self.fields[f"aim_{place}"] = forms.ChoiceField(label=label, choices=Ward.Aim.choices)
            self.initial[f"aim_{place}"] = aim

    def clean(self) -> None:
        if not self.errors and len(set(self.order())) < len(Ward.Aim):
            raise forms.ValidationError(_("Give each of the four a place of its own."))

    def order(self) -> list[str]:
        return [self.cleaned_data[f"aim_{place}"] for place in range(len(Ward.Aim))]
