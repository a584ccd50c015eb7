"""Short ways to set a ward up through the services. Everyone here is made up.

A row of a roster is written as one letter a day: a shift's code, or a dot for a day off.
"""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

from scheduling.models import (
    Assignment,
    CoverLevel,
    CoverNeed,
    LeaveKind,
    Nurse,
    Period,
    Skill,
    User,
)
from scheduling.models.wishes import DAY_OFF
from scheduling.services.accounts import users
from scheduling.services.leave.entering import add_leave
from scheduling.services.rosters import drafts, periods, publishing, runs, solving
from scheduling.services.wards import staff, ward_settings, ward_templates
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


def cover(ward, code, minimum, *, skill=None, weekdays=range(7), **numbers):
    skill = skill and staff.label(Skill, skill)
    need = ward.cover_needs.filter(shift_type__code=code, skill=skill).first()
    need = need or CoverNeed(ward=ward, shift_type=shift(ward, code), skill=skill)
    levels = [CoverLevel(weekday=day, minimum=minimum, **numbers) for day in weekdays]
    return save_need(need=need, grades=[], weekly=levels)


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
    """draft(period, Ann="EEL..NN"). Nurses and days that are left out are off."""
    ward = period.ward
    cells = [
        Assignment(
            nurse=ward.contracts.get(nurse__name=name).nurse, day=day, shift_type=shift(ward, code)
        )
        for name, row in rows.items()
        for day, code in zip(period.dates, row, strict=False)
        if code != "."
    ]
    return drafts.create_draft(period=period, by=head_of(ward), note="By hand", cells=cells)


def published(period, **rows):
    return publishing.record_worked_roster(draft=draft(period, **rows), by=head_of(period.ward))


def rows_of(roster):
    codes = {
        (a.nurse.name, a.day): a.shift_type.code
        for a in roster.assignments.exclude(shift_type=None)
    }
    names = roster.ward.contracts.values_list("nurse__name", flat=True)
    return {
        name: "".join(codes.get((name, day), ".") for day in roster.period.dates) for name in names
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
