"""What a sample ward is made of, and the three that need nothing more."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from scheduling.models import Contract, Period, Strength, Ward
from scheduling.services.wards.ward_templates import RuleLine, WardTemplate, shift_line

MUST, HIGH, NORMAL, LOW = Strength.MUST, Strength.HIGH, Strength.NORMAL, Strength.LOW


class Staffing(NamedTuple):
    number: int
    hours: str
    grade: str
    skills: tuple[str, ...] = ()
    group: str = ""


class Need(NamedTuple):
    """Numbers are (minimum, preferred). Public holidays are staffed like weekends."""

    shift: str
    weekday: tuple[int, int]
    weekend: tuple[int, int]
    skill: str = ""


@dataclass(frozen=True)
class SampleWard:
    slug: str
    name: str
    weeks: int
    template: WardTemplate
    staff: Sequence[Staffing]
    cover: Sequence[Need]
    # Rules for a group, or for one nurse by her place in `staff`. Others are named that way too.
    own_rules: Sequence[tuple[int | str, RuleLine]] = field(default_factory=list)
    published: int = 3  # periods. The last is being worked now.
    # What a table cannot say. It is given the staff, and the first day of the first period.
    furnish: Callable[[Ward, list[Contract], date], None] | None = None
    # In place of the usual wishes for a period. It is given a seed.
    ask: Callable[[Period, list[Contract], int], None] | None = None


def _template(shifts: list[dict[str, Any]], rules: list[RuleLine]) -> WardTemplate:
    common: list[RuleLine] = [
        ("least_rest", MUST, {"hours": 11}),
        ("weekly_rest", MUST, {"hours": 35}),
        ("no_night_before_leave", MUST, {}),
        ("rest_after_nights", HIGH, {"number": 2}),
        ("least_nights_in_a_row", NORMAL, {"number": 2}),
        ("whole_weekends", NORMAL, {}),
        ("fair_nights", NORMAL, {"margin": 1}),
        ("fair_weekends", LOW, {"margin": 1}),
        ("fair_holidays", LOW, {"margin": 1}),
    ]
    return WardTemplate("", "", shifts, [*common, *rules])


STUDENTS, PART_TIME, SENIOR = "Student", "Part-time", ("Senior",)

GENERAL = SampleWard(
    slug="general",
    name="General Medicine",
    weeks=4,
    template=_template(
        [
            shift_line("E", "Early", "07:00", "15:00", 30, "amber"),
            shift_line("L", "Late", "14:00", "22:00", 30, "sky"),
            shift_line("N", "Night", "21:30", "07:30", 60, "navy", is_night=True),
        ],
        [
            ("contract_hours", MUST, {"hours": 8}),
            ("most_hours_in_seven_days", MUST, {"hours": 55}),
            ("most_days_in_a_row", MUST, {"number": 6}),
            ("most_nights_in_a_row", MUST, {"number": 4}),
            ("most_weekends", MUST, {"number": 3}),
            ("no_lone_shift", LOW, {}),
        ],
    ),
    staff=[
        Staffing(8, "37.5", "Band 6", SENIOR),
        Staffing(8, "37.5", "Band 5"),
        Staffing(5, "30", "Band 5", group=PART_TIME),
        Staffing(2, "22.5", "Band 5", group=PART_TIME),
        Staffing(1, "30", STUDENTS, group=STUDENTS),
    ],
    cover=[
        Need("E", (6, 6), (4, 5)),
        Need("L", (4, 5), (4, 4)),
        Need("N", (3, 3), (3, 3)),
        *(Need(shift, (1, 1), (1, 1), "Senior") for shift in "ELN"),
    ],
    own_rules=[
        (PART_TIME, ("most_days_in_a_row", NORMAL, {"number": 4})),
        (STUDENTS, ("never_shifts", MUST, {"shifts": ["N"]})),
        (23, ("with_mentor", MUST, {"mentors": [0, 1]})),
        (21, ("never_weekdays", MUST, {"weekdays": [2]})),
        (17, ("never_shifts", MUST, {"shifts": ["N"]})),
        (10, ("keep_apart", HIGH, {"others": [11]})),
    ],
)

ICU = SampleWard(
    slug="icu",
    name="Intensive Care",
    weeks=4,
    template=_template(
        [
            shift_line("D", "Day", "07:30", "19:30", 60, "amber"),
            shift_line("N", "Night", "19:30", "07:30", 60, "navy", is_night=True),
            shift_line("O", "Office", "09:00", "17:00", 30, "sand", gives_cover=False),
        ],
        [
            ("contract_hours", MUST, {"hours": 12}),
            ("most_hours_a_week", MUST, {"hours": 48}),
            ("most_hours_in_seven_days", MUST, {"hours": 60}),
            ("most_days_in_a_row", MUST, {"number": 4}),
            ("most_nights_in_a_row", MUST, {"number": 3}),
            ("most_weekends", MUST, {"number": 3}),
            ("no_lone_day_off", LOW, {}),
        ],
    ),
    staff=[
        Staffing(7, "37.5", "Band 7", ("Senior", "Ventilator")),
        Staffing(9, "37.5", "Band 6", ("Ventilator",)),
        Staffing(6, "37.5", "Band 5"),
        Staffing(4, "30", "Band 6", ("Ventilator",), PART_TIME),
        Staffing(4, "22.5", "Band 5", group=PART_TIME),
    ],
    cover=[
        Need("D", (6, 7), (6, 6)),
        Need("N", (6, 6), (5, 6)),
        *(Need(shift, (1, 1), (1, 1), "Senior") for shift in "DN"),
        *(Need(shift, (3, 4), (3, 3), "Ventilator") for shift in "DN"),
    ],
    own_rules=[
        (0, ("fixed_pattern", MUST, {"sequence": ["?", "O", *"?????"]})),
        (21, ("only_shifts", MUST, {"shifts": ["N"]})),
        (27, ("never_shifts", MUST, {"shifts": ["N"]})),
        (28, ("only_weekdays", MUST, {"weekdays": [0, 1, 4, 5, 6]})),
        (17, ("with_mentor", HIGH, {"mentors": [7, 8, 9]})),
    ],
)

LARGE = SampleWard(
    slug="large",
    name="Emergency Department",
    weeks=6,
    template=_template(
        [
            shift_line("E", "Early", "07:00", "15:00", 30, "amber"),
            shift_line("LD", "Long day", "07:00", "19:00", 60, "green"),
            shift_line("C", "Clinic", "08:00", "13:00", 0, "sand"),
            shift_line("M", "Middle", "10:30", "18:30", 30, "rose"),
            shift_line("L", "Late", "14:00", "22:00", 30, "sky"),
            shift_line("T", "Twilight", "17:00", "01:00", 30, "violet"),
            shift_line("LN", "Long night", "19:00", "07:00", 60, "plum", is_night=True),
            shift_line("N", "Night", "21:30", "07:30", 60, "navy", is_night=True),
        ],
        [
            ("contract_hours", MUST, {"hours": 8}),
            ("most_hours_in_seven_days", MUST, {"hours": 55}),
            ("most_days_in_a_row", MUST, {"number": 6}),
            ("most_nights_in_a_row", MUST, {"number": 4}),
            ("most_weekends", MUST, {"number": 4}),
            ("no_lone_shift", LOW, {}),
        ],
    ),
    staff=[
        Staffing(14, "37.5", "Band 7", ("Senior", "Triage")),
        Staffing(26, "37.5", "Band 6", ("Triage",)),
        Staffing(40, "37.5", "Band 5"),
        Staffing(22, "30", "Band 5", group=PART_TIME),
        Staffing(14, "22.5", "Band 5", group=PART_TIME),
        Staffing(4, "30", STUDENTS, group=STUDENTS),
    ],
    cover=[
        Need("E", (16, 17), (11, 12)),
        Need("LD", (8, 8), (7, 8)),
        Need("C", (4, 5), (0, 0)),
        Need("M", (6, 7), (2, 3)),
        Need("L", (13, 14), (10, 11)),
        Need("T", (4, 5), (3, 4)),
        Need("LN", (5, 5), (5, 5)),
        Need("N", (8, 8), (8, 8)),
        *(Need(shift, (1, 1), (1, 1), "Senior") for shift in "ELN"),
        *(Need(shift, (2, 2), (2, 2), "Triage") for shift in ("LD", "LN")),
    ],
    own_rules=[
        (PART_TIME, ("most_days_in_a_row", NORMAL, {"number": 4})),
        (STUDENTS, ("never_shifts", MUST, {"shifts": ["N", "LN", "T"]})),
        *((116 + n, ("with_mentor", MUST, {"mentors": [14 + n, 18 + n]})) for n in range(4)),
        *((n, ("only_shifts", MUST, {"shifts": ["N", "LN"]})) for n in (76, 77, 78)),
        *((n, ("never_weekdays", MUST, {"weekdays": [n % 5]})) for n in range(104, 110)),
        (50, ("keep_apart", MUST, {"others": [51]})),
    ],
)

WARDS = [GENERAL, ICU, LARGE]
