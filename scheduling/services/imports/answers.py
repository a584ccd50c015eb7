"""The answers that a ward has given about its files."""

from collections.abc import Iterable

from scheduling.files.reading.people import PERSON_KEY
from scheduling.files.reading.report import Question
from scheduling.models import Nurse, Ward
from scheduling.models.imports import Answer


def remembered(ward: Ward) -> dict[str, str]:
    rows = ward.import_answers.values_list("key", "value", "nurse__staff_number")
    return {key: value or staff_number or "" for key, value, staff_number in rows}


def remember(ward: Ward, questions: Iterable[Question]) -> None:
    for question in questions:
        if not (question.subject and question.answer):
            continue
        if question.answer == question.default:
            ward.import_answers.filter(key=question.key).delete()
            continue
        nurse = None
        if question.key.startswith(PERSON_KEY):
            nurse = Nurse.objects.filter(contracts__ward=ward, staff_number=question.answer).first()
        answer = {
            "subject": question.subject[:200],
            "nurse": nurse,
            "value": "" if nurse else question.answer,
            "meaning": "" if nurse else question.meaning[:200],
        }
        Answer.objects.update_or_create(ward=ward, key=question.key, defaults=answer)


def forget(*, ward: Ward, answer_id: int) -> None:
    ward.import_answers.filter(pk=answer_id).delete()
