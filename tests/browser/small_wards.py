"""Run inside an installation: identical four-nurse wards, one for each test of the planner.

Early and Late need one nurse each, rest is at least 11 hours, and Ann asks for Wednesday off.
"""

from datetime import timedelta

from scheduling.models import Nurse
from scheduling.services.accounts import users
from scheduling.services.wards.ward_templates import shift_line
from scheduling.services.wishes import wishing
from tests import cast

ROWS = {"Ann": "EEEEE..", "Bea": "LLLLL..", "Cat": ".....EE", "Dee": ".....LL"}


def load(count):
    users.found_hospital(name="Test Hospital")
    head = cast.account("head")
    print(*(_draft(f"Ward {number}", head).get_absolute_url() for number in range(count)))
    Nurse.objects.update(has_namesake=False)  # Each test sees only one of the wards.


def _draft(name, head):
    ward = cast.ward(name, head)
    ward.shift_types.create(**shift_line("LD", "Long day", "07:00", "19:00", 60, "amber"))
    ann, *_ = [cast.nurse(ward, name) for name in ROWS]
    cast.cover(ward, "E", 1)
    cast.cover(ward, "L", 1)
    cast.rule(ward, "least_rest", hours=11)
    period = cast.period(ward, ward.week_of(ward.today()) + timedelta(14))
    off = cast.ranking(ward, ".")
    wishing.set_days(contract=ann, period=period, days=[period.dates[2]], ranking=off)
    return cast.draft(period, **ROWS)
