from django import forms
from django.utils.translation import gettext_lazy as _

from scheduling.forms.base import ChangeForm
from scheduling.models.messages import Topic


class MailChoicesForm(ChangeForm):
    topics = forms.MultipleChoiceField(
        label=_("Send me mail about"),
        choices=Topic.choices,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
