from functools import cache
from zoneinfo import available_timezones

from django import forms
from django.utils.dates import WEEKDAYS
from django.utils.functional import keep_lazy
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from scheduling import limits
from scheduling.forms.base import ChangeForm, DateField, Form, SinceField, TimeField, WeekdaysField
from scheduling.models import ShiftType, Ward
from scheduling.services.wards.ward_templates import TEMPLATES


@keep_lazy(SafeString)
def explained(title: object, hint: object) -> SafeString:
    return format_html("{}<small>{}</small>", title, hint)


@cache
def _time_zones() -> list[tuple[str, str]]:
    named = (zone for zone in available_timezones() if "/" in zone and not zone.startswith("Etc"))
    return [(zone, zone.replace("_", " ")) for zone in ["UTC", *sorted(named)]]


class TemplateForm(Form):
    template = forms.ChoiceField(
        label=_("Start from"),
        choices=[(key, explained(t.title, t.about)) for key, t in TEMPLATES.items()],
        initial=next(iter(TEMPLATES)),
        widget=forms.RadioSelect,
    )
    time_zone = forms.ChoiceField(
        label=_("Time zone"),
        choices=_time_zones,
        help_text=_("Rest and paid hours follow this zone’s clock changes."),
        widget=forms.Select({"data-guess-zone": ""}),
    )


class SettingsForm(ChangeForm):
    name = forms.CharField(label=_("Name"), **limits.WARD_NAME)
    time_zone = forms.ChoiceField(label=_("Time zone"), choices=_time_zones)
    first_weekday = forms.TypedChoiceField(
        label=_("The week starts on"), choices=list(WEEKDAYS.items()), coerce=int
    )
    weekend_days = WeekdaysField(label=_("Weekend days"))
    since = SinceField(label=_("A new zone, week or weekend holds from"))
    most_on_leave = forms.IntegerField(
        label=_("Most nurses on planned leave at once"),
        required=False,
        help_text=_("Nurses see which weeks are full. You can still approve more."),
        **limits.HEADCOUNT,
    )
    needs_approval = forms.BooleanField(
        label=_("A second head nurse must approve each roster before it is published"),
        required=False,
    )
    approves_legal_swaps = forms.BooleanField(
        label=_("Approve swaps and open shifts automatically"),
        help_text=_(
            "Each is published once the nurses agree, if it breaks no must-rule and leaves no gap."
        ),
        required=False,
    )

    def clean_weekend_days(self) -> list[int]:
        days = sorted(set(self.cleaned_data["weekend_days"]))
        if len(days) > limits.WEEKEND_DAYS["max_length"] and "weekend_days" in self.changed_data:
            raise forms.ValidationError(_("Tick at most three weekend days."))
        return days


_POLICY_HINTS = {
    Ward.WishPolicy.HISTORY: _("Recommended. It evens out over the months whose wishes are met."),
    Ward.WishPolicy.RECENT: _("A fixed formula with a short memory. It evens things out less."),
    Ward.WishPolicy.EQUAL: _("Past rosters play no part."),
    Ward.WishPolicy.PRIORITY: _("You set the order, or take it from seniority."),
}


class WishPolicyForm(ChangeForm):
    wish_policy = forms.ChoiceField(
        label=_("When wishes compete"),
        choices=[(p.value, explained(p.label, hint)) for p, hint in _POLICY_HINTS.items()],
        widget=forms.RadioSelect,
    )


class ShiftTypeForm(ChangeForm):
    name = forms.CharField(label=_("Name"), **limits.SHIFT_NAME)
    code = forms.CharField(
        label=_("Code"), help_text=_("Up to three letters, shown in the roster."), **limits.CODE
    )
    starts = TimeField(label=_("Starts"))
    ends = TimeField(
        label=_("Ends"), help_text=_("A time at or before the start means the next day.")
    )
    break_minutes = forms.IntegerField(label=_("Unpaid break, in minutes"), **limits.BREAK_MINUTES)
    break_starts = TimeField(
        label=_("Break starts"),
        required=False,
        help_text=_("Leave empty for the middle of the shift."),
    )
    since = SinceField(label=_("New times hold from"))
    colour = forms.ChoiceField(label=_("Colour"), choices=ShiftType.Colour.choices)
    is_night = forms.BooleanField(label=_("This is a night shift"), required=False)
    gives_cover = forms.BooleanField(
        label=_("Counts as cover"),
        required=False,
        help_text=_(
            "Untick for office and study days. They count as hours. You place them by hand, "
            "or a rule or a wish calls for them."
        ),
    )
    on_call_share = forms.IntegerField(
        label=_("If it is on-call: the percentage that counts as work"),
        required=False,
        help_text=_(
            "100 is on the premises. Anything less is at home, and does not end her rest. "
            "It takes the place of the break."
        ),
        **limits.PERCENT,
    )
    can_be_wished = forms.BooleanField(
        label=_("Nurses can wish for it, though it is not cover"), required=False
    )
    FOLDED = "on_call_share", "can_be_wished"


class PeriodForm(ChangeForm):
    first_day = DateField(label=_("First day"))
    last_day = DateField(label=_("Last day"), help_text=_("Any length up to 26 weeks."))
    wishes_open = DateField(
        label=_("Open wishes on"),
        required=False,
        help_text=_("Leave empty to open them now. Nurses are told when they open."),
    )
    wishes_due = DateField(
        label=_("Ask for wishes by"),
        required=False,
        help_text=_(
            "Wishes then close by themselves, after two reminders to those who have not answered. "
            "Leave empty to close them yourself."
        ),
    )
    wishes_due_time = TimeField(
        label=_("Close at"), required=False, help_text=_("Leave empty for the end of that day.")
    )
