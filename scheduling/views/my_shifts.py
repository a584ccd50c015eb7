"""A nurse's own published shifts, on every ward she works on."""

from datetime import datetime
from typing import Any, NamedTuple

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from scheduling.access import Request, contracts_of, nurse_required
from scheduling.models import Assignment, Period, Record, Ward
from scheduling.planning.chart import ShownShift
from scheduling.planning.rankings import Outcome, choice_names, describe, outcomes


class MyShift(NamedTuple):
    assignment: Assignment
    shown: ShownShift
    ward: Ward
    asked_instead: str

    @property
    def times(self) -> str:
        instants = self.assignment.starts_at, self.assignment.ends_at
        return "–".join(f"{timezone.localtime(at, self.ward.zone):%H:%M}" for at in instants)


@nurse_required
def my_shifts(request: Request, ward: Ward) -> HttpResponse:
    contract, now = contracts_of(request.user).get(ward=ward), timezone.now()
    shifts = _coming(contract.nurse_id, ward, now)
    collecting = ward.periods.filter(state=Period.State.COLLECTING, last_day__gte=ward.today())
    context: dict[str, Any] = {
        "shifts": shifts,
        "collecting": collecting.exclude(replies__contract=contract).first(),
        "leave": contract.nurse.leave.filter(last_day__gte=ward.today()).select_related("kind"),
    }
    if shifts:
        first = shifts[0].assignment
        together = Assignment.objects.filter(
            roster=first.roster_id, day=first.day, shift_type=first.shift_type_id
        )
        others = together.exclude(nurse=contract.nurse).order_by("nurse__name")
        context["colleagues"] = others.values_list("nurse__name", flat=True)
    return render(request, "nurse/shifts.html", context)


def _coming(nurse_id: int, ward: Ward, now: datetime) -> list[MyShift]:
    assignments = Assignment.objects.published().filter(nurse=nurse_id, ends_at__gt=now)
    records = Record.objects.filter(nurse=nurse_id, roster__in=assignments.values("roster"))
    by_roster = {
        record.roster_id: record for record in records.select_related("roster__period__ward")
    }
    names, shifts = choice_names(ward.shift_types.all()), []
    for assignment in assignments.order_by("starts_at"):
        record, when = by_roster[assignment.roster_id], assignment.day.isoformat()
        assert record.roster.snapshot is not None
        shown = record.roster.snapshot["shifts"][str(assignment.shift_type_id)]
        refused = outcomes(record.wishes, {}, [when], [assignment.shift_type_id]) == [
            Outcome.REFUSED
        ]
        is_here = record.roster.ward == ward
        asked = (
            describe(record.wishes["asked"][when], names, left_out=False)
            if refused and is_here
            else ""
        )
        shifts.append(MyShift(assignment, shown, record.roster.ward, asked))
    return shifts
