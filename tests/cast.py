"""Short ways to set a ward up through the services. Everyone here is made up.

A row of a roster is written as one letter a day: a shift's code, or a dot for a day off.
"""

from dataclasses import replace
from datetime import date, time, timedelta
from decimal import Decimal

from scheduling.models import (
    Assignment,
    CoverLevel,
    CoverNeed,
    LeaveKind,
    Nurse,
    Period,
    ShiftSet,
    Skill,
    User,
)
from scheduling.models.wishes import DAY_OFF
from scheduling.planning.problem.day_plans import DayPlans
from scheduling.planning.review.assignment_matrix import stored_cells
from scheduling.services.accounts import users
from scheduling.services.leave.entering import add_leave
from scheduling.services.rosters import drafts, periods, publishing, runs, solving
from scheduling.services.wards import day_plans, staff, staff_groups, ward_settings, ward_templates
from scheduling.services.wards.cover import save_need
from scheduling.services.wards.rules import save_rule

FEBRUARY = date(2027, 2, 1)  # a Monday
PASSWORD = "correct horse battery"


def account(name, *, is_administrator=False):
    user = users.create_account(
        name=name.title(), username=name, email=f"{name}@example.org", password=PASSWORD
    )
    User.objects.filter(pk=user.pk).update(is_administrator=is_administrator)
    user.refresh_from_db()
    return user


def ward(name, head, *, template="three-8", with_rules=False):
    made, chosen = (
        ward_settings.create_ward(name=name, head=head),
        ward_templates.TEMPLATES[template],
    )
    chosen = chosen if with_rules else replace(chosen, rules=[], cover={})
    ward_templates.apply_template(ward=made, template=chosen, time_zone="Europe/London")
    return made


def head_of(ward):
    return ward.heads.earliest("pk")


def nurse(ward, name, *, hours="37.5", signs_in=False, **details):
    """Returns her contract. With `signs_in`, her account is `contract.nurse.user`."""
    details = {
        "staff_number": f"{Nurse.objects.count() + 1:04}",
        "first_day": date(2020, 1, 1),
    } | details
    contract = staff.save_nurse(
        ward=ward, by=head_of(ward), name=name, weekly_hours=Decimal(hours), **details
    )
    if signs_in:
        contract.nurse.user = account(name.lower())
        contract.nurse.save()
    return contract


def shift(ward, code):
    return ward.shift_types.get(code=code, retired=False)


def rule(ward, kind, strength="must", *, scope=None, **values):
    """Shifts in `values` are given by code. `scope` holds fields such as nurse or first_day."""
    return save_rule(rule=ward_templates.rule_from(ward, (kind, strength, values), **scope or {}))


def cover(ward, code, minimum, *, skill=None, role=None, weekdays=range(7), **numbers):
    who = {
        "skill": skill and staff.label(Skill, skill),
        "role": role and day_plans.role_named(ward, role),
    }
    need = ward.cover_needs.filter(shift_type__code=code, **who).first()
    need = need or CoverNeed(ward=ward, shift_type=shift(ward, code), **who)
    levels = [CoverLevel(weekday=day, minimum=minimum, **numbers) for day in weekdays]
    return save_need(need=need, grades=[], weekly=levels)


def clock_cover(ward, starts, ends, minimum, *, weekdays=range(7), **numbers):
    levels = [CoverLevel(weekday=day, minimum=minimum, **numbers) for day in weekdays]
    need = CoverNeed(ward=ward, starts=time(starts), ends=time(ends))
    return save_need(need=need, grades=[], weekly=levels)


def pair(ward, first, second):
    return day_plans.allow_pair(first=shift(ward, first), second=shift(ward, second))


def shift_set(ward, name, codes):
    shifts = [shift(ward, code) for code in codes]
    return day_plans.save_set(shift_set=ShiftSet(ward=ward, name=name), shifts=shifts)


def group(ward, name, *contracts, **dates):
    made = staff_groups.group_named(ward, name)
    staff_groups.move(ward=ward, contracts=contracts, into=[made], **dates)
    return made


def leave(contract, first_day, days=1, *, code="AL"):
    return add_leave(
        ward=contract.ward,
        nurse=contract.nurse,
        kind=LeaveKind.objects.get(code=code),
        first_day=first_day,
        last_day=first_day + timedelta(days - 1),
        by=head_of(contract.ward),
    )


def ranking(ward, *tiers):
    """ranking(ward, "E", "LN", ".") is Early, then Late or Night, then a day off."""
    return {
        DAY_OFF if code == "." else str(shift(ward, code).pk): place
        for place, tier in enumerate(tiers, 1)
        for code in tier
    }


def period(ward, first_day=FEBRUARY, days=7):
    return periods.save_period(
        period=Period(ward=ward, first_day=first_day, last_day=first_day + timedelta(days - 1))
    )


def draft(period, **rows):
    """draft(period, Ann="EEL..NN"), or Ann="E/IC+B . L". Whatever is left out is off."""
    ward = period.ward
    plans = DayPlans(ward, ward.cover_needs.in_use())
    ids = {plans.code(plan.id): plan.id for plan in plans.by_choice.values()}
    ids |= dict(ward.shift_types.filter(retired=False).values_list("code", "pk"))
    cells = [
        cell
        for name, row in rows.items()
        for pk in ([ward.contracts.get(nurse__name=name).nurse_id] if set(row) - {"."} else [])
        for day, code in zip(period.dates, _days(row), strict=False)
        if code != "."
        for cell in Assignment.of_plan(pk, day, ids[code])
    ]
    return drafts.create_draft(period=period, by=head_of(ward), note="By hand", cells=cells)


def _days(row):
    return row.split() if set(row) & set(" /+") else row


def published(period, **rows):
    return publishing.record_worked_roster(draft=draft(period, **rows), by=head_of(period.ward))


def rows_of(roster):
    """With spaces between the days only where one has a role or a second duty."""
    plans, cells = DayPlans(roster.ward), stored_cells(roster).plans
    rows = {
        name: [plans.code(cells[pk, d]) if (pk, d) in cells else "." for d in roster.period.dates]
        for pk, name in roster.ward.contracts.values_list("nurse", "nurse__name")
    }
    return {
        name: (" " if set("".join(row)) & set("/+") else "").join(row) for name, row in rows.items()
    }


def finished(run):
    """Does the worker's part here and now."""
    solving.execute(run.pk)
    run.refresh_from_db()
    return run


def generated(period, *, method="exact"):
    """The run. Keep the ward tiny, so that it ends with a proof and not by the clock."""
    return finished(
        runs.generate(period=period, by=head_of(period.ward), method=method, time_limit=120)
    )
