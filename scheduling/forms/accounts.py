from datetime import date

from django import forms
from django.contrib.auth.forms import UsernameField
from django.contrib.auth.password_validation import validate_password
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.validators import DomainNameValidator, RegexValidator
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from scheduling.forms.base import ChangeForm, DateField, EmailField, Form, RowsField
from scheduling.models import Nurse, Ward


class PasswordForm(Form):
    password = forms.CharField(
        label=_("Choose a password"),
        help_text=_("At least 8 characters, and not a common one."),
        strip=False,
        validators=[validate_password],
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )


class AccountForm(PasswordForm):
    field_order = ["token", "hospital", "name", "username", "email", "password"]

    name = forms.CharField(label=_("Your full name"), max_length=120)
    username = UsernameField(
        label=_("User name"),
        max_length=150,
        validators=[
            UnicodeUsernameValidator(message=_("Use letters, digits and . - _ with no spaces.")),
            # Sign-in takes a name or an address, so no name may pass for someone's address.
            RegexValidator("@", _("Choose a user name without an @."), inverse_match=True),
        ],
        widget=forms.TextInput({"autocomplete": "username", "autocapitalize": "none"}),
    )
    email = EmailField(
        label=_("Email"), required=False, help_text=_("You can sign in with this too.")
    )


class SetupForm(AccountForm):
    token = forms.CharField(
        label=_("Set-up code"), help_text=_("Wardroster printed it when it was started.")
    )
    hospital = forms.CharField(label=_("Hospital’s name"), max_length=120)


class NewWardForm(Form):
    name = forms.CharField(label=_("Ward’s name"), max_length=80)
    is_mine = forms.BooleanField(
        label=_("I am a head nurse of this ward"),
        required=False,
        help_text=_("If not, you get a link to send to its head nurse."),
    )


class InviteForm(Form):
    head_of = forms.ModelChoiceField(
        Ward.objects.all(), label=_("Head nurse of"), required=False, empty_label=_("No ward")
    )
    as_administrator = forms.BooleanField(label=_("Administrator"), required=False)

    def clean(self) -> None:
        if not any(self.cleaned_data.values()):
            raise forms.ValidationError(_("Choose a ward, tick Administrator, or both."))


class RolesForm(ChangeForm):
    wards = RowsField(
        Ward.objects.all(),
        label=_("Head nurse of"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    is_administrator = forms.BooleanField(label=_("Administrator"), required=False)
    is_active = forms.BooleanField(label=_("Can sign in"), required=False)
    field_order = ["is_active", "is_administrator"]


class SearchForm(Form):
    marks_optional = False

    words = forms.CharField(label=_("Name or staff number"), max_length=120, required=False)


class AnonymiseForm(Form):
    understood = forms.BooleanField(label=_("I know that this cannot be undone"))


class SecondStepForm(ChangeForm):
    of_managers = forms.BooleanField(
        label=_("Require it of head nurses and administrators"),
        required=False,
        help_text=_("They, and you, must set up an authenticator app before opening another page."),
    )


class CostForm(ChangeForm):
    to_heads = forms.BooleanField(
        label=_("Head nurses see cost"),
        required=False,
        help_text=_("What a draft costs, and the rates of their ward’s bank and agency cover."),
    )


class DomainsForm(ChangeForm):
    names = forms.CharField(
        label=_("Mail domains"),
        required=False,
        max_length=2000,
        help_text=_("What follows the @, with commas between: example.org, wards.example.org"),
    )

    def clean_names(self) -> list[str]:
        typed = self.cleaned_data["names"].replace(",", " ").replace(";", " ").split()
        names = [name.removeprefix("@").removesuffix(".") for name in typed]
        for name in names:
            try:
                DomainNameValidator(accept_idna=False)(name)
            except forms.ValidationError:
                text = _("“{name}” is not a mail domain. Type only what follows the @.")
                raise forms.ValidationError(text.format(name=name)) from None
        return names


class _NurseField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, obj: Nurse) -> str:
        lasts = [contract.last_day or date.max for contract in obj.contracts.all()]
        has_left = max(lasts, default=date.min) < timezone.localdate()
        text = _("{name} ({number}), who has left") if has_left else _("{name} ({number})")
        return text.format(name=obj.name, number=obj.staff_number)


class LinkNurseForm(Form):
    nurse = _NurseField(
        Nurse.objects.filter(user=None, is_anonymised=False).prefetch_related("contracts"),
        label=_("Nurse"),
        empty_label="",
        help_text=_("Only nurses with no account are listed."),
    )


class HoursForm(Form):
    first = DateField(label=_("From"))
    last = DateField(label=_("To"))
    ward = forms.ModelChoiceField(
        Ward.objects.all(),
        label=_("Ward"),
        required=False,
        empty_label=_("All wards"),
        to_field_name="slug",
    )

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first"), self.cleaned_data.get("last")
        if first and last and last < first:
            self.add_error("last", _("Choose a “To” date on or after the “From” date."))
