"""A nurse's duties as an iCalendar feed."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from typing import NamedTuple
from uuid import UUID, uuid5

from django.utils import timezone
from django.utils.translation import gettext as _
from icalendar import Calendar, Event, Timezone, TimezoneStandard, vDuration

from scheduling.models import Assignment, DayPlan, Nurse, Roster
from scheduling.timeline import Timeline

LOOK_BACK = timedelta(days=92)
_REFRESH = vDuration(timedelta(hours=1))


class _Shift(NamedTuple):
    shift_type_id: int
    starts_at: datetime
    ends_at: datetime
    role_id: int | None


def feed(nurse: Nurse, *, namespace: UUID) -> bytes:
    """A shift that is taken away is left out, which is how a subscribed calendar loses it."""
    calendar = Calendar()
    calendar.add("prodid", "-//Wardroster//Shifts//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", _("My shifts"))
    calendar.add("refresh-interval", _REFRESH, parameters={"VALUE": "DURATION"})
    calendar.add("x-published-ttl", _REFRESH)
    # RFC 5545, 3.6: a calendar holds at least one component. A time zone shows nothing.
    events: list[Event | Timezone] = list(_events(nurse, namespace))
    for component in events or [_utc()]:
        calendar.add_component(component)
    return bytes(calendar.to_ical())


def _utc() -> Timezone:
    always = TimezoneStandard()
    always.add("dtstart", datetime(1970, 1, 1))  # noqa: DTZ001 (the format wants a local time)
    always.add("tzoffsetfrom", timedelta())
    always.add("tzoffsetto", timedelta())
    zone = Timezone()
    zone.add("tzid", "UTC")
    zone.add_component(always)
    return zone


def _events(nurse: Nurse, namespace: UUID) -> Iterator[Event]:
    since = timezone.now().date() - LOOK_BACK
    timeline = Timeline.of(nurse.pk, since, date.max)
    duties, staff = timeline.duties[nurse.pk], timeline.staff
    versions = Roster.objects.filter(pk__in=timeline.versions).values_list(
        "pk", "version", "snapshot__shifts"
    )
    shown = {pk: (number or 1, shifts) for pk, number, shifts in versions}
    history = _history(nurse, since, [version.period_id for version in timeline.versions.values()])
    for duty in (duty for duty in duties if not duty.void):
        ward, name = staff.wards[duty.ward_id], staff.shift_types[duty.shift_type_id].name
        sequence, stamp = 0, duty.times.starts_at
        if duty.planned and (version := timeline.version_on(duty.ward_id, duty.day)):
            number, shifts = shown[version.pk]
            plan = DayPlan(duty.shift_type_id, duty.role_id)
            name = shifts.get(str(plan.id), {}).get("name", name)
            by_version = history[version.period_id, duty.day, duty.slot]
            while number - 1 in by_version and by_version[number - 1][0] == by_version[number][0]:
                number -= 1  # back to the version since which it has been as it is now
            sequence, stamp = number - 1, by_version[number][1]
        if duty.is_call_out:
            name = _("Called out")
        event = Event()
        event.add(
            "uid",
            str(uuid5(namespace, f"{ward.pk}:{duty.day}" + f":{duty.slot}" * bool(duty.slot))),
        )
        event.add("sequence", sequence + bool(duty.record))
        event.add("dtstamp", stamp)
        # In UTC, which no calendar can misread in the hour that the clocks repeat.
        event.add("dtstart", duty.times.starts_at)
        event.add("dtend", duty.times.ends_at)
        event.add("summary", _plain(f"{name}, {ward}"))
        event.add("location", _plain(ward.name))
        yield event


def _history(
    nurse: Nurse, since: date, periods: list[int]
) -> dict[tuple[int, date, int], dict[int, tuple[_Shift, datetime]]]:
    """By period, day and slot, then by version: her shift, and when that version was published."""
    rows = Assignment.objects.filter(
        nurse=nurse, day__gte=since, roster__period__in=periods, roster__version__gt=0
    )
    history: dict[tuple[int, date, int], dict[int, tuple[_Shift, datetime]]] = defaultdict(dict)
    for period, version, at, day, slot, *times in rows.values_list(
        *("roster__period", "roster__version", "roster__published_at"),
        *("day", "slot", "shift_type", "starts_at", "ends_at", "role"),
    ):
        history[period, day, slot][version] = _Shift(*times), at
    return history


def _plain(text: str) -> str:
    """iCalendar has no way to write control characters."""
    return "".join(letter if letter >= " " and letter != "\x7f" else " " for letter in text)
