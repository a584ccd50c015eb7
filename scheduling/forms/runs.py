from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduling.forms.base import DateField, Form
from scheduling.planning.problem.inputs import PeriodInputs
from solvers import METHODS

METHOD_NAMES = {
    "auto": _("Automatic"),
    "exact": _("Exact search"),
    "columns": _("Column generation"),
    "bilevel": _("Shift swapping"),
    "anneal": _("Annealing"),
    "anneal-tabu": _("Annealing with a tabu list"),
    "anneal-tabu-greedy": _("Greedy annealing with a tabu list"),
}
_METHODS = [(method, METHOD_NAMES[method]) for method in METHODS]
_SECONDS = [(5, _("5 seconds")), (10, _("10 seconds")), (30, _("30 seconds"))]
_MINUTES = [(120, _("2 minutes")), (600, _("10 minutes"))]


class SolveForm(Form):
    """The choices that live under Details."""

    time_limit = forms.TypedChoiceField(
        label=_("Search for"),
        choices=[("", _("As long as suits the ward")), *_SECONDS, *_MINUTES],
        coerce=int,
        empty_value=None,
        required=False,
    )
    method = forms.TypedChoiceField(
        label=_("Method"), choices=_METHODS, empty_value="auto", required=False
    )


class GenerateForm(SolveForm):
    close_wishes = forms.BooleanField(label=_("Close wishes now"), required=False, initial=True)


class RegenerateForm(SolveForm):
    first_day = DateField(label=_("From"))
    last_day = DateField(label=_("To"))

    def __init__(self, *args: Any, inputs: PeriodInputs, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.dates = inputs.dates
        self.initial = {"first_day": self.dates[0], "last_day": self.dates[-1], **self.initial}
        self.fields["nurses"] = forms.TypedMultipleChoiceField(
            label=_("Only these nurses"),
            help_text=_("Tick none to let everyone’s shifts change."),
            choices=[(contract.nurse_id, str(contract)) for contract in inputs.contracts],
            coerce=int,
            required=False,
            widget=forms.CheckboxSelectMultiple({"class": "columns"}),
        )

    def clean(self) -> None:
        if not self.errors and self.days() == []:
            self.add_error("last_day", _("Choose dates inside the period, the earlier one first."))

    def days(self) -> list[date] | None:
        first, last = self.cleaned_data["first_day"], self.cleaned_data["last_day"]
        days = [day for day in self.dates if first <= day <= last]
        return None if days == self.dates else days


class CompareForm(Form):
    methods = forms.MultipleChoiceField(
        label=_("Methods"),
        choices=_METHODS,
        initial=list(METHODS),
        widget=forms.CheckboxSelectMultiple,
    )
    time_limit = forms.TypedChoiceField(label=_("Time for each"), choices=_SECONDS, coerce=int)
