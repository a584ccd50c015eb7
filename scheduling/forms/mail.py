from typing import Any

from allauth.account.forms import ResetPasswordForm
from django import forms
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from scheduling.forms.base import Form
from scheduling.services.messages.mail import account_mail


class TrialMailForm(Form):
    address = forms.EmailField(
        label=_("Send it to"),
        help_text=_("Try an address outside the hospital too, if nurses use their own."),
    )


class ResetRequestForm(ResetPasswordForm):  # type: ignore[misc]
    """Looks nobody up, so neither the answer nor its delay shows who has an account."""

    def clean_email(self) -> str:
        return str(self.cleaned_data["email"])

    def save(self, request: HttpRequest, **_options: Any) -> str:
        address: str = self.cleaned_data["email"]
        account_mail.ask_for_reset(address=address, site=request.build_absolute_uri("/"))
        return address
