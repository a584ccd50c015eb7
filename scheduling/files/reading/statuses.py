"""A list from another system may hold rows that were cancelled, or are not yet agreed."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from scheduling.files.reading.columns import Field
from scheduling.files.reading.lists import Row
from scheduling.files.reading.report import SKIP, Question, Report
from scheduling.files.reading.spelling import phrases, words

STATUS = Field(
    "status",
    gettext_lazy("Status"),
    phrases("state, approval, approved, decision"),
    stems=phrases("status"),
    padding=phrases("approval, leave, request, shift, duty, booking"),
)
_HOLDS = phrases(
    """approved, granted, authorised, authorized, confirmed, taken, yes, genehmigt, worked,
    published, scheduled, planned, assigned, completed, active, ok"""
)
_VOID = phrases(
    "declined, rejected, refused, cancelled, canceled, withdrawn, deleted, no, abgelehnt"
)
_IMPORT = "import"


def holds(row: Row, report: Report) -> bool:
    status, answer = words(row[STATUS]), None
    if not status or status in _HOLDS:
        return True
    if status not in _VOID:
        typed = f"“{row[STATUS][:60]}”"
        text = _("Does a row that is {status} hold?").format(status=typed)
        choices = {_IMPORT: _("Yes: import it"), SKIP: _("No: skip it")}
        question = Question(f"status:{status}", text, choices, row.at(STATUS), typed)
        if (answer := report.ask(question)) is None:
            return False
    if answer != _IMPORT:
        report.skip(row.at(), _("Its status is “{text}”."), text=row[STATUS])
    return answer == _IMPORT
