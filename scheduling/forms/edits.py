"""What the planner sends. People never see these forms, so one message serves for any fault."""

from datetime import date
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from scheduling import limits
from scheduling.refusals import Refused
from scheduling.services.rosters.editing import Cell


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
    shift = forms.IntegerField(**limits.ID)
    key = forms.CharField()
    replacing = forms.IntegerField(**limits.REVISION)
    reason = forms.CharField()


def read_edit(data: QueryDict, *needed: str) -> dict[str, Any]:
    form = EditForm(data)
    for name, field in form.fields.items():
        field.required = name in needed
    if not form.is_valid():
        raise Refused(_("That change could not be read. Reload the page and try again."))
    return form.cleaned_data | {"reason": form.cleaned_data["reason"][:200]}
