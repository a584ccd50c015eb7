"""A grade or hours that hold from a date on, in place of every change after it.

`wards.terms` makes the changes that leave later ones standing.
"""

from datetime import date
from decimal import Decimal
from typing import Any

from scheduling.dated import DAY, Dated
from scheduling.models import Contract, Grade, Nurse
from scheduling.services.wards import history
from scheduling.timeline import Post, Staff
from scheduling.timeline.terms import post_of


def change_grade(*, nurse: Nurse, to: Grade | None, today: date, since: date | None = None) -> None:
    """A first grade holds for all her past too, which had no price without one."""
    for post in list(Staff([nurse.pk]).people[nurse.pk].posts.values())[:1]:
        _from_then_on(post, "grade", to, today, since)


def change_hours(
    *, contract: Contract, to: Decimal, today: date, since: date | None = None
) -> None:
    _from_then_on(post_of(contract), "weekly_hours", to, today, since)


def _from_then_on(post: Post, fact: str, new: Any, today: date, since: date | None) -> None:
    """A date with no new value moves the latest change to that date."""
    values = history.read(post, fact)
    if values.values[-1] == new:
        if since is None or not values.changes:
            return
        values = values.without(values.changes[-1])
    changes, earlier = values.between(date.min, (since := since or today) - DAY)
    if earlier[-1] is None:
        values = Dated(changes, [*earlier[:-1], new])
    history.store(post, fact, values.from_then_on(new, since))
