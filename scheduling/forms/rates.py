from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduling import limits
from scheduling.billing import wording
from scheduling.forms.base import ChangeForm, DateField, Suggesting, TimeField, WeekdaysField
from scheduling.models import Grade, Ward
from scheduling.models.rates import PayTerms

_BACKDATING = _("A date in a closed month makes adjustments in the next open one.")


class FigureField(forms.DecimalField):
    """Shows 20, not the 20.0000 that is stored."""

    def prepare_value(self, value: Any) -> Any:
        return wording.number(value) if isinstance(value, Decimal) else value


def hourly_field(**options: Any) -> FigureField:
    return FigureField(label=_("Hourly rate"), max_value=10**7, decimal_places=4, **options)


class CurrencyForm(ChangeForm):
    currency = forms.CharField(
        label=_("Currency"),
        max_length=20,
        help_text=_("Its three letters, such as GBP, EUR or USD."),
        widget=Suggesting(["AUD", "CAD", "CHF", "EUR", "GBP", "INR", "JPY", "NZD", "USD"]),
    )


class RateForm(ChangeForm):
    grade = forms.CharField(label=_("Grade"), **limits.LABEL)
    hourly = hourly_field(min_value=0, help_text=_("Type 0 only for a grade that is unpaid."))
    first_day = DateField(label=_("From"), help_text=_BACKDATING)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["grade"].widget = Suggesting([grade.name for grade in Grade.objects.all()])


class PremiumForm(ChangeForm):
    name = forms.CharField(label=_("Name"), max_length=40, help_text=_("Such as Night."))
    percent = FigureField(
        label=_("Extra, in percent of the hourly rate"),
        min_value=Decimal("0.01"),
        max_value=1000,
        decimal_places=2,
    )
    starts = TimeField(
        label=_("Starts"), required=False, help_text=_("Leave both times empty for the whole day.")
    )
    ends = TimeField(label=_("Ends"), required=False)
    weekdays = WeekdaysField(
        label=_("Days"),
        required=False,
        help_text=_("Tick none for every day. Each minute goes by its own date."),
    )
    on_holidays = forms.BooleanField(
        label=_("Public holidays"),
        required=False,
        help_text=_("Those in each ward’s settings."),
    )
    first_day = DateField(label=_("First day"), required=False, help_text=_BACKDATING)
    last_day = DateField(label=_("Last day"), required=False)


class TermsForm(ChangeForm):
    overtime = forms.ChoiceField(
        label=_("Overtime is paid"), choices=PayTerms.Overtime.choices, widget=forms.RadioSelect
    )
    full_week = FigureField(
        label=_("Hours in a full week"),
        min_value=1,
        max_value=168,
        decimal_places=2,
        help_text=_("Also the threshold for a nurse whose contract has no hours."),
    )
    overtime_percent = FigureField(
        label=_("Extra for overtime, in percent"), min_value=0, max_value=1000, decimal_places=2
    )
    premiums_add_up = forms.BooleanField(
        label=_("Overlapping premiums add up"),
        required=False,
        help_text=_("If not, only the highest applies. Overtime counts as a premium."),
    )
    first_day = DateField(label=_("From"), help_text=_BACKDATING)


class CostCentresForm(ChangeForm):
    def __init__(self, *args: Any, wards: list[Ward]) -> None:
        super().__init__(*args, initial={f"ward_{ward.pk}": ward.cost_centre for ward in wards})
        for ward in wards:
            field = forms.CharField(label=ward.name, required=False, **limits.COST_CENTRE)
            self.fields[f"ward_{ward.pk}"] = field
