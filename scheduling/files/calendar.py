"""A nurse's published shifts as an iCalendar feed."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from typing import NamedTuple
from uuid import UUID, uuid5

from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _
from icalendar import Calendar, Event, Timezone, TimezoneStandard, vDuration

from scheduling.models import Assignment, Nurse, Roster

LOOK_BACK = timedelta(days=92)
_REFRESH = vDuration(timedelta(hours=1))


class _Shift(NamedTuple):
    shift_type_id: int
    starts_at: datetime
    ends_at: datetime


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
    # The versions before the shifts: one that is published in between is then simply not seen.
    current = Roster.objects.filter(
        is_current=True, records__nurse=nurse, period__last_day__gte=since
    ).values(
        "period",
        "version",
        ward=F("period__ward"),
        ward_name=F("period__ward__name"),
        shifts=F("snapshot__shifts"),
    )
    rosters = {roster["period"]: roster for roster in current}
    rows = Assignment.objects.filter(
        nurse=nurse, day__gte=since, roster__period__in=list(rosters), roster__version__gt=0
    )
    history: dict[tuple[int, date], dict[int, _Shift]] = defaultdict(dict)
    published = {}
    for period, version, at, day, *times in rows.order_by("day").values_list(
        *("roster__period", "roster__version", "roster__published_at"),
        *("day", "shift_type", "starts_at", "ends_at"),
    ):
        history[period, day][version] = _Shift(*times)
        published[period, version] = at
    for (period, day), by_version in history.items():
        roster = rosters[period]
        latest = roster["version"] or 0
        if shift := by_version.get(latest):
            changed_in = _last_changed(by_version, latest)
            name = roster["shifts"][str(shift.shift_type_id)]["name"]
            event = Event()
            event.add("uid", str(uuid5(namespace, f"{roster['ward']}:{day}")))
            event.add("sequence", changed_in - 1)
            event.add("dtstamp", published[period, changed_in])
            # In UTC, which no calendar can misread in the hour that the clocks repeat.
            event.add("dtstart", shift.starts_at)
            event.add("dtend", shift.ends_at)
            event.add("summary", _plain(f"{name}, {roster['ward_name']}"))
            event.add("location", _plain(roster["ward_name"]))
            yield event


def _last_changed(by_version: dict[int, _Shift], version: int) -> int:
    """The version since which the shift has been as it is now."""
    while by_version.get(version - 1) == by_version[version]:
        version -= 1
    return version


def _plain(text: str) -> str:
    """iCalendar has no way to write control characters."""
    return "".join(letter if letter >= " " and letter != "\x7f" else " " for letter in text)
