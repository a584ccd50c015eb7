from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from scheduling import limits
from scheduling.forms.base import ChangeForm, DateField, Form, TimeField
from scheduling.forms.rates import hourly_field
from scheduling.models import ShiftType, Ward
from scheduling.models.worked import Attendance, Booking


class _ShiftField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, obj: Any) -> str:
        return f"{obj.name}, {obj.times}"


class _TimedForm(ChangeForm):
    shift_type = _ShiftField(ShiftType.objects.none(), label=_("Shift"), empty_label="")
    starts = TimeField(
        label=_("Started at"), required=False, help_text=_("Fill in only the times that differed.")
    )
    ends = TimeField(label=_("Ended at"), required=False)
    break_minutes = forms.IntegerField(
        label=_("Unpaid break, in minutes"),
        min_value=0,
        max_value=1440,
        required=False,
        help_text=_("If empty, as much of the usual break as fell between those times."),
    )
    note = forms.CharField(label=_("Note"), max_length=200, required=False)

    def __init__(self, *args: Any, ward: Ward, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        own, field = self.initial.get("shift_type"), self.fields["shift_type"]
        assert isinstance(field, _ShiftField)
        field.queryset = ward.shift_types.filter(Q(retired=False) | Q(pk=own.pk if own else 0))


class AttendanceForm(_TimedForm):
    field_order = ["outcome"]

    outcome = forms.ChoiceField(
        label=_("What happened"),
        widget=forms.RadioSelect,
        choices=[
            (Attendance.Outcome.WORKED, _("Stayed late, left early or worked other hours")),
            (Attendance.Outcome.WENT_SICK, _("Went home sick")),
            (Attendance.Outcome.SICK, _("Sick for the whole shift")),
            (Attendance.Outcome.ABSENT, _("Did not work, for another reason")),
        ],
    )


class BookingForm(_TimedForm):
    field_order = ["source", "name", "hourly", "earns_premiums", "day"]

    source = forms.ChoiceField(
        label=_("Covered by"),
        choices=Booking.Source.choices,
        widget=forms.RadioSelect({"class": "inline"}),
    )
    name = forms.CharField(
        label=_("Name"), help_text=_("The person or the agency."), **limits.PERSON_NAME
    )
    hourly = hourly_field(min_value=Decimal("0.01"))
    earns_premiums = forms.BooleanField(
        label=_("Add the hospital’s premiums to this rate"), required=False
    )
    day = DateField(label=_("Date the shift starts"))


class CallOutForm(Form):
    starts = TimeField(label=_("Called out at"))
    ends = TimeField(label=_("Finished at"))
    note = forms.CharField(label=_("Note"), required=False, **limits.NOTE)
