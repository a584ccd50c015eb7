from datetime import date
from typing import Any

from django import forms
from django.db.models import Q
from django.utils.dates import MONTHS
from django.utils.translation import gettext_lazy as _

from scheduling import limits
from scheduling.forms.base import ChangeForm, DateField, Form
from scheduling.models import LeaveKind, Nurse, Ward
from scheduling.models.leave import MOST_DAYS_A_YEAR


class _DaysForm(Form):
    kind = forms.ModelChoiceField(LeaveKind.objects.none())
    first_day = DateField(label=_("First day"))
    last_day = DateField(
        label=_("Last day"), required=False, help_text=_("Leave empty for one day.")
    )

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


class KindForm(ChangeForm):
    name = forms.CharField(label=_("Name"), max_length=40)
    code = forms.CharField(
        label=_("Code"), help_text=_("Head nurses see it on the roster."), **limits.CODE
    )
    days_a_year = forms.IntegerField(
        label=_("Days a year"),
        min_value=0,
        max_value=MOST_DAYS_A_YEAR,
        required=False,
        help_text=_("Calendar days, so five weeks is 35, full-time or not. Empty is no limit."),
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


class AllowanceForm(ChangeForm):
    days = forms.IntegerField(
        label=_("Days"), min_value=0, max_value=MOST_DAYS_A_YEAR, required=False
    )
