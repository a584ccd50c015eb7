"""Roles, sets of shifts, pairs of duties, and groups of people."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduling import limits
from scheduling.forms.base import ChangeForm, DateField, Form, RowsField
from scheduling.models import Ward


def _ticks(**options: Any) -> forms.CheckboxSelectMultiple:
    return forms.CheckboxSelectMultiple({"class": "inline"}, **options)


class NameForm(ChangeForm):
    name = forms.CharField(label=_("Name"), **limits.LABEL)


class RoleForm(NameForm):
    code = forms.CharField(
        label=_("Code"),
        required=False,
        help_text=_("Up to three letters, shown in the roster. Empty takes the initials."),
        **limits.CODE,
    )


class ShiftSetForm(NameForm):
    def __init__(self, *args: Any, ward: Ward, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        shifts = ward.shift_types.filter(retired=False)
        self.fields["shifts"] = RowsField(shifts, label=_("Shifts"), widget=_ticks())


class PairForm(Form):
    def __init__(self, *args: Any, ward: Ward, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        shifts = ward.shift_types.filter(retired=False)
        for name, label in ("first", _("A shift")), ("second", _("And on the same day")):
            self.fields[name] = forms.ModelChoiceField(shifts, label=label, empty_label="")


class MoveForm(Form):
    since = DateField(
        label=_("From"), required=False, help_text=_("Leave it empty for the next shift.")
    )
    until = DateField(
        label=_("Until"), required=False, help_text=_("After that, each is back where she was.")
    )

    def __init__(self, *args: Any, ward: Ward, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        groups = ward.staff_groups.all()
        self.fields["contracts"] = RowsField(ward.contracts.all(), label=_("Nurses"))
        for name, label in ("into", _("They join")), ("out_of", _("They leave")):
            self.fields[name] = RowsField(groups, label=label, required=False, widget=_ticks())
        self.order_fields(["into", "out_of"])
