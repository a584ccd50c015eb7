"""A large ward in day, evening and night teams that change every period, with firm requests."""

from datetime import date, timedelta
from random import Random

from scheduling.models import Contract, Period, Reply, ShiftSet, Ward, Wish
from scheduling.models.wishes import DAY_OFF
from scheduling.sample.stating import need, rule
from scheduling.sample.wards import HIGH, LOW, MUST, NORMAL, STUDENTS, SampleWard, Staffing
from scheduling.services.wards import day_plans, staff_groups, ward_settings
from scheduling.services.wards.ward_templates import WardTemplate, shift_line
from scheduling.timeline import Staff, Timeline

_WEEKS, _PERIODS = 4, 3
_TEAMS = {"D": "Day team", "E": "Evening team", "N": "Night team"}
_LEADERS, _NURSES, _STUDENTS, _OFFICE = slice(12), slice(12, 81), slice(81, 86), slice(86, 90)
# Nurses in this order take these places. Each period, everyone moves on by `_STEP` of them.
_PLACES, _STEP = "D" * 34 + "E" * 20 + "N" * 15, 7


def _furnish(ward: Ward, contracts: list[Contract], monday: date) -> None:
    ward_settings.change_settings(ward=ward, firm_allowance=5)
    teams = {code: staff_groups.group_named(ward, name) for code, name in _TEAMS.items()}
    leaders, students, office = (
        staff_groups.group_named(ward, name) for name in ("Leaders", "Students", "Office staff")
    )
    for group, part in (leaders, _LEADERS), (students, _STUDENTS), (office, _OFFICE):
        staff_groups.move(ward=ward, contracts=contracts[part], into=[group], since=date.min)
    for period in range(_PERIODS):
        since = monday + timedelta(weeks=period * _WEEKS) if period else date.min
        places = "DEN" * 4 + _PLACES[period * _STEP :] + _PLACES[: period * _STEP] + "D" * 5
        for code, team in teams.items():
            hers = [each for each, place in zip(contracts, places, strict=False) if place == code]
            everyone = list(teams.values())
            staff_groups.move(ward=ward, contracts=hers, into=[team], out_of=everyone, since=since)
    in_charge = day_plans.role_named(ward, "In charge")
    for code, weekday, weekend in (
        ("D", (22, 24), (18, 20)),
        ("E", (13, 15), (12, 13)),
        ("N", (9, 10), (9, 10)),
    ):
        need(ward, weekday, weekend, code, preferred_strength=HIGH)
        need(ward, (1, 1), (1, 1), code, role=in_charge, staff_group=leaders)
        rule(ward, ("only_shifts", MUST, {"shifts": [code]}), who=[teams[code].token])
    late = day_plans.save_set(
        shift_set=ShiftSet(ward=ward, name="Evenings and nights"),
        shifts=list(ward.shift_types.filter(code__in="EN")),
    )
    week = {"sequence": [*"OOOOO--"], "origin": monday.isoformat()}
    rule(ward, ("fixed_pattern", MUST, week), who=[office.token])
    study = {"shifts": ["S"], "least": 2, "most": 2}
    rule(ward, ("shifts_per_period", MUST, study), who=[students.token])
    rule(ward, ("forbidden_sequence", NORMAL, {"sequence": [late.token, "-", "D"]}))
    # One leader has asked for longer runs than the ward's.
    rule(ward, ("most_days_in_a_row", MUST, {"number": 5}), but=[f"nurse:{contracts[0].nurse_id}"])


def _ask(period: Period, contracts: list[Contract], seed: int) -> None:
    """About five firm requests each, mostly for days off, and one mild one."""
    random, ward, dates = Random(f"teams {seed}"), period.ward, period.dates
    keys = {shift.code: str(shift.pk) for shift in ward.shift_types.all()}
    codes = {name: code for code, name in _TEAMS.items()}
    staff, wishes = Staff.of(ward), list[Wish]()
    away = Timeline(staff, dates[0], dates[-1] + timedelta(1)).leave.whole
    for contract in contracts[: _OFFICE.start]:
        pk = contract.nurse_id
        groups = staff.people[pk].posts[ward.pk].groups.on(dates[0])
        own = keys[next(codes[group.name] for group in groups if group.name in codes)]
        free = [d for d in dates[2:] if not any((pk, d + timedelta(n)) in away for n in (0, 1))]
        first = random.choice([day for day in free if day + timedelta(1) in free])
        together = [first, first + timedelta(1)]
        working, mild, *off = random.sample([day for day in free if day not in together], 4)
        asked = dict.fromkeys(together + off[: random.choice([1, 2, 2])], DAY_OFF) | {working: own}
        wishes += (
            Wish(contract=contract, day=day, ranking={key: 1}, firm=True)
            for day, key in asked.items()
        )
        wishes.append(Wish(contract=contract, day=mild, ranking={DAY_OFF: 1}))
    Wish.objects.bulk_create(wishes)
    Reply.objects.bulk_create(Reply(period=period, contract=contract) for contract in contracts)


TEAMS = SampleWard(
    slug="teams",
    name="Surgical Teams",
    weeks=_WEEKS,
    template=WardTemplate(
        "",
        "",
        [
            shift_line("D", "Day", "07:30", "15:30", 30, "amber"),
            shift_line("E", "Evening", "15:00", "23:00", 30, "sky"),
            shift_line("N", "Night", "22:45", "07:45", 90, "navy", is_night=True),
            shift_line("O", "Office", "09:00", "17:00", 30, "sand", gives_cover=False),
            shift_line(
                "S", "Study", "09:00", "17:00", 30, "green", gives_cover=False, can_be_wished=True
            ),
        ],
        [
            ("least_rest", MUST, {"hours": 11}),
            ("weekly_rest", MUST, {"hours": 35}),
            ("contract_hours", MUST, {"hours": 8}),
            ("average_hours", MUST, {"hours": 48, "weeks": 17}),
            ("no_night_before_leave", MUST, {}),
            ("no_lone_shift", LOW, {}),
            ("fair_weekends", LOW, {"margin": 2}),
        ],
    ),
    staff=[
        Staffing(12, "37.5", "Band 7"),
        Staffing(19, "37.5", "Band 6"),
        Staffing(50, "37.5", "Band 5"),
        Staffing(5, "30", STUDENTS, group=STUDENTS),
        Staffing(4, "37.5", "Band 6"),
    ],
    cover=[],
    published=1,
    furnish=_furnish,
    ask=_ask,
)
