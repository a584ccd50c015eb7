from datetime import date
from typing import Any

from django import forms
from django.utils.formats import date_format
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from scheduling import limits
from scheduling.forms.base import ChangeForm, DateField, Form
from scheduling.forms.wards import explained
from scheduling.models import region_days, regions
from scheduling.models.holiday_calendar import Counting

_YEARS_AHEAD = 7  # in which a fixed date meets a weekend


class CountryForm(Form):
    country = forms.ChoiceField(
        label=_("Country"),
        choices=lambda: [
            ("", gettext("None: only the ward’s own days")),
            *regions.countries().items(),
        ],
        required=False,
    )


class RegionForm(ChangeForm):
    """Asks only what makes a difference in this country."""

    holiday_region = forms.ChoiceField(
        label=_("Region"), help_text=_("Its regions have different holidays.")
    )
    holiday_counting = forms.ChoiceField(
        label=_("When a holiday has a substitute day, which counts?"), widget=forms.RadioSelect
    )
    official_holidays_only = forms.BooleanField(
        label=_("Count only the days on the official list"), required=False
    )

    def __init__(self, *args: Any, country: str, today: date, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        current = self.initial.get("holiday_region") or country
        if country and (current != country or regions.differ_within(country, today.year)):
            self._offer(
                "holiday_region",
                ("", gettext("Choose a region")),
                *regions.regions_of(country).items(),
                (country, gettext("None of these: only the whole country’s days")),
            )
            places = [current, *regions.regions_of(country)]
        else:
            del self.fields["holiday_region"]
            places = [current]
        days = [
            found
            for year in range(today.year, today.year + _YEARS_AHEAD)
            for found in region_days.days_of(current, year)
        ]
        if "holiday_region" in self.fields:
            # Some have these in a few regions only. Two years of each keep the page quick.
            years = today.year, today.year + 1
            days += [d for code in places for y in years for d in region_days.days_of(code, y)]
        self._ask_which_day(next((d for d in days if d.substitute and d.day >= today), None))
        self._ask_of_unofficial(
            [
                found
                for found in days
                if found.category == region_days.CUSTOMARY or (found.was_moved and found.substitute)
            ]
        )

    def _offer(self, name: str, *choices: tuple[str, str]) -> None:
        field = self.fields[name]
        assert isinstance(field, forms.ChoiceField)
        field.choices = choices

    def _ask_which_day(self, example: region_days.RegionDay | None) -> None:
        if not (example and example.substitute):
            del self.fields["holiday_counting"]
            return
        actual, substitute = (date_format(d, "l j F") for d in (example.day, example.substitute))
        both = gettext("{actual} and {substitute}").format(actual=actual, substitute=substitute)
        hints = zip(Counting, (actual, substitute, both), strict=True)
        self._offer("holiday_counting", *((c.value, explained(c.label, hint)) for c, hint in hints))
        self.fields["holiday_counting"].help_text = gettext(
            "Follow your pay agreement. The dates below are for {holiday} in {year}."
        ).format(holiday=example.name, year=example.day.year)

    def _ask_of_unofficial(self, days: list[region_days.RegionDay]) -> None:
        if not days:
            del self.fields["official_holidays_only"]
            return
        customary = [found.name for found in days if found.category == region_days.CUSTOMARY]
        text = gettext("This leaves out days that are holidays by custom, such as {names}.")
        if not customary:
            text = gettext("When the law moves {names} off a weekend, only the new date counts.")
        names = list(dict.fromkeys(customary))[:3] or [days[0].name]
        self.fields["official_holidays_only"].help_text = text.format(names=", ".join(names))


class HolidayForm(Form):
    day = DateField(label=_("Date"))
    name = forms.CharField(label=_("Name"), **limits.HOLIDAY_NAME)
    every_year = forms.BooleanField(label=_("On this date in every later year too"), required=False)


class DayForm(Form):
    """One date of the year's list."""

    day = DateField(label=_("Date"))
    every_year = forms.BooleanField(required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            field.widget = forms.HiddenInput()
