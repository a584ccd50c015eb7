"""Operating theatres: staggered shifts, cover by the clock, roles, and on-call at night."""

from datetime import date, time

from scheduling.models import Contract, Skill, Ward
from scheduling.sample.stating import need, rule
from scheduling.sample.wards import HIGH, LOW, MUST, NORMAL, PART_TIME, SampleWard, Staffing
from scheduling.services.wards import day_plans, staff
from scheduling.services.wards.ward_templates import WardTemplate, shift_line

_ROTATING = slice(20, 22)


def _furnish(ward: Ward, contracts: list[Contract], monday: date) -> None:
    for starts, ends, weekday, weekend in (
        (time(7, 30), time(9), (7, 8), (0, 0)),
        (time(9), time(17), (11, 12), (3, 3)),
        (time(17), time(21), (3, 4), (0, 0)),
    ):
        need(ward, weekday, weekend, starts=starts, ends=ends)
    need(ward, (2, 2), (2, 2), "OC")
    for role, skill, shift, weekend in (
        ("Coordinator", "Senior", "LD", (1, 1)),
        ("Recovery lead", "Recovery", "L", (0, 0)),
    ):
        who = {"role": day_plans.role_named(ward, role), "skill": staff.label(Skill, skill)}
        need(ward, (1, 1), weekend, shift, **who)
    shifts = {shift.code: shift for shift in ward.shift_types.all()}
    for code in "LD", "L":
        day_plans.allow_pair(first=shifts[code], second=shifts["OC"])
    weeks = {str(each.nurse_id): week for week, each in enumerate(contracts[_ROTATING], 1)}
    rotation = {"sequence": [*"EEEEE--MMMMM--"], "origin": monday.isoformat(), "weeks": weeks}
    rule(ward, ("rotating_pattern", MUST, rotation))


THEATRES = SampleWard(
    slug="theatres",
    name="Theatres",
    weeks=4,
    template=WardTemplate(
        "",
        "",
        [
            shift_line("E", "Early", "07:30", "15:30", 30, "amber"),
            shift_line("LD", "Long day", "07:30", "18:00", 30, "green"),
            shift_line("M", "Middle", "09:00", "17:00", 30, "rose"),
            shift_line("L", "Late", "13:00", "21:00", 30, "sky"),
            shift_line("OC", "On call", "21:00", "07:30", 0, "violet") | {"on_call_share": 20},
        ],
        [
            ("least_rest", MUST, {"hours": 11}),
            ("weekly_rest", MUST, {"hours": 35}),
            ("contract_hours", MUST, {"hours": 8}),
            ("average_hours", MUST, {"hours": 48, "weeks": 17}),
            ("most_days_in_a_row", MUST, {"number": 6}),
            ("most_shifts_in_days", HIGH, {"shifts": ["OC"], "most": 2, "days": 7}),
            ("fair_share", NORMAL, {"shifts": ["OC"], "margin": 1}),
            ("free_weekends", NORMAL, {"number": 1, "weeks": 2}),
            ("no_lone_shift", LOW, {}),
        ],
    ),
    staff=[
        Staffing(6, "37.5", "Band 7", ("Senior",)),
        Staffing(6, "37.5", "Band 6", ("Recovery",)),
        Staffing(4, "30", "Band 5", group=PART_TIME),
        Staffing(11, "37.5", "Band 5"),
    ],
    cover=[],
    published=1,
    furnish=_furnish,
)
