"""What every form shares: errors that say what to do, native pickers, and stale-page checks."""

import json
from collections.abc import Callable, Iterable
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils.choices import flatten_choices
from django.utils.dates import WEEKDAYS
from django.utils.text import format_lazy
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from scheduling import limits


class Form(forms.Form):
    use_required_attribute = False
    marks_optional = True  # not in a search, or where any one field will do
    FOLDED: tuple[str, ...] = ()  # fields that few wards use, which stay out of the way

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""

    def plain_fields(self) -> list[forms.BoundField]:
        return [field for field in self.visible_fields() if field.name not in self.FOLDED]

    def folded_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.FOLDED if name in self.fields]

    def is_unfolded(self) -> bool:
        """While any of them is used, or at fault."""
        values = ((field.errors, field.value()) for field in self.folded_fields())
        return any(errors or value or type(value) is int for errors, value in values)

    def full_clean(self) -> None:
        for field in self.fields.values():
            is_choice = isinstance(field, forms.ChoiceField)
            text = _("Make a choice for “{label}”.") if is_choice else _("Fill in “{label}”.")
            field.error_messages["required"] = text.format(label=field.label)
        super().full_clean()


class _Always(forms.HiddenInput):
    """Shows a value of its own, whatever was posted."""

    def __init__(self, value: Callable[[], str]) -> None:
        super().__init__()
        self.value = value

    def format_value(self, value: Any) -> str:
        return self.value()


class ChangeForm(Form):
    """Refuses a write from a stale page, once, saying what has changed.

    The page carries the stored values that it was loaded with. The view passes today's as
    `initial`, so any difference between the two is somebody else's change.

    A stored value that is beyond a limit can be left as it is, so it blocks no other change.
    """

    seen = forms.Field(required=False)  # never at fault, since she could not mend it

    def __init__(self, *args: Any, is_new: bool = False, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.is_new = is_new
        self.fields["seen"].widget = _Always(lambda: json.dumps(self._stored()))

    def _stored(self) -> dict[str, str]:
        names = (name for name in self.fields if name != "seen" and not self.is_new)
        return {name: _shown(self.fields[name], self.initial.get(name)) for name in names}

    def _is_left_as_stored(self, name: str) -> bool:
        if self.is_new or not self.is_bound or name not in self.initial:
            return False
        field = self.fields[name]
        try:
            return bool(field.to_python(self[name].data) == field.to_python(self.initial[name]))
        except forms.ValidationError:
            return False

    def full_clean(self) -> None:
        try:
            seen = dict(json.loads(self.data.get("seen") or "{}"))
        except (ValueError, TypeError, RecursionError):
            seen = {}
        for name, field in self.fields.items():
            if field.validators and self._is_left_as_stored(name):
                field.validators = []
        super().full_clean()
        changes = [
            f"{self.fields[name].label}: {now or _('empty')}"
            for name, now in self._stored().items()
            # A change to what she typed anyway, as when Save is pressed twice, loses nothing.
            if seen.get(name, now) != now and name in self.changed_data
        ]
        if changes:
            text = _(
                "Someone changed this after you opened the page. It now has {changes}. "
                "Check what you typed, and save again to replace that."
            )
            self.add_error(None, text.format(changes="; ".join(changes)))
        if self.is_bound:
            self.cleaned_data.pop("seen", None)


def _shown(field: forms.Field, value: Any) -> str:
    if isinstance(field, forms.BooleanField):
        return _("yes") if value else _("no")
    if isinstance(value, list):
        return ", ".join(_shown(field, item) for item in value)
    if isinstance(field, forms.ChoiceField) and not isinstance(field, forms.ModelChoiceField):
        choices: Iterable[tuple[object, object]] = flatten_choices(field.widget.choices)
        labels = {str(key): label for key, label in choices}
        value = str(labels.get(str(value), value or "")).partition("<small>")[0]
    return "" if value is None else str(value)


class DateField(forms.DateField):
    def __init__(self, **options: Any) -> None:
        super().__init__(widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"), **options)
        wrong_year = format_lazy(
            gettext_lazy("Check the year: it must be from {first} to {last}."),
            first=limits.FIRST_DATE.year,
            last=limits.LAST_DATE.year,
        )
        self.validators += [
            MinValueValidator(limits.FIRST_DATE, wrong_year),
            MaxValueValidator(limits.LAST_DATE, wrong_year),
        ]


class SinceField(DateField):
    """The date from which a change holds."""

    def __init__(self, **options: Any) -> None:
        hint = gettext_lazy(
            "Leave it empty for the next shift. A date in the past is a correction, "
            "and you first see what it would alter."
        )
        super().__init__(
            **{"label": gettext_lazy("From"), "help_text": hint, "required": False} | options
        )


class EmailField(forms.EmailField):
    def __init__(self, **options: Any) -> None:
        super().__init__(**limits.EMAIL, **options)  # the columns are shorter than Django's form


class TimeField(forms.TimeField):
    def __init__(self, **options: Any) -> None:
        widget = forms.TimeInput({"type": "time"}, "%H:%M")
        super().__init__(widget=widget, input_formats=["%H:%M", "%H.%M", "%H:%M:00"], **options)


class WeekdaysField(forms.TypedMultipleChoiceField):
    def __init__(self, **options: Any) -> None:
        widget = forms.CheckboxSelectMultiple({"class": "inline"})
        super().__init__(choices=list(WEEKDAYS.items()), coerce=int, widget=widget, **options)


class RowsField(forms.ModelMultipleChoiceField):  # type: ignore[type-arg]
    def clean(self, value: Any) -> Any:
        try:
            return super().clean(value)
        except OverflowError:  # SQLite's answer to an id of more than 64 bits
            text = self.error_messages["invalid_choice"]
            raise forms.ValidationError(text, params={"value": ", ".join(value)}) from None


class Suggesting(forms.TextInput):
    """Free text, with what the hospital already uses offered as she types."""

    template_name = "partials/suggesting.html"

    def __init__(self, suggestions: list[str]) -> None:
        super().__init__()
        self.suggestions = suggestions

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        attrs = {**(attrs or {}), "list": f"{name}-suggestions", "autocomplete": "off"}
        return super().get_context(name, value, attrs) | {"suggestions": self.suggestions}


def values_of(instance: object, form: type[forms.Form]) -> dict[str, Any]:
    """A form's initial values, from the attributes of the same names."""
    return {name: getattr(instance, name) for name in form.base_fields if hasattr(instance, name)}
