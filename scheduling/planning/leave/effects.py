"""What leave would do to published shifts and to cover."""

from collections import Counter, defaultdict
from datetime import date
from typing import NamedTuple

from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.dated import DAY, days_from
from scheduling.models import Assignment, CoverNeed, Leave, LeaveKind, Nurse, Ward
from scheduling.models.leave import LeaveRequest, TimeOff
from scheduling.models.wards import ShiftTimes
from scheduling.planning.problem.day_plans import DayPlans
from scheduling.planning.problem.demands import who_counts
from scheduling.timeline import Duty, Staff, Timeline, Void
from scheduling.timeline.absences import bars, runs_into
from scheduling.words import hours, short_day


class Count(NamedTuple):
    """Nurses without her: on her shift if the day is published, and otherwise free that day."""

    who: str
    left: int
    needed: int

    @property
    def spare(self) -> int:
        return self.left - self.needed


class CoverDay(NamedTuple):
    day: date
    is_published: bool
    shift: str  # hers, if she has one
    counts: list[Count]  # those that she is part of
    away: list[str]
    asking: list[str]

    @property
    def is_short(self) -> bool:
        return any(count.spare < 0 for count in self.counts)


def clashes(nurse: Nurse, kind: LeaveKind, first: date, last: date) -> list[Assignment]:
    return clashes_of(Leave(nurse=nurse, kind=kind, first_day=first, last_day=last))


def clashes_of(entry: TimeOff) -> list[Assignment]:
    """Her published shifts on any ward that it bars, and a night that it takes."""
    nurse_id = entry.as_leave().nurse_id
    timeline = Timeline.of(nurse_id, entry.first_day - DAY, entry.last_day + DAY)

    def is_taken(duty: Duty) -> bool:
        ward = timeline.staff.wards[duty.ward_id]
        if entry.starts is not None or duty.day != entry.first_day - DAY:
            return bars(entry, ward, duty.day, duty.times)
        return _takes_night(entry, ward, duty.times)

    hers = (
        d for d in timeline.duties[nurse_id] if d.void in (None, Void.ON_LEAVE) and not d.record
    )
    ids = [duty.planned.assignment_id for duty in hers if duty.planned and is_taken(duty)]
    shifts = Assignment.objects.filter(pk__in=ids).select_related(
        "roster__period__ward", "shift_type"
    )
    return list(shifts.defer("roster__period__closed_wishes").order_by("starts_at"))


def _takes_night(entry: TimeOff, ward: Ward, times: ShiftTimes) -> bool:
    """A night that has begun stays as it is. So does one before sickness: she may yet work it."""
    is_to_come = times.starts_at > timezone.now()
    return entry.kind.is_planned and is_to_come and runs_into(times, ward, entry.first_day)


def night_lost_to(entry: Leave) -> date | None:
    """Its eve, if it takes a published night. One that is void counts, since it may hold again."""
    eve = entry.first_day - DAY
    timeline = Timeline.of(entry.nurse_id, eve, eve)
    is_lost = entry.starts is None and any(
        duty.planned and _takes_night(entry, timeline.staff.wards[duty.ward_id], duty.planned.times)
        for duty in timeline.duties[entry.nurse_id]
    )
    return eve if is_lost else None


def uncounted(entry: Leave) -> str:
    """Where saved leave and the published shifts that it takes are not the same hours."""
    words = {"nurse": entry.nurse, "day": short_day(entry.lost_night or entry.first_day)}
    if entry.lost_night and any(shift.day == entry.lost_night for shift in clashes_of(entry)):
        text = _(
            "{nurse} also loses the night of {day}, which runs into this leave but does not count "
            "as leave. Give her another shift, or start the leave on that day."
        )
        return text.format(**words)
    if entry.starts is None:
        return ""
    timeline = Timeline.of(entry.nurse_id, entry.first_day - DAY, entry.first_day + DAY)
    counted = sum(each.minutes for each in timeline.absences if each.leave == entry)
    lost = sum(shift.paid_minutes for shift in clashes_of(entry))
    if lost == counted or not any(duty.planned for duty in timeline.duties[entry.nurse_id]):
        return ""
    text = _(
        "This counts as {counted} hours of leave, and takes {lost} hours of published shifts from "
        "{nurse}. The difference goes to her hours balance, unless you change her shifts."
    )
    return text.format(counted=hours(counted), lost=hours(lost), **words)


def cover_without(
    ward: Ward, nurse: Nurse, first: date, last: date, *, part: TimeOff | None = None
) -> list[CoverDay]:
    """One for each day on which she is employed. Leave that already holds is taken off too.

    With `part` of a day, a published shift that it does not bar is left alone.
    """
    timeline, needs = (
        Timeline(Staff.of(ward, first, last), first, last),
        list(ward.cover_needs.in_use()),
    )
    posts, holidays = timeline.staff.on(ward), ward.holidays_between(first, last)
    names = {post.contract.nurse_id: str(post.contract) for post in posts}
    overlap = {"nurse__in": list(names), "first_day__lte": last, "last_day__gte": first}
    requests = list(LeaveRequest.objects.filter(state=LeaveRequest.State.WAITING, **overlap))
    on_duty: dict[date, dict[int, list[Duty]]] = defaultdict(lambda: defaultdict(list))
    plans = DayPlans(ward)
    for duty in timeline.duties_on(ward):
        is_spared = (
            part and duty.nurse_id == nurse.pk and not bars(part, ward, duty.day, duty.times)
        )
        if not (duty.void or is_spared):
            on_duty[duty.day][duty.nurse_id].append(duty)
    days = []
    for day in days_from(first, last):
        terms = {post.contract.nurse_id: post.terms.on(day) for post in posts if post.holds(day)}
        if nurse.pk not in terms:
            continue
        ids, others = list(terms), terms.keys() - {nurse.pk}
        counted = {
            need: {ids[place] for place in who_counts(need, terms.values())} for need in needs
        }
        hers = [need for need in needs if nurse.pk in counted[need]]
        away = {pk for pk in others if (pk, day) in timeline.leave.whole}
        asking = others & {r.nurse_id for r in requests if r.first_day <= day <= r.last_day}
        here, needed, left = on_duty[day], Counter[str](), dict[str, int]()
        is_published = bool(timeline.version_on(ward.pk, day))
        for need in hers:
            least = _least(need, day, is_holiday=day in holidays)
            if is_published:
                who = need.who if need.shift_type_id else str(need)
                duties = [d for pk in counted[need] for d in here[pk]]
                if (count := _left_on_duty(plans, need, duties, nurse.pk)) is not None:
                    needed[who], left[who] = (
                        max(needed[who], least),
                        min(left.get(who, count), count),
                    )
            elif need.shift_type_id or not any(n.shift_type_id and n.who == need.who for n in hers):
                # A nurse works one shift a day, so different shifts' needs for the same people add.
                needed[need.who] += least
                left[need.who] = len(counted[need] & (others - away))
        shifts = (timeline.staff.shift_types[duty.shift_type_id].name for duty in here[nurse.pk])
        days.append(
            CoverDay(
                day,
                is_published=is_published,
                shift=" + ".join(shifts),
                counts=[Count(who, left[who], number) for who, number in needed.items() if number],
                away=sorted(names[pk] for pk in away),
                asking=sorted(names[pk] for pk in asking),
            )
        )
    return days


def _left_on_duty(
    plans: DayPlans, need: CoverNeed, duties: list[Duty], nurse_id: int
) -> int | None:
    """The fewest others while she would count towards it, or None if she would not."""
    ids = plans.shifts_for(need)
    counting = [d for d in duties if d.shift_type_id in ids and need.role_id in (None, d.role_id)]
    hers = [duty for duty in counting if duty.nurse_id == nurse_id]
    others = [duty.times for duty in counting if duty.nurse_id != nurse_id]
    window = hers and need.instants_on(plans.types[ids[0]].ward, hers[0].day)
    if not window:
        return len(others) if hers else None
    opens, closes = window
    moments = {
        opens,
        *(duty.times.starts_at for duty in hers),
        *(times.ends_at for times in others),
    }
    during = (
        m
        for m in moments
        if opens <= m < closes and any(d.times[0] <= m < d.times[1] for d in hers)
    )
    return min((sum(t.starts_at <= m < t.ends_at for t in others) for m in during), default=None)


def _least(need: CoverNeed, day: date, *, is_holiday: bool) -> int:
    level = need.level_on(day, is_holiday=is_holiday)
    return level.least if level else 0
