"""Importing a file: `preview` says what it would do, and `apply` does all of that or nothing."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256

from django.utils.translation import gettext as _

from scheduling.files.reading.report import WHOLE_FILE, Report
from scheduling.files.reading.sheets import Sheet
from scheduling.files.reading.source import Source, open_for
from scheduling.models import User, Ward
from scheduling.models.audit import Area
from scheduling.models.imports import Kind
from scheduling.refusals import Refused, Stale
from scheduling.services import audit
from scheduling.services.imports import answers as remembering
from scheduling.services.imports import leave, rosters, staff, wishes
from scheduling.services.imports.plans import ImportPlan
from scheduling.services.rosters import publishing

_PLANNERS: dict[str, tuple[Callable[[Source, User | None], ImportPlan], Area]] = {
    Kind.STAFF: (staff.plan, Area.STAFF),
    Kind.ROSTER: (rosters.plan, Area.ROSTERS),
    Kind.WISHES: (wishes.plan, Area.ROSTERS),
    Kind.LEAVE: (leave.plan, Area.LEAVE),
}


@dataclass
class Preview:
    report: Report
    plan: ImportPlan | None  # None while the file's encoding is in doubt

    @cached_property
    def digest(self) -> str:
        """Differs if the import would now do anything else."""
        return sha256(repr(self.plan and self.plan.changes).encode()).hexdigest()


def preview(
    *, ward: Ward, kind: str, content: bytes, by: User | None, answers: Mapping[str, str]
) -> Preview:
    """`by` is None on the command line. `answers` go before those that the ward remembers."""
    report = Report(remembering.remembered(ward) | dict(answers))
    return _preview(ward, kind, open_for(ward, content, report), by, report)


def apply(
    *,
    ward: Ward,
    kind: str,
    content: bytes,
    by: User | None,
    answers: Mapping[str, str],
    digest: str | None = None,
) -> Preview:
    """Saves only if the report is clear. `digest` is that of the preview she saw."""
    report = Report(remembering.remembered(ward) | dict(answers))
    sheets = open_for(ward, content, report)  # the slow part, before anything is locked
    with publishing.changing_with_staff(ward):
        found = _preview(ward, kind, sheets, by, report)
        if not (report.is_clear and found.plan):
            return found
        if found.plan.changes and digest not in (None, found.digest):
            raise Stale(
                _("Nothing was imported, because the ward changed meanwhile. Check this again.")
            )
        if found.plan.changes:
            found.plan.save()
            what = _("Imported a file ({kind}): {summary}")
            what = what.format(kind=Kind(kind).label, summary=found.plan.summary)
            audit.record(_PLANNERS[kind][1], what, ward=ward, by=by)
        remembering.remember(ward, [q for q in report.questions.values() if q.key in answers])
    return found


def _preview(
    ward: Ward, kind: str, sheets: list[Sheet], by: User | None, report: Report
) -> Preview:
    if not sheets:
        return Preview(report, None)
    if kind != Kind.STAFF and not ward.contracts.exists():
        raise Refused(_("This ward has no staff yet. Import the staff list first."))
    plan = _PLANNERS[kind][0](Source(ward, sheets, report), by)
    if report.is_clear and not any(plan.table.rows):
        text = _("Nothing to import was found. Fill in the table, or start from the template.")
        report.problem(WHOLE_FILE, text)
    for notes in (report.problems, report.warnings, report.skipped):
        notes.sort(key=lambda n: (n.place.sheet, n.place.row is None, n.place.row or 0))
    return Preview(report, plan)
