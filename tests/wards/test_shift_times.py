from datetime import date, time

import pytest

from scheduling.models import ShiftType, Ward

ORDINARY, SPRING, AUTUMN = date(2027, 2, 1), date(2027, 3, 28), date(2027, 10, 31)


@pytest.mark.parametrize(
    ("starts", "ends", "day", "paid"),
    [
        ("23:00", "07:00", ORDINARY, 450),
        ("16:00", "00:00", ORDINARY, 450),
        ("08:00", "08:00", ORDINARY, 1410),
        ("00:00", "08:00", SPRING, 390),
        ("00:00", "08:00", AUTUMN, 510),
        ("01:00", "02:00", SPRING, 0),  # the hour that London skips
        ("01:15", "02:00", SPRING, 0),
    ],
)
def test_paid_time_comes_from_real_instants(starts, ends, day, paid):
    shift = ShiftType(
        ward=Ward(time_zone="Europe/London"),
        starts=time.fromisoformat(starts),
        ends=time.fromisoformat(ends),
        break_minutes=30,
    )
    times = shift.on(day)
    assert times.starts_at <= times.ends_at
    assert times.paid_minutes == paid
