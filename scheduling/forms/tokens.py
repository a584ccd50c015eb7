from django import forms
from django.utils.translation import gettext_lazy as _

from scheduling.forms.base import Form


class TokenForm(Form):
    name = forms.CharField(
        label=_("What it is for"), max_length=60, help_text=_("Such as: Payroll export")
    )
    days = forms.TypedChoiceField(
        label=_("It expires after"),
        choices=[(1, _("A day")), (30, _("30 days")), (90, _("90 days")), (365, _("A year"))],
        coerce=int,
        initial=90,
    )
    read_only = forms.BooleanField(label=_("It can only read"), required=False, initial=True)
