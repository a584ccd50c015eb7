from collections.abc import Sequence
from typing import Any

from django import forms
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from scheduling.forms.base import DateField, Form
from scheduling.models import Ward
from scheduling.models.audit import Area, AuditEntry


class AuditFilter(Form):
    marks_optional = False

    words = forms.CharField(label=_("Name or words"), required=False, max_length=120)
    area = forms.ChoiceField(label=_("About"), required=False)
    ward = forms.ModelChoiceField(
        Ward.objects.all(),
        label=_("Ward"),
        required=False,
        empty_label=_("All wards"),
        to_field_name="slug",
    )
    first = DateField(label=_("From"), required=False)
    last = DateField(label=_("To"), required=False)

    def __init__(self, *args: Any, in_one_ward: Sequence[Area] | None = None) -> None:
        """`in_one_ward` lists the areas that its head nurse may read."""
        super().__init__(*args)
        areas = [(area.value, area.label) for area in in_one_ward or Area]
        self.fields["area"].choices = [("", _("Everything")), *areas]  # type: ignore[attr-defined]
        if in_one_ward:
            del self.fields["ward"]

    def narrow(self, entries: QuerySet[AuditEntry]) -> QuerySet[AuditEntry]:
        if not self.is_valid():
            return entries.none()
        typed = self.cleaned_data
        lookups = {
            "area": "area",
            "ward": "ward",
            "first": "at__date__gte",
            "last": "at__date__lte",
        }
        entries = entries.filter(
            **{to: typed[name] for name, to in lookups.items() if typed.get(name)}
        )
        if words := typed["words"]:
            entries = entries.filter(
                Q(what__icontains=words)
                | Q(by__name__icontains=words)
                | Q(nurse__name__icontains=words)
            )
        return entries
