"""A nurse's home: her published shifts on every ward she works on, and what she has to do next."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.access import Request, contracts_of, nurse_required
from scheduling.models import Assignment, Nurse, Period, Record, Ward
from scheduling.models.swaps import Swap
from scheduling.planning.review.snapshots import ShownShift
from scheduling.planning.wishes.rankings import Outcome, choice_names, describe, outcomes
from scheduling.services.leave import absences
from scheduling.services.messages import announcing
from scheduling.views.rosters.my_todos import todos
from scheduling.words import all_of, short_day

_IN_VIEW = 7  # shifts; the later ones are folded away


@dataclass(frozen=True)
class MyShift:
    assignment: Assignment
    shown: ShownShift
    period: Period
    colleagues: str
    asked_instead: str
    is_away: bool  # on leave since it was published
    is_in_request: bool

    @property
    def ward(self) -> Ward:
        return self.period.ward

    @property
    def times(self) -> str:
        instants = self.assignment.starts_at, self.assignment.ends_at
        return "–".join(f"{timezone.localtime(at, self.ward.zone):%H:%M}" for at in instants)

    @property
    def has_begun(self) -> bool:
        assert self.assignment.starts_at is not None  # publishing fills in the times
        return self.assignment.starts_at <= timezone.now()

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
        nurse=nurse,
        roster__is_current=True,
        roster__period__ward=ward,
        roster__period__first_day__lte=today,
    ).select_related("roster__period")
    shifts = _coming(nurse)
    context = {
        "next": next((shift for shift in shifts if not shift.is_away), None),
        "soon": shifts[:_IN_VIEW],
        "later": shifts[_IN_VIEW:],
        "todos": todos(contracts),
        "latest": records.defer("roster__snapshot", "roster__period__closed_wishes")
        .order_by("roster__period__first_day")
        .last(),
        "leave": nurse.leave.filter(last_day__gte=today).order_by("first_day").first(),
    }
    return render(request, "rosters/my_shifts.html", context)


def _coming(nurse: Nurse) -> list[MyShift]:
    hers = Assignment.objects.published().filter(nurse=nurse, ends_at__gt=timezone.now())
    assignments = list(hers.order_by("starts_at"))
    rosters = {assignment.roster_id for assignment in assignments}
    records = {
        record.roster_id: record
        for record in Record.objects.filter(nurse=nurse, roster__in=rosters)
        .select_related("roster__period__ward")
        .defer("roster__period__closed_wishes")
    }
    colleagues, shifts = _colleagues(assignments), []
    missed, in_requests = absences.missed_by(nurse), _days_in_requests(nurse)
    for assignment in assignments:
        record, when = records[assignment.roster_id], assignment.day.isoformat()
        assert record.roster.snapshot is not None
        shown: dict[str, ShownShift] = record.roster.snapshot["shifts"]
        asked = ""
        if outcomes(record.wishes, {}, [when], [assignment.shift_type_id]) == [Outcome.REFUSED]:
            names = choice_names([]) | {key: shift["name"] for key, shift in shown.items()}
            asked = describe(record.wishes["asked"][when], names, left_out=False)
        shifts.append(
            MyShift(
                assignment,
                shown[str(assignment.shift_type_id)],
                record.roster.period,
                colleagues=all_of(colleagues[assignment.day, assignment.shift_type_id]),
                asked_instead=asked,
                is_away=assignment.pk in missed,
                is_in_request=assignment.day in in_requests,
            )
        )
    return shifts


def _days_in_requests(nurse: Nurse) -> set[date | None]:
    """Of the shifts that she has asked, or agreed, to part with."""
    waiting = Swap.objects.waiting()
    return {
        *waiting.filter(giver=nurse).values_list("day", flat=True),
        *waiting.filter(taker=nurse, state=Swap.State.AGREED).values_list("return_day", flat=True),
    }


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
