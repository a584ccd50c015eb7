from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from scheduling.forms.audit import AuditFilter
from scheduling.models.audit import AuditEntry


class SignInFilter(AuditFilter):
    field_order = ["words", "outcome"]

    outcome = forms.ChoiceField(
        label=_("Outcome"),
        required=False,
        choices=[("", _("Any")), ("worked", _("Worked")), ("failed", _("Failed"))],
    )

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        del self.fields["area"], self.fields["ward"]

    def narrow(self, entries: QuerySet[AuditEntry]) -> QuerySet[AuditEntry]:
        entries = super().narrow(entries)
        match self.is_valid() and self.cleaned_data["outcome"]:
            case "worked":
                return entries.filter(failures=0)
            case "failed":
                return entries.exclude(failures=0)
        return entries
