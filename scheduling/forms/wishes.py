from collections.abc import Iterator
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduling import limits
from scheduling.forms.base import ChangeForm, Form
from scheduling.models import Ward
from scheduling.models.wishes import Ranking
from scheduling.planning.wishes.rankings import choice_colours, choice_names

_PLACES = [_("1st"), _("2nd"), _("3rd"), _("4th")]
_NO = 0


class RankingForm(Form):
    """A row of places to tap for each shift and the day off. The same place twice is a tie."""

    def __init__(self, *args: Any, ward: Ward, ranking: Ranking, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        shifts = list(ward.shift_types.all())
        self.colours = choice_colours(shifts)
        names = choice_names(shifts)
        places = [*enumerate(_PLACES[: len(names)], 1), (_NO, _("No"))]
        for key, name in names.items():
            self.fields[key] = forms.TypedChoiceField(
                label=name, choices=places, coerce=int, required=False, widget=forms.RadioSelect
            )
            if ranking:
                self.initial[key] = min(ranking.get(key, _NO), len(_PLACES))

    def rows(self) -> Iterator[tuple[forms.BoundField, str]]:
        return ((self[key], self.colours[key]) for key in self.fields)

    def clean(self) -> None:
        if not (self.errors or self.ranking()):
            raise forms.ValidationError(_("Give at least one choice a place."))

    def ranking(self) -> Ranking:
        return {key: place for key, place in self.cleaned_data.items() if place}


def _is_ranking(value: object) -> bool:
    return isinstance(value, dict) and all(
        type(place) is int and limits.allows(limits.PLACE, place) for place in value.values()
    )


class _JSONField(forms.JSONField):
    empty_values = [None, ""]  # an empty ranking is a value: it withdraws the wish

    def to_python(self, value: Any) -> Any:
        try:
            return super().to_python(value)
        except (ValueError, RecursionError):
            raise forms.ValidationError(self.error_messages["invalid"]) from None


class TapForm(forms.Form):
    """One change to the calendar: days, and a brush or a whole ranking for them."""

    day = forms.TypedMultipleChoiceField(coerce=date.fromisoformat, required=False)
    # In place of days: every such weekday.
    weekday = forms.IntegerField(required=False, **limits.WEEKDAY)
    brush = forms.CharField(required=False)
    ranking = _JSONField(required=False)
    starred = forms.NullBooleanField(required=False)
    seen = _JSONField(required=False)  # ISO date -> the ranking that her page showed
    outbox = forms.SlugField(max_length=40, required=False)
    number = forms.IntegerField(required=False, **limits.ID)

    def __init__(self, *args: Any, days: list[date], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field = self.fields["day"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [(day.isoformat(), "") for day in days]

    def clean(self) -> None:
        ranking, seen = self.cleaned_data.get("ranking"), self.cleaned_data.get("seen") or {}
        if not (isinstance(seen, dict) and (ranking is None or _is_ranking(ranking))):
            raise forms.ValidationError(_("That is not a ranking."))
        days = self.cleaned_data.get("day", [])
        self.cleaned_data["seen"] = {day: seen[str(day)] for day in days if str(day) in seen}


class FirmForm(Form):
    def __init__(self, *args: Any, wishes: dict[date, str], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["days"] = forms.TypedMultipleChoiceField(
            label=_("These are firm"),
            choices=[(day.isoformat(), words) for day, words in wishes.items()],
            coerce=date.fromisoformat,
            required=False,
            widget=forms.CheckboxSelectMultiple,
        )


class WishSettingsForm(ChangeForm):
    opens_days_ahead = forms.IntegerField(
        label=_("Open each period, days before it starts"),
        min_value=1,
        max_value=365,
        required=False,
        help_text=_(
            "Each follows the last: as long as it, or the next calendar month. "
            "Leave empty to open periods yourself."
        ),
    )
    closes_days_ahead = forms.IntegerField(
        label=_("Close wishes, days before it starts"),
        min_value=1,
        max_value=364,
        help_text=_("For periods opened from now on. You can change the date of any one."),
    )
    star_allowance = forms.IntegerField(
        label=_("Stars for each nurse in a period"),
        help_text=_("A starred wish counts for much more than others. With 0 there are no stars."),
        **limits.STARS,
    )
    firm_allowance = forms.IntegerField(
        label=_("Wishes that each nurse can make firm in a period"),
        required=False,
        help_text=_(
            "A firm wish gives way only to musts and minimum cover. You can mark any more."
        ),
        **limits.FIRM_WISHES,
    )
    FOLDED = ("firm_allowance",)

    def is_unfolded(self) -> bool:
        return bool(self.initial.get("firm_allowance") or self["firm_allowance"].errors)

    def clean_firm_allowance(self) -> int:
        return self.cleaned_data["firm_allowance"] or 0

    def clean(self) -> None:
        opens, closes = (self.cleaned_data.get(f"{end}_days_ahead") for end in ("opens", "closes"))
        if opens and closes and opens <= closes:
            text = _("Wishes must open before they close. Give more days than {number}.")
            self.add_error("opens_days_ahead", text.format(number=closes))
