"""What a reading has to say beside its lines."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.text import Truncator, capfirst

from scheduling.files.reading.sheets import Place
from scheduling.files.reading.spelling import fold

SKIP = "skip"
WHOLE_FILE = Place()


class Note(NamedTuple):
    place: Place
    text: str

    def __str__(self) -> str:
        where = capfirst(str(self.place))
        return f"{where}: {self.text}" if where else self.text


@dataclass
class Question:
    """With a `subject`, the ward remembers the answer. With a `default`, it need not be answered,
    but the preview says what was taken."""

    key: str
    text: str
    choices: Mapping[str, str]  # value -> label
    place: Place = WHOLE_FILE
    subject: str = ""
    default: str | None = None
    answer: str | None = None

    def __str__(self) -> str:
        return str(Note(self.place, self.text))

    @property
    def meaning(self) -> str:
        return self.choices.get(self.answer or "", "")


@dataclass
class Report:
    answers: Mapping[str, str] = field(default_factory=dict)
    questions: dict[str, Question] = field(default_factory=dict)
    problems: list[Note] = field(default_factory=list)
    warnings: list[Note] = field(default_factory=list)
    skipped: list[Note] = field(default_factory=list)

    def ask(self, question: Question) -> str | None:
        """The answer, if there is one yet."""
        question.key = key_of(question.key)
        if question.key not in self.questions:
            given = self.answers.get(question.key, "")
            alike = (value for value in question.choices if fold(value) == fold(given))
            question.answer = given if given in question.choices else next(alike, question.default)
            self.questions[question.key] = question
        return self.questions[question.key].answer

    def problem(self, place: Place, message: str, /, **blanks: object) -> None:
        self.problems.append(_note(place, message, blanks))

    def warn(self, place: Place, message: str, /, **blanks: object) -> None:
        self.warnings.append(_note(place, message, blanks))

    def skip(self, place: Place, message: str, /, **blanks: object) -> None:
        self.skipped.append(_note(place, message, blanks))

    @property
    def unanswered(self) -> list[Question]:
        return [question for question in self.questions.values() if question.answer is None]

    @property
    def is_clear(self) -> bool:
        return not (self.problems or self.unanswered)


def key_of(typed: str) -> str:
    """`=` parts a key from its answer on the command line."""
    return fold(typed).replace("=", "~").strip()[:200]


def brief(text: object) -> str:
    text = str(text)
    return text if len(text) <= 120 else Truncator(text).chars(120)


def _note(place: Place, text: str, blanks: Mapping[str, object]) -> Note:
    return Note(place, text.format_map({name: brief(value) for name, value in blanks.items()}))
