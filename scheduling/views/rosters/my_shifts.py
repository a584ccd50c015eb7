"""A nurse's home: her published shifts on every ward she works on, and what she has to do next."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from functools import cache

from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.access import Request, contracts_of, nurse_required
from scheduling.dated import DAY
from scheduling.models import Contract, DayPlan, Note, Nurse, Record, Role, Ward
from scheduling.models.swaps import Swap
from scheduling.planning.review.snapshots import ShownShift
from scheduling.planning.wishes.rankings import Outcome, choice_names, describe, outcomes
from scheduling.services.messages import announcing
from scheduling.timeline import Duty, Staff, Timeline, Void
from scheduling.timeline.hours import Hours
from scheduling.views.rosters.my_todos import expiring_skills, todos
from scheduling.words import all_of, clock_times, short_day

_GONE = Void.HAD_LEFT, Void.NOT_JOINED
_IN_VIEW = 7  # shifts; the later ones are folded away


@dataclass(frozen=True)
class MyShift:
    duty: Duty
    ward: Ward
    shown: ShownShift
    period_id: int | None  # None if she is called in on a day that has no roster
    colleagues: str
    asked_instead: str
    is_in_request: bool
    notes: list[Note]

    @property
    def is_away(self) -> bool:
        return bool(self.duty.void)

    @property
    def times(self) -> str:
        return clock_times(self.duty.times, self.ward.zone_on(self.duty.day))

    @property
    def has_begun(self) -> bool:
        return self.duty.times.starts_at <= timezone.now()

    @property
    def when(self) -> str:
        near = {0: _("Today"), 1: _("Tomorrow")}
        return near.get((self.duty.day - self.ward.today()).days) or short_day(self.duty.day)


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
    timeline = Timeline.of(nurse.pk, today - 2 * DAY, date.max)
    shifts = _coming(nurse, timeline, notes := _notes(nurse, timeline, today))
    lean = records.defer("roster__snapshot", "roster__period__closed_wishes")
    if latest := lean.order_by("roster__period__first_day").last():
        period = latest.roster.period
        Hours(ward, timeline.staff, period.first_day, period.last_day).bring_up_to_date(
            latest, period.pk
        )
    context = {
        "next": next((shift for shift in shifts if not shift.is_away), None),
        "soon": shifts[:_IN_VIEW],
        "later": shifts[_IN_VIEW:],
        "notes": [n for some in notes.values() for n in some if n.nurse_id and n.day >= today],
        "todos": [*todos(contracts), *expiring_skills(timeline.staff.people[nurse.pk])],
        "latest": latest,
        "leave": min(
            (e for e in timeline.leave.entries if e.last_day >= today),
            key=lambda e: e.first_day,
            default=None,
        ),
    }
    return render(request, "rosters/my_shifts.html", context)


def _notes(nurse: Nurse, timeline: Timeline, today: date) -> dict[tuple[int, date], list[Note]]:
    """By version and day."""
    notes = defaultdict(list)
    about_her = Note.objects.filter(Q(nurse=nurse) | Q(nurse=None), roster__in=timeline.versions)
    for note in about_her.filter(day__gte=today - DAY):
        notes[note.roster_id, note.day].append(note)
    return notes


def _coming(
    nurse: Nurse, timeline: Timeline, notes: dict[tuple[int, date], list[Note]]
) -> list[MyShift]:
    """One that she is away for stays in the list, marked, until a new version takes it out.

    Each takes its day's notes out of `notes`.
    """
    now, staff = timezone.now(), timeline.staff
    duties = [
        duty
        for duty in timeline.duties[nurse.pk]
        if duty.times.ends_at > now and duty.void not in _GONE
    ]
    hers = Record.objects.filter(nurse=nurse, roster__in=timeline.versions)
    published = {
        row[0]: row[1:] for row in hers.values_list("roster", "wishes", "roster__snapshot__shifts")
    }
    colleagues, in_requests, shifts = _colleagues(duties), _days_in_requests(nurse), []
    for duty in duties:
        version, when = timeline.version_on(duty.ward_id, duty.day), duty.day.isoformat()
        wishes, shown = published.get(version.pk, (None, {})) if version else (None, {})
        shift, asked = staff.shift_types[duty.shift_type_id], ""
        if (
            wishes
            and not (duty.record or duty.slot)
            and outcomes(wishes, {}, [when], [shift.pk]) == [Outcome.REFUSED]
        ):
            names = choice_names([]) | {key: each["name"] for key, each in shown.items()}
            asked = describe(wishes["asked"][when], names, left_out=False)
        own = ShownShift(code=shift.code, name=shift.name, times=shift.times, colour=shift.colour)
        shifts.append(
            MyShift(
                duty,
                staff.wards[duty.ward_id],
                shown.get(str(DayPlan(shift.pk, duty.role_id).id), own),
                version.period_id if version else None,
                colleagues=all_of(colleagues[duty.day, shift.pk]),
                asked_instead=asked,
                is_in_request=duty.day in in_requests,
                notes=notes.pop((version.pk, duty.day), []) if version else [],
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


def _colleagues(hers: list[Duty]) -> dict[tuple[date, int], list[str]]:
    """By day and shift type. One who is away stays until the next version, as on the roster."""
    names: dict[tuple[date, int], list[str]] = defaultdict(list)
    if hers:
        first, last = min(duty.day for duty in hers), max(duty.day for duty in hers)
        wards = Contract.objects.filter(ward__in={duty.ward_id for duty in hers})
        others = wards.between(first, last).exclude(nurse=hers[0].nurse_id)
        timeline = Timeline(Staff(set(others.values_list("nurse", flat=True))), first, last)
        roles = cache(lambda: Role.objects.filter(ward__in=timeline.staff.wards).in_bulk())
        for pk, person in timeline.staff.people.items():
            for duty in timeline.duties[pk]:
                name = (
                    f"{person.nurse} ({roles()[duty.role_id]})"
                    if duty.role_id
                    else str(person.nurse)
                )
                names[duty.day, duty.shift_type_id] += [name] * (
                    duty.void not in _GONE and not duty.is_call_out
                )
    return names
