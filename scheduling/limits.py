"""How long or large a value can be, said once for the tables, pages, API and imports.

A limit is the keyword arguments that Django's fields and REST framework's share, so each door
spreads it into its own field: `forms.IntegerField(**limits.STARS)`. The OpenAPI schema follows.
A value stored beyond a limit is kept until somebody changes it; see `forms.base.ChangeForm` and
`api.fields.Shape`. The numbers in a ward's rule are limited by its kind, in `planning/rules`.
"""

from datetime import date
from decimal import Decimal
from typing import TypedDict


class Length(TypedDict):
    """Of a text in characters, or of a list in entries."""

    max_length: int


class Whole(TypedDict):
    min_value: int
    max_value: int


class Figure(TypedDict):
    min_value: Decimal
    max_value: Decimal
    decimal_places: int


def allows(limit: Whole | Figure, number: int | Decimal) -> bool:
    return limit["min_value"] <= number <= limit["max_value"]


FIRST_DATE, LAST_DATE = date(1950, 1, 1), date(2099, 12, 31)
ID = Whole(min_value=1, max_value=2**53)  # JavaScript counts no further without gaps
REVISION = Whole(min_value=0, max_value=ID["max_value"])  # of a draft; or a roster's version
WEEKDAY = Whole(min_value=0, max_value=6)

WARD_NAME = Length(max_length=80)
WEEKEND_DAYS = Length(max_length=3)
HOLIDAY_NAME = Length(max_length=80)
COST_CENTRE = Length(max_length=40)

CODE = Length(max_length=3)  # of a shift or a kind of leave
SHIFT_NAME = Length(max_length=40)
PERCENT = Whole(min_value=0, max_value=100)
NOTE = Length(max_length=200)  # on a roster's cell or day
BREAK_MINUTES = Whole(min_value=0, max_value=600)

PERSON_NAME = Length(max_length=120)
STAFF_NUMBER = Length(max_length=20)
EMAIL = Length(max_length=254)
LABEL = Length(max_length=40)  # a grade, a skill or a contract group
LABELS = Length(max_length=50)  # one nurse's skills, or the grades that one cover counts
WEEKLY_HOURS = Figure(min_value=Decimal(0), max_value=Decimal(84), decimal_places=2)
BALANCE_HOURS = Figure(min_value=Decimal(-2000), max_value=Decimal(2000), decimal_places=2)
REASON = Length(max_length=200)

NURSES = Length(max_length=2000)  # in one list
MOST_GROUPS, MOST_SETS, MOST_ROLES, MOST_PAIRS = 100, 30, 12, 30  # of one ward

HEADCOUNT = Whole(min_value=0, max_value=999)  # nurses or patients on one shift
PATIENTS_PER_NURSE = Figure(min_value=Decimal("0.1"), max_value=Decimal(99), decimal_places=2)

STARS = Whole(min_value=0, max_value=30)
FIRM_WISHES = Whole(min_value=0, max_value=31)
PLACE = Whole(min_value=1, max_value=99)  # in a ranking
LEAVE_AMOUNT = Figure(min_value=Decimal(0), max_value=Decimal(4000), decimal_places=2)
FULL_WEEK = Figure(min_value=Decimal(1), max_value=WEEKLY_HOURS["max_value"], decimal_places=2)
LEAVE_NOTE = Length(max_length=300)

RUN_SECONDS = Whole(min_value=1, max_value=600)
