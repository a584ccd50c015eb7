from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduling.forms.base import Form
from scheduling.models import Ward
from scheduling.models.wishes import DAY_OFF, Ranking
from scheduling.planning.rankings import choice_names

_PLACES = [_("1st"), _("2nd"), _("3rd"), _("4th")]
_NO = 0


class RankingForm(Form):
    """A row of places to tap for each shift and the day off. The same place twice is a tie."""

    def __init__(self, *args: Any, ward: Ward, ranking: Ranking, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        shifts = list(ward.shift_types.all())
        self.colours = {str(shift.pk): shift.colour for shift in shifts} | {DAY_OFF: "off"}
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
        if not self.ranking():
            raise forms.ValidationError(_("Give at least one choice a place."))

    def ranking(self) -> Ranking:
        return {key: place for key, place in self.cleaned_data.items() if place}
