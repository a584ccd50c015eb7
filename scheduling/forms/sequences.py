"""A sequence of days, picked one by one."""

import re
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from scheduling.planning.problem.day_plans import DayPlans, Token
from scheduling.planning.rules.kind import ANY_SHIFT, ANYTHING, OFF_DAY, Parameter

_WEEK = 7


def named_shifts(plans: DayPlans) -> list[tuple[Token, str]]:
    """All that a rule can name where it asks for a shift."""
    return [
        *((pk, shift.name) for pk, shift in plans.types.items() if not shift.retired),
        *((f"set:{pk}", name) for pk, name in plans.set_names.items()),
        *((role.token, role.name) for role in plans.roles.values()),
    ]


class _Picks(forms.Widget):
    template_name = "partials/picks.html"
    use_fieldset = True

    def __init__(self, options: dict[str, str], most: int) -> None:
        super().__init__()
        self.options, self.most = options, most

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[str]:
        value = data.getlist(name) if hasattr(data, "getlist") else data.get(name, [])
        return [value] if isinstance(value, str) else list(value)

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        picks = [*(value or []), *[""] * self.most][: self.most]
        used = max((day for day, pick in enumerate(picks) if pick), default=0)
        days = list(enumerate(picks, 1))
        weeks = [days[first : first + _WEEK] for first in range(0, self.most, _WEEK)]
        shown = max(used // _WEEK + 1, 2)
        context = {"options": self.options.items(), "weeks": weeks[:shown], "more": weeks[shown:]}
        return super().get_context(name, value, attrs) | context


class SequenceField(forms.Field):
    """It also takes one text of codes, with spaces or else commas between them."""

    def __init__(self, parameter: Parameter, plans: DayPlans) -> None:
        named = named_shifts(plans)
        signs = {OFF_DAY: _("Off"), ANY_SHIFT: _("Any shift"), ANYTHING: _("Anything")}
        self.picks: dict[Token, str] = {
            token: plans.types[token].code if isinstance(token, int) else token
            for token, _name in named
        } | {sign: sign for sign in signs}
        self.steps = {pick: token for token, pick in self.picks.items()}
        options = {self.picks[token]: name for token, name in named} | signs
        hint = _("Pick each day in turn, and leave the rest empty.")
        super().__init__(
            label=parameter.label, help_text=hint, widget=_Picks(options, parameter.most)
        )
        self.parameter = parameter

    def has_changed(self, initial: Any, data: Any) -> bool:
        return list(filter(None, data or [])) != list(initial or [])

    def clean(self, value: Any) -> list[Token]:
        entries = list(value)
        while entries and not entries[-1]:
            entries.pop()
        self.validate(entries)
        if len(entries) == 1 and entries[0] not in self.steps:
            entries = _typed(entries[0])
        if "" in entries:
            text = _("Day {number} is empty. Pick something for it, or empty the days after it.")
            raise forms.ValidationError(text.format(number=entries.index("") + 1))
        for entry in entries:
            if entry not in self.steps:
                text = _("“{entry}” is not a shift’s code. Use {known}, with spaces between.")
                raise forms.ValidationError(
                    text.format(entry=entry[:20], known=" ".join(self.steps))
                )
        if not self.parameter.least <= len(entries) <= self.parameter.most:
            text = _("Give {least} to {most} days.")
            raise forms.ValidationError(
                text.format(least=self.parameter.least, most=self.parameter.most)
            )
        return [self.steps[entry] for entry in entries]


def _typed(text: str) -> list[str]:
    if re.search(r"[^\s,;][,;]\S", text) and re.search(r"[^\s,;]\s+[^\s,;]", text):
        raise forms.ValidationError(
            _("Each day takes one entry. For either of two shifts, make a set under Shifts.")
        )
    entries = re.findall(r"(?:set|role):\d+|[^\W_]+|[^\s,;]", text.replace("–", "-"))
    return [entry if ":" in entry else entry.upper() for entry in entries]
