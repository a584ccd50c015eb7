"""One plain form for each thing that changes in a nurse's working life."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduling import limits
from scheduling.forms.base import DateField, Form, SinceField, Suggesting, WeekdaysField
from scheduling.forms.staff import groups_of
from scheduling.models import Grade, Skill, Ward


def _hours() -> forms.DecimalField:
    return forms.DecimalField(label=_("Contract hours a week"), **limits.WEEKLY_HOURS)


class HoursForm(Form):
    weekly_hours = _hours()
    working_days = WeekdaysField(
        label=_("Working days"),
        required=False,
        help_text=_(
            "Tick none if she can work any day. Her hours are due on the days that she can."
        ),
    )
    group = forms.CharField(label=_("Contract group"), required=False, **limits.LABEL)
    gives_cover = forms.BooleanField(label=_("Counts towards cover"), required=False)
    since = SinceField()

    def __init__(self, *args: Any, ward: Ward, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["group"].widget = Suggesting(groups_of(ward))

    def clean_working_days(self) -> list[int]:
        days = sorted(set(self.cleaned_data["working_days"]))
        return days if len(days) < 7 else []


class GradeForm(Form):
    grade = forms.CharField(label=_("New grade"), **limits.LABEL)
    since = SinceField()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["grade"].widget = Suggesting([grade.name for grade in Grade.objects.all()])


class SkillForm(Form):
    skill = forms.CharField(label=_("Skill"), **limits.LABEL)
    until = DateField(
        label=_("Last day on which it counts"),
        required=False,
        help_text=_("Leave it empty if it does not expire. You are both warned 60 days ahead."),
    )
    since = SinceField()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["skill"].widget = Suggesting([skill.name for skill in Skill.objects.all()])


class EndForm(Form):
    last_day = DateField(
        label=_("Last day on the ward"),
        required=False,
        help_text=_("Leave it empty if she is staying after all."),
    )


class ReturnForm(Form):
    first_day = DateField(label=_("First day back"))
    weekly_hours = _hours()


class MoveForm(Form):
    to = forms.ModelChoiceField(Ward.objects.none())
    first_day = DateField(label=_("First day there"))
    weekly_hours = _hours()

    def __init__(self, *args: Any, ward: Ward, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        others = Ward.objects.exclude(pk=ward.pk)
        self.fields["to"] = forms.ModelChoiceField(others, label=_("To"), empty_label="")


class BalanceForm(Form):
    is_opening = forms.TypedChoiceField(
        label=_("This is"),
        choices=[
            ("no", _("An adjustment, added to her balance")),
            ("yes", _("Her opening balance, in place of all before it")),
        ],
        coerce="yes".__eq__,
        initial="no",
        widget=forms.RadioSelect,
    )
    hours = forms.DecimalField(
        label=_("Hours"),
        help_text=_("Above zero if she has worked more than her contract, and below if less."),
        **limits.BALANCE_HOURS,
    )
    day = DateField(
        label=_("Date"), help_text=_("For an opening balance, the first day of a period.")
    )
    reason = forms.CharField(
        label=_("Reason"),
        required=False,
        help_text=_("An adjustment needs one. She can read it."),
        **limits.REASON,
    )
