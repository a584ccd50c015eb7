"""Builds a made-up hospital: copies of the sample intensive care ward, with two years behind them.

Every period is published through the services. Its roster is one of the sample's three, in turn.
"""

import benchmarks.load.inside  # noqa: F401

# isort: split
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta

from django.db import transaction
from django.db.models import F

from scheduling.models import Assignment, Nurse, User
from scheduling.sample import hospital, pay, people, worked
from scheduling.sample.wards import ICU
from scheduling.services.accounts import users
from scheduling.services.rosters import publishing

PERIODS = 26


@transaction.atomic
def add_ward(number: int, identities: Iterator[tuple[str, str]]) -> None:
    sample = replace(ICU, slug=f"ward-{number}", name=f"Ward {number}")
    head = User.objects.create_user(f"head-{number}", name=f"Head nurse {number}")
    ward, contracts, monday = hospital.set_up_ward(sample, identities, head=head)
    ward.contracts.update(first_day=F("first_day") - timedelta(weeks=PERIODS * sample.weeks))
    for nurse in (contract.nurse for contract in contracts):
        nurse.user = User.objects.create_user(f"nurse-{nurse.staff_number}", name=nurse.name)
        nurse.save()
    last = hospital.PUBLISHED_PERIODS
    for index in range(last - PERIODS, last + 1):
        period = hospital.open_period(ward, sample, contracts, monday, index, seed=index)
        if index < last:
            draft = worked.draft(period, index % last, head, like=ICU.slug)
            publishing.record_worked_roster(draft=draft, by=head)
    period.wishes_due = None  # so that it stays open, however old the kept backup is
    period.save()


def main(wards: int) -> None:
    began, identities = time.perf_counter(), people.identities()
    users.found_hospital(name="Large Sample Hospital", is_sample=True)
    administrator = User.objects.create_user("admin", is_administrator=True)
    for number in range(1, wards + 1):
        add_ward(number, identities)
    pay.add({"admin": administrator, "head": User.objects.get(username="head-1")})
    print(
        f"Built {wards} wards, {Nurse.objects.count()} nurses and {Assignment.objects.count()} "
        f"published shifts in {time.perf_counter() - began:.0f} s."
    )


if __name__ == "__main__":
    main(int(sys.argv[1]))
