from dataclasses import fields
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduling import limits
from scheduling.billing.lines import Kind, Selection
from scheduling.forms.base import DateField, Form

VIEWS = {
    "ward": _("Ward"),
    "cost_centre": _("Cost centre"),
    "grade": _("Grade"),
    "nurse": _("Nurse"),
    "premium": _("Premium"),
    "leave": _("Leave"),
    "shift": _("Shift"),
}


class BillingForm(Form):
    """Two dates that are typed. The rest comes from the links that she has followed."""

    first = DateField(label=_("From"))
    last = DateField(label=_("To"))
    by = forms.ChoiceField(choices=VIEWS.items(), required=False)
    page = forms.IntegerField(min_value=1, max_value=10**6, required=False)
    ward = forms.IntegerField(required=False, **limits.ID)
    nurse = forms.IntegerField(required=False, **limits.ID)
    cost_centre = forms.CharField(required=False, strip=False)
    grade = forms.CharField(required=False, strip=False)
    premium = forms.CharField(required=False, strip=False)
    leave = forms.CharField(required=False, strip=False)
    kind = forms.TypedChoiceField(choices=Kind.choices, required=False, empty_value=None)
    adjustments = forms.BooleanField(required=False)
    overtime = forms.BooleanField(required=False)

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first"), self.cleaned_data.get("last")
        if first and last and last < first:
            self.add_error("last", _("Choose a “To” date on or after the “From” date."))

    def filters(self) -> dict[str, Any]:
        """One that is there but empty counts: it means no grade, no cost centre or basic pay."""
        names = (field.name for field in fields(Selection) if field.name in self.data)
        given = {name: self.cleaned_data.get(name) for name in names}
        return {name: value for name, value in given.items() if value not in (None, False)}

    def selection(self) -> Selection:
        return Selection(**self.filters())


class CloseForm(Form):
    figures = forms.CharField(required=False)


class DayForm(Form):
    day = DateField(label=_("Day"))
