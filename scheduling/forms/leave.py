import re
from datetime import date, time
from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import Q
from django.utils.dates import MONTHS
from django.utils.translation import gettext_lazy as _

from scheduling import limits
from scheduling.forms.base import ChangeForm, DateField, Form, TimeField
from scheduling.forms.wards import explained
from scheduling.models import LeaveKind, Nurse, Ward
from scheduling.models.leave import MOST_DAYS_A_YEAR, TimeOff
from scheduling.words import number

_HALVES = {"morning": (time(0), time(12)), "afternoon": (time(12), time(0))}


class _DaysForm(Form):
    kind = forms.ModelChoiceField(LeaveKind.objects.none())
    first_day = DateField(label=_("First day"))
    last_day = DateField(
        label=_("Last day"), required=False, help_text=_("Leave empty for one day.")
    )
    part = forms.ChoiceField(
        label=_("How much of the day"),
        choices=[
            ("", _("All of it")),
            ("morning", _("Morning")),
            ("afternoon", _("Afternoon")),
            ("hours", _("These hours")),
        ],
        required=False,
        help_text=_("A half day is before or after 12:00. Only shifts that overlap it are barred."),
        widget=forms.RadioSelect({"class": "inline"}),
    )
    starts = TimeField(label=_("From"), required=False)
    ends = TimeField(label=_("To"), required=False)
    PART = "part", "starts", "ends"

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        stored = self.initial.get("kind")
        self.fields["kind"] = forms.ModelChoiceField(
            LeaveKind.objects.filter(Q(retired=False) | Q(pk=stored.pk if stored else None)),
            label=_("Kind"),
            widget=forms.RadioSelect({"class": "inline"}),
        )

    def clean_last_day(self) -> date | None:
        last: date | None = self.cleaned_data["last_day"] or self.cleaned_data.get("first_day")
        return last

    def clean(self) -> dict[str, Any]:
        typed, part = self.cleaned_data, self.cleaned_data.pop("part", "")
        if is_half := part in _HALVES:
            typed["starts"], typed["ends"] = _HALVES[part]
        elif part == "hours" and None in (typed.get("starts", ""), typed.get("ends", "")):
            self.add_error("ends", _("Give the time at which it starts, and at which it ends."))
        elif not part and self.initial.get("part"):
            typed["starts"] = typed["ends"] = None
        typed["is_half_day"] = is_half
        return typed

    @property
    def is_part(self) -> bool:
        return any(self[name].value() for name in self.PART)


def part_of(entry: TimeOff) -> dict[str, Any]:
    """The form's initial values for it."""
    if half := next(
        (k for k, times in _HALVES.items() if entry.is_half_day and times[0] == entry.starts), None
    ):
        return {"part": half, "starts": None, "ends": None}
    return {"part": "" if entry.starts is None else "hours"}


class LeaveForm(_DaysForm, ChangeForm):
    nurse = forms.ModelChoiceField(Nurse.objects.none(), label=_("Nurse"))
    field_order = ["nurse"]

    def __init__(self, *args: Any, ward: Ward, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        staff = Nurse.objects.filter(contracts__ward=ward)
        self.fields["nurse"] = forms.ModelChoiceField(staff, label=_("Nurse"), empty_label="")


class RequestForm(_DaysForm):
    note = forms.CharField(
        label=_("Note"),
        required=False,
        help_text=_("Your colleagues do not see it."),
        **limits.LEAVE_NOTE,
    )


class AnswerForm(Form):
    answer = forms.CharField(label=_("Note to the nurse"), required=False, **limits.LEAVE_NOTE)


class _StepsField(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        is_stored = isinstance(value, list)
        return "; ".join(f"{years}: {amount}" for years, amount in value) if is_stored else value

    def has_changed(self, initial: Any, data: Any) -> bool:
        return super().has_changed(self.prepare_value(initial), data)

    def clean(self, value: Any) -> list[list[Any]]:
        text, step = (
            super().clean(value),
            r"(\d{1,2})\s*[:=]\s*(\d{1,4}(?:[.,]\d{1,2}(?![\d\s]*[:=]))?)",
        )
        steps = {
            int(years): Decimal(amount.replace(",", "."))
            for years, amount in re.findall(step, text)
        }
        if (
            re.sub(step, "", text).strip(" ,;")
            or max(steps.values(), default=0) > limits.LEAVE_AMOUNT["max_value"]
        ):
            raise forms.ValidationError(
                _("Type years and allowances in pairs, such as 5: 29; 10: 33")
            )
        return [[years, number(amount)] for years, amount in sorted(steps.items())]


_Unit = LeaveKind.Unit


class KindForm(ChangeForm):
    name = forms.CharField(label=_("Name"), max_length=40)
    code = forms.CharField(
        label=_("Code"), help_text=_("Head nurses see it on the roster."), **limits.CODE
    )
    unit = forms.ChoiceField(
        label=_("Counted in"),
        choices=[
            (
                _Unit.CALENDAR_DAYS.value,
                explained(_("Calendar days"), _("A week is seven, for everyone.")),
            ),
            (
                _Unit.WORKING_DAYS.value,
                explained(_("Working days"), _("A week is five, or the days that she works.")),
            ),
            (_Unit.HOURS.value, explained(_("Hours"), _("A week is her contract’s hours."))),
        ],
        required=False,
        widget=forms.RadioSelect,
    )
    days_a_year = forms.IntegerField(
        label=_("Days a year"),
        min_value=0,
        max_value=MOST_DAYS_A_YEAR,
        required=False,
        help_text=_("For a kind that is counted in days. Empty is no limit."),
    )
    hours_a_year = forms.DecimalField(
        label=_("Hours a year"),
        required=False,
        help_text=_("For a kind that is counted in hours. Empty is no limit."),
        **limits.LEAVE_AMOUNT,
    )
    is_pro_rata = forms.BooleanField(
        label=_("In proportion to her contract and her time on the staff"), required=False
    )
    full_week = forms.DecimalField(
        label=_("Hours in a full-time week"), required=False, **limits.FULL_WEEK
    )
    with_service = _StepsField(
        label=_("It rises with service"),
        required=False,
        max_length=200,
        help_text=_("Years, then the allowance from then on, such as 5: 29; 10: 33"),
    )
    most_carried = forms.DecimalField(
        label=_("Most that is carried over"),
        required=False,
        help_text=_("In the same unit, into the next leave year."),
        **limits.LEAVE_AMOUNT,
    )
    carried_months = forms.IntegerField(
        label=_("Months after which that expires"),
        required=False,
        min_value=1,
        max_value=12,
        help_text=_("With 3, a year from January must use it by 31 March. Empty is never."),
    )
    first_month = forms.TypedChoiceField(
        label=_("The leave year starts in"), choices=list(MONTHS.items()), coerce=int
    )
    is_planned = forms.BooleanField(
        label=_("It is planned ahead"),
        required=False,
        help_text=_("Untick for sickness, which can be reported afterwards."),
    )
    retired = forms.BooleanField(
        label=_("No longer offered"), required=False, help_text=_("Leave already entered stays.")
    )

    def clean(self) -> dict[str, Any]:
        """What is left empty has the model's default, where that is not empty."""
        for name in ("unit", "full_week", "most_carried"):
            if name in self.cleaned_data and self.cleaned_data[name] in (None, ""):
                self.cleaned_data[name] = getattr(LeaveKind(), name)
        is_hours = self.cleaned_data.get("unit") == _Unit.HOURS
        own, other = (
            ("hours_a_year", "days_a_year") if is_hours else ("days_a_year", "hours_a_year")
        )
        if self.cleaned_data.get(own, 0) is None and self.cleaned_data.get(other) is not None:
            text = _("Give the allowance here, in the kind’s unit. For no limit, empty both boxes.")
            self.add_error(own, text)
        return self.cleaned_data


class AllowanceForm(ChangeForm):
    days = forms.IntegerField(
        label=_("Days"), min_value=0, max_value=MOST_DAYS_A_YEAR, required=False
    )
    hours = forms.DecimalField(label=_("Hours"), required=False, **limits.LEAVE_AMOUNT)
