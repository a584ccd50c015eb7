"""What the planner sends. People never see these forms, so one message serves for any fault."""

from datetime import date
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from scheduling import limits
from scheduling.forms.base import TimeField
from scheduling.models import DayPlan
from scheduling.refusals import Refused
from scheduling.services.rosters.editing import Cell

_PLAN_ID = r"^[1-9][0-9]{0,15}(/[1-9][0-9]{0,15})?(\+[1-9][0-9]{0,15})?\Z"


class CellsField(forms.CharField):
    """Cells as "NURSE:DATE", with spaces between."""

    def clean(self, value: Any) -> list[Cell]:
        try:
            pairs = (cell.split(":") for cell in super().clean(value).split())
            return list(
                dict.fromkeys((int(nurse), date.fromisoformat(day)) for nurse, day in pairs)
            )
        except ValueError:
            raise forms.ValidationError("not a list of cells") from None


class EditForm(forms.Form):
    revision = forms.IntegerField(**limits.REVISION)
    cells = CellsField()
    other = CellsField()
    shift = forms.RegexField(_PLAN_ID)
    part = forms.IntegerField(**limits.ID)  # a role, or one of the day's shifts
    starts = TimeField()
    ends = TimeField()
    break_minutes = forms.IntegerField(**limits.BREAK_MINUTES)
    text = forms.CharField(**limits.NOTE)
    codes = forms.CharField(strip=False)  # one for each of `cells`, with tabs between
    key = forms.CharField()
    replacing = forms.IntegerField(**limits.REVISION)
    reason = forms.CharField()


def read_edit(data: QueryDict, *needed: str) -> dict[str, Any]:
    form = EditForm(data)
    for name, field in form.fields.items():
        field.required = name in needed
    if not form.is_valid():
        raise Refused(_("That change could not be read. Reload the page and try again."))
    sent = form.cleaned_data
    return sent | {
        "reason": sent["reason"][:200],
        "shift": DayPlan.of(sent["shift"]).id if sent["shift"] else None,
        "break_minutes": sent["break_minutes"] or 0,
    }


def pasted(sent: dict[str, Any]) -> dict[Cell, str]:
    return dict(zip(sent["cells"], sent["codes"].split("\t"), strict=False))
