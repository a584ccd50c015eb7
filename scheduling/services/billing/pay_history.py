"""Keeps a nurse's former grades and hours, so that a change does not reprice her past.

Call these in the transaction of the change, before the new value is set.
"""

from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from scheduling.models import Contract, Grade, Nurse


def change_grade(*, nurse: Nurse, to: Grade | None, today: date, since: date | None = None) -> None:
    """A first grade holds for all her past too, which had no price without one."""
    stored = Nurse.objects.values_list("grade", flat=True).get(pk=nurse.pk)
    _keep(nurse.former_grades, "grade_id", stored, to and to.pk, today, since)


def change_hours(
    *, contract: Contract, to: Decimal, today: date, since: date | None = None
) -> None:
    stored = Contract.objects.values_list("weekly_hours", flat=True).get(pk=contract.pk)
    _keep(contract.former_hours, "weekly_hours", stored, to, today, since)


def _keep(
    former: Any, field: str, old: object, new: object, today: date, since: date | None
) -> None:
    """A date with no new value moves the latest change to that date."""
    if old == new:
        if since is None or (latest := former.last()) is None:
            return
        old = getattr(latest, field)
        latest.delete()
    eve = (since or today) - timedelta(1)
    overtaken = former.filter(last_day__gte=eve)
    if held := overtaken.first():
        old = getattr(held, field)
        overtaken.delete()
    if old not in (None, new):
        former.create(last_day=eve, **{field: old})
