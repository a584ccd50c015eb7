from collections.abc import Iterable
from hashlib import sha256
from typing import Any

from django import forms
from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from scheduling.files.reading import limits
from scheduling.files.reading.report import Question
from scheduling.forms.base import Form
from scheduling.models.imports import Kind

_MOST_RADIOS = 8


class UploadForm(Form):
    marks_optional = False

    kind = forms.ChoiceField(
        label=_("What is in it?"),
        choices=Kind.choices,
        widget=forms.RadioSelect({"class": "inline"}),
    )
    file = forms.FileField(label=_("File"), required=False, allow_empty_file=True)
    pasted = forms.CharField(
        label=_("Or paste the cells"),
        help_text=_("Select the table in your spreadsheet, with its headings, and copy it."),
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 5, "wrap": "off", "spellcheck": "false"}),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        size = limits.MOST_BYTES // limits.MEGABYTE
        self.fields["file"].help_text = gettext(
            "Excel, OpenDocument, CSV or text, up to {size} MB."
        ).format(size=size)

    def clean(self) -> None:
        file, pasted = self.cleaned_data.get("file"), self.cleaned_data.get("pasted", "")
        if self.errors:
            return
        if file is not None and pasted.strip():
            self.add_error("pasted", _("Choose a file or paste, not both. Clear one of them."))
        elif file is not None:
            # One byte more than is allowed is enough to be refused.
            self.cleaned_data |= {"name": file.name, "content": file.read(limits.MOST_BYTES + 1)}
        elif not pasted.strip():
            self.add_error("file", _("Choose a file, or paste the cells below."))
        elif len(content := pasted.encode()) > limits.MOST_PASTED_BYTES:
            self.add_error("pasted", _("That is too much to paste. Save it, and choose the file."))
        else:
            self.cleaned_data |= {"name": gettext("Pasted cells"), "content": content}


class QuestionsForm(Form):
    """A question that is left open is simply asked again."""

    def __init__(self, *args: Any, questions: Iterable[Question]) -> None:
        super().__init__(*args)
        self._questions = {field_name(question.key): question for question in questions}
        for name, question in self._questions.items():
            choices = list(question.choices.items())
            is_short = len(choices) <= _MOST_RADIOS
            self.fields[name] = forms.ChoiceField(
                label=question.text,
                help_text=format_html("{}", capfirst(str(question.place))),
                choices=choices if is_short else [("", ""), *choices],
                widget=forms.RadioSelect if is_short else forms.Select,
                initial=question.answer,
                required=False,
            )

    def answers(self) -> dict[str, str]:
        """Those that are new, and still among the choices."""
        self.is_valid()
        given = ((q, self.cleaned_data.get(name)) for name, q in self._questions.items())
        return {q.key: value for q, value in given if value and value != q.answer}


def field_name(key: str) -> str:
    """A key may hold any text from the file."""
    return "q" + sha256(key.encode()).hexdigest()[:12]
