import re
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from scheduling import limits
from scheduling.forms.base import ChangeForm, DateField, EmailField, Suggesting
from scheduling.models import Contract, Grade, Skill, Ward


def groups_of(ward: Ward) -> list[str]:
    ever = (
        group
        for c in ward.contracts.only("ward", "group", "former")
        for group in c.dated("group").values
    )
    return sorted(set(ever) - {""})


class NurseForm(ChangeForm):
    name = forms.CharField(label=_("Name"), **limits.PERSON_NAME)
    staff_number = forms.CharField(label=_("Staff number"), **limits.STAFF_NUMBER)
    email = EmailField(label=_("Email"), required=False)
    grade = forms.CharField(label=_("Grade"), required=False, **limits.LABEL)
    grade_from = DateField(
        label=_("The grade holds from"),
        required=False,
        help_text=_("The next shift, if left empty. A date replaces any later change of grade."),
    )
    skills = forms.CharField(label=_("Skills"), required=False)
    weekly_hours = forms.DecimalField(label=_("Contract hours a week"), **limits.WEEKLY_HOURS)
    hours_from = DateField(
        label=_("The hours hold from"),
        required=False,
        help_text=_("The next shift, if left empty. A date replaces any later change of hours."),
    )
    group = forms.CharField(
        label=_("Contract group"),
        required=False,
        help_text=_("Such as Part-time. A rule can apply to one group."),
        **limits.LABEL,
    )
    first_day = DateField(label=_("Start date"))
    last_day = DateField(
        label=_("End date"),
        required=False,
        help_text=_("The last day, for someone who is leaving."),
    )
    gives_cover = forms.BooleanField(
        label=_("Counts towards cover"), required=False, help_text=_("Untick for a student.")
    )

    def __init__(self, *args: Any, ward: Ward, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.is_new:
            del self.fields["grade_from"], self.fields["hours_from"]
        self.fields["grade"].widget = Suggesting([grade.name for grade in Grade.objects.all()])
        self.fields["group"].widget = Suggesting(groups_of(ward))
        known = ", ".join(skill.name for skill in Skill.objects.all())
        hint = (
            _("Separate them with commas. In use: {skills}.") if known else _("Such as: Senior, IV")
        )
        self.fields["skills"].help_text = hint.format(skills=known)

    def own_details(self) -> list[forms.BoundField]:
        return [self[name] for name in ("name", "staff_number", "email")]

    def clean_skills(self) -> list[str]:
        names = _skills_in(self.cleaned_data["skills"])
        longest, most = limits.LABEL["max_length"], limits.LABELS["max_length"]
        if not self.is_new and "skills" not in self.changed_data:
            return names
        if any(len(name) > longest for name in names):
            text = _("Keep each skill to {longest} letters, with commas between them.")
            raise forms.ValidationError(text.format(longest=longest))
        if len(names) > most:
            raise forms.ValidationError(_("Give up to {most} skills.").format(most=most))
        return names


def _skills_in(text: str) -> list[str]:
    """The API can name a skill with a comma in it, and saving the page must not cut that in two."""
    known = sorted(Skill.objects.values_list("name", flat=True), key=len, reverse=True)
    whole = [rf"\s*{re.escape(name)}\s*(?=[,;]|$)" for name in known if re.search("[,;]", name)]
    found = re.findall("|".join([*whole, "[^,;]+"]), text)
    return [name.strip() for name in found if name.strip()]


class PriorityForm(ChangeForm):
    def __init__(self, *args: Any, contracts: list[Contract], by_seniority: bool) -> None:
        super().__init__(*args)
        starts = sorted({contract.first_day for contract in contracts})
        for contract in contracts:
            name = str(contract.pk)
            self.fields[name] = forms.IntegerField(
                label=str(contract), min_value=1, max_value=9999, required=False
            )
            self.initial[name] = contract.priority
            if by_seniority and not self.is_bound:
                # Shown for her to check and save; `initial` stays what is stored.
                vars(self[name])["initial"] = starts.index(contract.first_day) + 1
