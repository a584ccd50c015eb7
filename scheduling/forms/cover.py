from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext_lazy as _

from scheduling import limits
from scheduling.forms.base import ChangeForm, DateField, Form, RowsField, TimeField, values_of
from scheduling.models import CoverLevel, CoverNeed, Grade, Skill, Strength, Ward
from scheduling.models.cover import PUBLIC_HOLIDAY

NUMBERS = {
    "minimum": _("Minimum"),
    "preferred": _("Preferred"),
    "maximum": _("Maximum"),
    "patients": _("Patients"),
}
DAY_NAMES = {**WEEKDAYS, PUBLIC_HOLIDAY: _("Public holiday")}


def cover_days(ward: Ward) -> list[int]:
    return [*((ward.first_weekday + offset) % 7 for offset in range(7)), PUBLIC_HOLIDAY]


def _number(label: Any, **options: Any) -> forms.IntegerField:
    return forms.IntegerField(label=label, required=False, **limits.HEADCOUNT, **options)


class NeedForm(ChangeForm):
    FOLDED = ("preferred_strength",)

    skill = forms.ModelChoiceField(
        Skill.objects.all(),
        label=_("Count only nurses with the skill"),
        required=False,
        empty_label=_("Any"),
    )
    grades = RowsField(
        Grade.objects.all(),
        label=_("Count only these grades"),
        required=False,
        widget=forms.CheckboxSelectMultiple({"class": "inline"}),
    )
    strength = forms.ChoiceField(
        label=_("The minimum and maximum are a"),
        choices=Strength.choices,
        help_text=_("A missed must is shown as a gap."),
    )
    preferred_strength = forms.ChoiceField(
        label=_("The preferred number is a"),
        choices=[("", _("Mild aim")), *Strength.choices],
        required=False,
        help_text=_("Missing it is never a gap. As a must it comes before every should."),
    )
    patients_per_nurse = forms.DecimalField(
        label=_("Patients to one nurse"),
        required=False,
        help_text=_("With this, the Patients column raises the minimum."),
        **limits.PATIENTS_PER_NURSE,
    )

    def __init__(self, *args: Any, need: CoverNeed, by: str = "shift", **kwargs: Any) -> None:
        """`by` is "shift", "set" or "clock"."""
        super().__init__(*args, **kwargs)
        ward = need.ward
        self.days = cover_days(need.ward)
        shifts = need.ward.shift_types.filter(retired=False, gives_cover=True)

        subjects: dict[str, dict[str, forms.Field]] = {
            "shift": {
                "shift_type": forms.ModelChoiceField(shifts, label=_("Shift"), empty_label=None)
            },
            "set": {
                "shift_set": forms.ModelChoiceField(
                    ward.shift_sets.all(), label=_("Set of shifts"), empty_label=None
                )
            },
            "clock": {
                "starts": TimeField(label=_("From")),
                "ends": TimeField(
                    label=_("To"), help_text=_("A time at or before the start means the next day.")
                ),
            },
        }
        own = subjects[by]
        for name, rows, label in (
            ("role", ward.roles.all(), _("In the role")),
            ("staff_group", ward.staff_groups.all(), _("Count only the group")),
        ):
            if rows.exists():
                own[name] = forms.ModelChoiceField(
                    rows, label=label, required=False, empty_label="–"
                )
        self.fields |= own
        self.order_fields(own)
        self.settings = [self[name] for name in self.fields if name not in ("seen", *self.FOLDED)]
        for day in self.days:
            for name, label in NUMBERS.items():
                named = f"{label}, {DAY_NAMES[day]}"
                widget = forms.NumberInput({"aria-label": named})
                self.fields[f"{name}_{day}"] = _number(named, widget=widget)
        self.initial["strength"] = need.strength
        if need.pk:
            self.initial.update(
                {name: getattr(need, name) for name in own} | values_of(need, NeedForm),
                grades=list(need.grades.all()),
            )
            for level in need.levels.exclude(weekday=None):
                for name in NUMBERS:
                    self.initial[f"{name}_{level.weekday}"] = getattr(level, name)

    def clean_grades(self) -> Any:
        grades, most = self.cleaned_data["grades"], limits.LABELS["max_length"]
        if len(grades) > most and "grades" in self.changed_data:
            text = _("Tick up to {most} grades, or none to count them all.")
            raise forms.ValidationError(text.format(most=most))
        return grades

    def rows(self) -> Iterator[tuple[Any, list[forms.BoundField]]]:
        return ((DAY_NAMES[day], [self[f"{name}_{day}"] for name in NUMBERS]) for day in self.days)

    def levels(self) -> Iterator[CoverLevel]:
        """An empty row makes none: nobody is needed, or on a holiday, as on that weekday."""
        for day in self.days:
            numbers = {name: self.cleaned_data[f"{name}_{day}"] for name in NUMBERS}
            if any(number is not None for number in numbers.values()):
                yield CoverLevel(weekday=day, **numbers | {"minimum": numbers["minimum"] or 0})


class DatedLevelForm(Form):
    need = forms.Field()
    first_day = DateField(label=_("First day"))
    last_day = DateField(
        label=_("Last day"), required=False, help_text=_("Leave empty for one day.")
    )
    minimum = forms.IntegerField(label=NUMBERS["minimum"], **limits.HEADCOUNT)
    preferred = _number(NUMBERS["preferred"])
    maximum = _number(NUMBERS["maximum"])
    patients = _number(NUMBERS["patients"])

    def __init__(self, *args: Any, ward: Ward, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        needs = ward.cover_needs.in_use()
        self.fields["need"] = forms.ModelChoiceField(needs, label=_("Shift"), empty_label=None)
