from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduling.forms.base import Form


class KeysField(forms.MultipleChoiceField):
    """The service judges the keys, since what is on offer can change at any moment."""

    def valid_value(self, value: Any) -> bool:
        return True


class AskForm(Form):
    offers = KeysField(label=_("Who to ask"), required=False)
    note = forms.CharField(
        label=_("A note for them and the head nurse"), max_length=200, required=False
    )

    def clean_offers(self) -> list[str]:
        keys: list[str] = self.cleaned_data["offers"]
        if not keys:
            raise forms.ValidationError(_("Tick at least one colleague to ask."))
        return keys


class RefuseForm(Form):
    reason = forms.CharField(
        label=_("Reason"),
        help_text=_("The nurses will read it, so keep anybody’s private matters out of it."),
        max_length=200,
        required=False,
    )
