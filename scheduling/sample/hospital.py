"""Loads the sample hospital, with dates around today."""

from collections.abc import Callable, Iterator
from datetime import date, timedelta

from django.db import transaction
from django.utils import timezone

from scheduling.models import Contract, Period, Roster, Skill, User, Ward
from scheduling.sample import leave, pay, people, stating, swaps, worked
from scheduling.sample.teams import TEAMS
from scheduling.sample.theatres import THEATRES
from scheduling.sample.wards import GENERAL, WARDS, SampleWard
from scheduling.services.accounts import users as accounts
from scheduling.services.locking import changing
from scheduling.services.rosters import publishing
from scheduling.services.wards import rules, staff, ward_settings, ward_templates

USERS = {"nurse": "", "head": "Sample Head Nurse", "admin": "Sample Administrator"}
PUBLISHED_PERIODS = GENERAL.published
EVERY_WARD = [*WARDS, TEAMS, THEATRES]
_THE_NURSE = 9  # her place on the general ward's staff

Drafter = Callable[[Period, int, User], Roster]


@transaction.atomic
def load(
    *, password: str, samples: list[SampleWard] = EVERY_WARD, draft: Drafter = worked.draft
) -> None:
    accounts.found_hospital(name="Sample Hospital", is_sample=True)
    users = {
        username: accounts.create_account(
            name=name, username=username, email=f"{username}@example.org", password=password
        )
        for username, name in USERS.items()
    }
    accounts.set_roles(user=users["admin"], is_administrator=True, wards=[], is_active=True)
    identities = people.identities()
    for sample in samples:
        ward, contracts, monday = set_up_ward(sample, identities, head=users["head"])
        if sample is GENERAL:
            nurse = contracts[_THE_NURSE].nurse
            nurse.user, users["nurse"].name = users["nurse"], nurse.name
            nurse.save()
            users["nurse"].save()
        for index in range(sample.published + 1):
            period = open_period(ward, sample, contracts, monday, index, seed=index)
            if index < sample.published:
                publishing.record_worked_roster(
                    draft=draft(period, index, users["head"]), by=users["head"]
                )
    for part in (leave, swaps, pay):
        part.add(users)


def set_up_ward(
    sample: SampleWard,
    identities: Iterator[tuple[str, str]],
    *,
    head: User,
    periods: int = PUBLISHED_PERIODS + 1,
) -> tuple[Ward, list[Contract], date]:
    """Returns the ward, its staff in the sample's order, and the first day of its first period."""
    ward = ward_settings.create_ward(name=sample.name, slug=sample.slug, head=head)
    ward_templates.apply_template(ward=ward, template=sample.template, time_zone="Europe/London")
    ward_settings.change_settings(ward=ward, holiday_region="GB/ENG")
    monday = ward.week_of(ward.today()) - timedelta(weeks=(sample.published - 1) * sample.weeks + 1)
    with changing(ward):
        contracts = people.hire(ward, sample, identities, before=monday)
        people.grant_leave(contracts, monday=monday, weeks=periods * sample.weeks)
        if sample.ask is None:
            people.rank_usually(ward, sample, contracts)
        _set_cover(ward, sample)
        _add_own_rules(ward, sample, contracts, monday)
        if sample.furnish:
            sample.furnish(ward, contracts, monday)
    return ward, contracts, monday


def open_period(
    ward: Ward,
    sample: SampleWard,
    contracts: list[Contract],
    monday: date,
    index: int,
    *,
    seed: int,
) -> Period:
    first = monday + timedelta(weeks=index * sample.weeks)
    with changing(ward):
        period = ward.periods.create(
            first_day=first,
            last_day=first + timedelta(weeks=sample.weeks, days=-1),
            wishes_due=first - timedelta(10),
            asked_at=timezone.now() - timedelta(2),  # so that the head nurse can try a reminder
        )
        if sample.ask:
            sample.ask(period, contracts, seed)
        else:
            people.ask_for_days(period, contracts, seed=seed)
    return period


def _set_cover(ward: Ward, sample: SampleWard) -> None:
    ward.cover_needs.all().delete()
    for line in sample.cover:
        skill = staff.label(Skill, line.skill) if line.skill else None
        stating.need(ward, line.weekday, line.weekend, line.shift, skill=skill)


def _add_own_rules(ward: Ward, sample: SampleWard, contracts: list[Contract], monday: date) -> None:
    for who, (kind, strength, values) in sample.own_rules:
        values = dict(values)
        for key in values.keys() & {"mentors", "others"}:
            values[key] = [contracts[place].nurse_id for place in values[key]]
        if kind == "fixed_pattern":
            values["origin"] = monday.isoformat()
        scope = {"group": who} if isinstance(who, str) else {"nurse": contracts[who].nurse}
        rules.save_rule(rule=ward_templates.rule_from(ward, (kind, strength, values), **scope))
