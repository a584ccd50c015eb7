"""A nurse's home: her published shifts on every ward she works on, and what she has to do next."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import UTC, date, datetime

from django.db.models import Exists, OuterRef
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.access import Request, contracts_of, nurse_required
from scheduling.models import Assignment, Contract, Period, Record, Reply, Ward
from scheduling.planning.chart import ShownShift
from scheduling.planning.rankings import Outcome, choice_names, describe, outcomes
from scheduling.services import announcing
from scheduling.words import all_of, short_day

_NEVER = datetime.max.replace(tzinfo=UTC)


@dataclass(frozen=True)
class MyShift:
    assignment: Assignment
    shown: ShownShift
    period: Period
    colleagues: str
    asked_instead: str

    @property
    def ward(self) -> Ward:
        return self.period.ward

    @property
    def times(self) -> str:
        instants = self.assignment.starts_at, self.assignment.ends_at
        return "–".join(f"{timezone.localtime(at, self.ward.zone):%H:%M}" for at in instants)

    @property
    def has_begun(self) -> bool:
        return (self.assignment.starts_at or _NEVER) <= timezone.now()

    @property
    def when(self) -> str:
        day = self.assignment.day
        near = {0: _("Today"), 1: _("Tomorrow")}
        return near.get((day - self.ward.today()).days) or short_day(day)


@nurse_required
def my_shifts(request: Request, ward: Ward) -> HttpResponse:
    contracts = list(contracts_of(request.user))
    nurse, today = contracts[0].nurse, ward.today()
    announcing.note_visit(nurse=nurse)
    records = Record.objects.filter(
        nurse=nurse, roster__is_current=True, roster__period__ward=ward
    ).select_related("roster__period")
    context = {
        "shifts": _coming(contracts),
        "deadlines": _deadlines(contracts),
        "latest": records.defer("roster__snapshot", "roster__period__closed_wishes")
        .order_by("roster__period__first_day")
        .last(),
        "leave": nurse.leave.filter(last_day__gte=today).select_related("kind"),
    }
    return render(request, "nurse/shifts.html", context)


def _deadlines(contracts: list[Contract]) -> list[Period]:
    """The periods that take her wishes, the soonest to close first; else the next to open."""
    by_ward = {contract.ward_id: contract for contract in contracts}
    replies = Reply.objects.filter(period=OuterRef("pk"), contract__in=contracts)
    collecting = Period.objects.filter(ward__in=by_ward, state=Period.State.COLLECTING)
    hers = [
        period
        for period in collecting.select_related("ward").annotate(is_sent=Exists(replies))
        if period.last_day >= period.ward.today()
        and any(map(by_ward[period.ward_id].employed_on, period.dates))
    ]
    now = sorted((p for p in hers if p.is_open), key=lambda p: p.closes_at or _NEVER)
    later = sorted((p for p in hers if p.opens_later), key=lambda p: p.wishes_open or date.min)
    return list(now or later[:1])


def _coming(contracts: list[Contract]) -> list[MyShift]:
    nurse_id = contracts[0].nurse_id
    hers = Assignment.objects.published().filter(nurse=nurse_id, ends_at__gt=timezone.now())
    assignments = list(hers.order_by("starts_at"))
    rosters = {assignment.roster_id for assignment in assignments}
    records = {
        record.roster_id: record
        for record in Record.objects.filter(nurse=nurse_id, roster__in=rosters)
        .select_related("roster__period__ward")
        .defer("roster__period__closed_wishes")
    }
    colleagues, shifts = _colleagues(assignments), []
    for assignment in assignments:
        record, when = records[assignment.roster_id], assignment.day.isoformat()
        assert record.roster.snapshot is not None
        shown: dict[str, ShownShift] = record.roster.snapshot["shifts"]
        asked = ""
        if outcomes(record.wishes, {}, [when], [assignment.shift_type_id]) == [Outcome.REFUSED]:
            names = choice_names([]) | {key: shift["name"] for key, shift in shown.items()}
            asked = describe(record.wishes["asked"][when], names, left_out=False)
        with_her = all_of(colleagues[assignment.day, assignment.shift_type_id])
        period = record.roster.period
        shifts.append(
            MyShift(assignment, shown[str(assignment.shift_type_id)], period, with_her, asked)
        )
    return shifts


def _colleagues(hers: list[Assignment]) -> dict[tuple[date, int | None], list[str]]:
    """By day and shift type."""
    names: dict[tuple[date, int | None], list[str]] = defaultdict(list)
    others = Assignment.objects.filter(
        roster__in={shift.roster_id for shift in hers},
        day__in={shift.day for shift in hers},
        shift_type__in={shift.shift_type_id for shift in hers},
    ).exclude(nurse__in={shift.nurse_id for shift in hers})
    for day, shift_id, name in others.order_by("nurse__name").values_list(
        "day", "shift_type", "nurse__name"
    ):
        names[day, shift_id].append(name)
    return names
