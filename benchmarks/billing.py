"""A year's billing export for 100 and for 1,000 made-up nurses: `python -m benchmarks.billing`.

Each export is the real command in a process of its own, so its time includes starting Python.
The hospital is written straight into the tables, since generating a year of rosters takes hours.
"""

import argparse
import subprocess
import sys
import time as clock
from datetime import date, time, timedelta
from decimal import Decimal
from pathlib import Path
from random import Random
from typing import Any

import benchmarks.scratch  # noqa: F401

# isort: split
from django.conf import settings
from django.db import connection, transaction
from django.test import Client
from django.utils import timezone

from scheduling.billing.months import months_between
from scheduling.models import (
    Assignment,
    Contract,
    Grade,
    Leave,
    LeaveKind,
    Nurse,
    Roster,
    User,
    Ward,
)
from scheduling.models.rates import PayTerms, Premium
from scheduling.models.wards import ShiftTimes
from scheduling.models.worked import Attendance
from scheduling.services.accounts import users
from scheduling.services.billing import closing, rates
from scheduling.services.wards import ward_settings, ward_templates

FIRST, LAST = date(2025, 1, 1), date(2025, 12, 31)
WARD_SIZE = 25
_COLUMNS = (
    "roster_id, nurse_id, day, shift_type_id, pinned, slot, "
    "starts_at, ends_at, break_starts_at, break_minutes"
)
# A child's peak memory starts from its parent's, so a small process stands in between.
_MEASURED = """
import resource, subprocess, sys
subprocess.run([sys.executable, *sys.argv[1:]], stdout=subprocess.DEVNULL, check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def set_pay() -> None:
    for band in range(2, 8):
        for day, rise in ((FIRST, "1"), (date(2025, 4, 1), "1.036")):
            hourly = Decimal(rise) * (8 + 3 * band)
            rates.save_rate(grade=f"Band {band}", first_day=day, hourly=hourly)
    for premium in (
        Premium(name="Night", percent=Decimal(25), starts=time(22), ends=time(6)),
        Premium(name="Weekend", percent=Decimal(50), weekdays=[5, 6]),
        Premium(name="Holiday", percent=Decimal(100), on_holidays=True),
    ):
        rates.save_premium(premium=premium)
    rates.save_terms(terms=PayTerms(first_day=FIRST, overtime=PayTerms.Overtime.CONTRACT))


@transaction.atomic
def add_ward(number: int) -> None:
    """Full-timers on five days in seven, with six weeks' leave. One shift in fifty runs late."""
    random, grades = Random(number), list(Grade.objects.all())
    ward = ward_settings.create_ward(name=f"Ward {number}")
    template = ward_templates.TEMPLATES["three-8"]
    ward_templates.apply_template(ward=ward, template=template, time_zone="Europe/London")
    ward_settings.change_settings(ward=ward, holiday_region="GB/ENG", cost_centre=f"{number:04}")
    nurses = Nurse.objects.bulk_create(
        Nurse(staff_number=f"{n:06}", name=f"Nurse {n}", grade=random.choice(grades))
        for n in range(number * WARD_SIZE, (number + 1) * WARD_SIZE)
    )
    Contract.objects.bulk_create(
        Contract(ward=ward, nurse=nurse, weekly_hours=Decimal("37.5"), first_day=FIRST)
        for nurse in nurses
    )
    kind = LeaveKind.objects.get(code="AL")
    leave = Leave.objects.bulk_create(
        Leave(nurse=nurse, kind=kind, first_day=start, last_day=start + timedelta(6))
        for nurse in nurses
        for start in (FIRST + timedelta(weeks=week) for week in random.sample(range(52), 6))
    )
    away = {(entry.nurse_id, day) for entry in leave for day in entry.days_between(FIRST, LAST)}
    for offset in range(0, (LAST - FIRST).days + 1, 28):
        publish(ward, FIRST + timedelta(offset), nurses, away, random)


def publish(
    ward: Ward, first: date, nurses: list[Nurse], away: set[tuple[int, date]], random: Random
) -> None:
    period = ward.periods.create(first_day=first, last_day=first + timedelta(27), state="published")
    version = {"version": 1, "is_current": True, "published_at": timezone.now(), "snapshot": {}}
    roster = Roster.objects.create(period=period, number=1, **version)
    shifts, rows, late = list(ward.shift_types.all()), list[Any](), []
    for day in period.dates:
        choices = [(shift, times := shift.on(day), _stored(times)) for shift in shifts]
        for nurse in nurses:
            if (nurse.pk, day) not in away and random.random() < 5 / 7:
                shift, times, stored = random.choice(choices)
                rows.append((roster.pk, nurse.pk, day, shift.pk, False, 0, *stored))
                if random.random() < 0.02:
                    row = Attendance(ward=ward, nurse=nurse, day=day, shift_type=shift)
                    end = times.ends_at + timedelta(minutes=random.randrange(5, 120))
                    row.outcome, row.times = "worked", times._replace(ends_at=end)
                    late.append(row)
    Attendance.objects.bulk_create(late)
    with connection.cursor() as cursor:
        table, parameters = Assignment._meta.db_table, ", ".join(["%s"] * 10)
        cursor.executemany(f"INSERT INTO {table} ({_COLUMNS}) VALUES ({parameters})", rows)


def _stored(times: ShiftTimes) -> list[Any]:
    return [*map(connection.ops.adapt_datetimefield_value, times[:3]), times.break_minutes]


def export(ending: str) -> str:
    file = settings.DATA_DIR / f"year.{ending}"
    manage = Path(__file__).parents[1] / "manage.py"
    options = "--from", FIRST, "--to", LAST, "--output", file
    line = [sys.executable, "-c", _MEASURED, manage, "export_billing", *options]
    started = clock.perf_counter()
    done = subprocess.run(list(map(str, line)), capture_output=True, text=True, check=True)
    return f"{clock.perf_counter() - started:.1f} s, {int(done.stdout) // 1024} MB"


def page(client: Client, first: date, last: date) -> str:
    started = clock.perf_counter()
    response = client.get("/hospital/billing/", {"first": str(first), "last": str(last)})
    assert response.status_code == 200
    return f"{clock.perf_counter() - started:.1f} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nurses", type=int, nargs="+", default=[100, 1000])
    parser.add_argument("--closed", action="store_true", help="Then close the year and repeat.")
    options = parser.parse_args()
    users.found_hospital(name="Benchmark")
    admin = User.objects.create(username="admin", is_administrator=True)
    client = Client(SERVER_NAME="localhost")
    client.force_login(admin)
    set_pay()

    def measure(state: str) -> None:
        files = export("csv"), export("xlsx")
        lines = len((settings.DATA_DIR / "year.csv").read_bytes().splitlines()) - 1
        month = page(client, date(2025, 12, 1), LAST)
        cells = Nurse.objects.count(), state, f"{lines:,}", *files, month
        print("|", " | ".join(map(str, cells)), "|", flush=True)

    print("| Nurses | Months | Lines | CSV | XLSX | A month’s page |\n" + "| --- " * 6 + "|")
    for nurses in sorted(options.nurses):
        for number in range(Ward.objects.count(), nurses // WARD_SIZE):
            add_ward(number)
        measure("open")
    if options.closed:
        started = clock.perf_counter()
        for month in list(months_between(FIRST, LAST))[:-1]:
            closing.close_month(month=month, by=admin)
        seconds = (clock.perf_counter() - started) / 11
        measure("11 closed")
        print(f"\nClosing a month took {seconds:.1f} s.")


if __name__ == "__main__":
    main()
