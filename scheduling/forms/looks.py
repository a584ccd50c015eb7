"""How a head nurse chooses to see a roster's grid. It is all in the address."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduling.forms.base import Form


class LookForm(Form):
    marks_optional = False

    only = forms.ChoiceField(label=_("Show"), required=False)
    group = forms.ChoiceField(label=_("Group by"), required=False)
    sort = forms.ChoiceField(
        label=_("Sort by"),
        required=False,
        choices=[
            ("", _("Name")),
            ("problems", _("Problems, the worst first")),
            ("grade", _("Grade")),
            ("hours", _("Hours over those due")),
            ("wishes", _("Wishes met, the fewest first")),
        ],
    )
    dense = forms.BooleanField(label=_("Dense"), required=False)
    before = forms.BooleanField(label=_("The week before"), required=False)
    tiring = forms.BooleanField(label=_("Mark tiring stretches"), required=False)
    lines = forms.BooleanField(label=_("Every line of cover"), required=False)

    def __init__(self, *args: Any, labels: dict[str, dict[str, str]], **kwargs: Any) -> None:
        """`labels` has the teams, grades and skills that the roster's nurses have, by token."""
        super().__init__(*args, **kwargs)
        ways = {"team": _("Team"), "grade": _("Grade"), "skill": _("Skill")}
        ways = {way: title for way, title in ways.items() if labels[way]}
        only: list[Any] = [("", _("Everyone")), ("problems", _("Those with a problem"))]
        only += ((title, list(labels[way].items())) for way, title in ways.items())
        self.fields["only"] = forms.ChoiceField(label=_("Show"), choices=only, required=False)
        groups = [("", "–"), *ways.items(), ("problems", _("Problem"))]
        self.fields["group"] = forms.ChoiceField(
            label=_("Group by"), choices=groups, required=False
        )

    def chosen(self) -> dict[str, Any]:
        """What is not understood is left at its default."""
        self.is_valid()
        self.errors.clear()
        return dict.fromkeys(self.fields, "") | self.cleaned_data
