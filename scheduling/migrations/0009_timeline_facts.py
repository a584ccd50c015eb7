"""States, for the timeline, what release 0.1.0 left to be read between the lines."""

from collections import Counter, defaultdict
from datetime import date, timedelta
from typing import Any

from django.apps.registry import Apps
from django.db import migrations
from django.db.models import Max
from django.utils import timezone


def _rows(apps: Apps, model: str) -> Any:
    return apps.get_model("scheduling", model).objects


def note_missed_shifts(apps: Apps, _editor: object) -> None:
    """A day away is worth the shift of the latest version that had her present."""
    for period in _rows(apps, "Period").filter(state="published"):
        versions = period.rosters.exclude(version=None).order_by("version")
        records = list(
            _rows(apps, "Record")
            .filter(roster__in=versions)
            .only("nurse", "roster", "away")
            .order_by("roster__version")
        )
        shifts = _rows(apps, "Assignment").filter(roster__in=versions, shift_type__isnull=False)
        away = {day for record in records for day in record.away}
        given = {
            (roster, nurse, str(day)): round((ends - starts).total_seconds() / 60) - unpaid
            for roster, nurse, day, starts, ends, unpaid in shifts.filter(day__in=away).values_list(
                "roster", "nurse", "day", "starts_at", "ends_at", "break_minutes"
            )
        }
        made = list(versions.values_list("pk", "note"))
        is_imported = bool(made) and all(note == "Imported from a file" for _pk, note in made)
        named = set(shifts.values_list("nurse", flat=True)) if is_imported else set()
        length = (period.last_day - period.first_day).days + 1
        days = [str(period.first_day + timedelta(day)) for day in range(length)]
        hers = defaultdict(list)
        for record in records:
            hers[record.nurse_id].append(record)
        for nurse, (*earlier, current) in hers.items():
            absent = (day for day, code in current.away.items() if code != "@")
            current.missed = {
                day: _worth(day, earlier, given)
                for day in absent
                if (current.roster_id, nurse, day) not in given
            }
            is_left_out = is_imported and nurse not in named and not any(current.away.values())
            current.unknown = days if is_left_out else []
        latest = [each[-1] for each in hers.values() if each[-1].missed or each[-1].unknown]
        _rows(apps, "Record").bulk_update(latest, ["missed", "unknown"])


def _worth(day: str, records: list[Any], given: dict[tuple[int, int, str], int]) -> int | None:
    for record in reversed(records):
        if (place := (record.roster_id, record.nurse_id, day)) in given:
            return given[place]
        if record.away.get(day, "@") == "@":
            return 0
    return None


def keep_sevenths_where_published(apps: Apps, _editor: object) -> None:
    """Fixed days shape her hours only after the last published period and closed month."""
    kinds = "only_weekdays", "never_weekdays", "fixed_pattern"
    fixed = _rows(apps, "WardRule").filter(kind__in=kinds, strength="must")
    month = _rows(apps, "ClosedMonth").aggregate(last=Max("first_day"))["last"]
    closed = month and (month + timedelta(31)).replace(day=1) - timedelta(1)
    for ward in _rows(apps, "Ward").filter(pk__in=fixed.values("ward")):
        published = ward.periods.filter(state="published").aggregate(last=Max("last_day"))["last"]
        if last := max(filter(None, [published, closed]), default=None):
            ward.former_day_rules = [[str(last), []]]
            ward.save(update_fields=["former_day_rules"])


def keep_nights_that_were_paid(apps: Apps, _editor: object) -> None:
    """A night that ran into leave was paid for as long as it stayed on the roster."""
    today: date = timezone.now().date()
    _rows(apps, "Leave").filter(lost_night__lt=today).update(lost_night=None)


def mark_namesakes(apps: Apps, _editor: object) -> None:
    names = dict(_rows(apps, "Nurse").values_list("pk", "name"))
    count = Counter(name.casefold() for name in names.values())
    shared = [pk for pk, name in names.items() if count[name.casefold()] > 1]
    _rows(apps, "Nurse").filter(pk__in=shared).update(has_namesake=True)


class Migration(migrations.Migration):
    dependencies = [("scheduling", "0008_timeline")]

    operations = [
        migrations.RunPython(step, migrations.RunPython.noop)
        for step in (
            note_missed_shifts,
            keep_sevenths_where_published,
            keep_nights_that_were_paid,
            mark_namesakes,
        )
    ]
