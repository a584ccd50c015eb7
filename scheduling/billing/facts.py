"""What pricing knows of the hospital whatever the dates, read in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple, TypeVar

from django.db.models import Model, QuerySet
from django.utils.translation import gettext as _

from scheduling.billing import dated
from scheduling.billing.dated import Dated
from scheduling.billing.tariff import Calendar, Tariff
from scheduling.models import Contract, Hospital, LeaveKind, Nurse, ShiftType, Ward
from scheduling.models.rates import FormerGrade, FormerHours

Row = TypeVar("Row", bound=Model)
Nurses = Collection[int] | None  # None is everybody


class Post(NamedTuple):
    """A contract."""

    ward_id: int
    first_day: date
    last_day: date
    weekly_minutes: Dated[int]


class Person(NamedTuple):
    staff_number: str
    name: str
    grades: Dated[str]  # empty if she has none
    posts: list[Post]

    def posts_on(self, day: date) -> list[Post]:
        return [post for post in self.posts if post.first_day <= day <= post.last_day]


def currency() -> str:
    return Hospital.objects.values_list("currency", flat=True).first() or ""


def only(rows: QuerySet[Row], nurses: Nurses, field: str = "nurse") -> QuerySet[Row]:
    return rows if nurses is None else rows.filter(**{f"{field}__in": nurses})


class Facts:
    def __init__(self, nurses: Nurses = None) -> None:
        self.nurses = nurses
        self.currency = currency()
        self.tariff = Tariff()
        wards = Ward.objects.prefetch_related("own_holidays", "holiday_choices")
        self.wards = {ward.pk: ward for ward in wards}
        self.people = _people(nurses)
        self.shift_names = dict(ShiftType.objects.values_list("pk", "name"))
        kinds = list(LeaveKind.objects.all())
        self.leave_names = {0: _("Sickness")} | {kind.pk: kind.name for kind in kinds}
        self.sickness = next((kind.pk for kind in kinds if not kind.is_planned), 0)

    def calendars(self, first: date, last: date) -> dict[int, Calendar]:
        """By ward. They reach a day further each way, as a shift may."""
        first, last = first - dated.DAY, last + 2 * dated.DAY
        return {
            pk: Calendar(ward.zone, frozenset(ward.holidays_between(first, last)))
            for pk, ward in self.wards.items()
        }


def _by_owner(rows: QuerySet[Any], *fields: str) -> dict[int, list[Any]]:
    found = defaultdict(list)
    for owner, *values in rows.values_list(*fields):
        found[owner].append(tuple(values))
    return found


def in_minutes(hours: Decimal) -> int:
    return round(hours * 60)


def _people(nurses: Nurses) -> dict[int, Person]:
    grades = _by_owner(only(FormerGrade.objects.all(), nurses), "nurse", "last_day", "grade__name")
    hours = _by_owner(
        only(FormerHours.objects.all(), nurses, "contract__nurse"),
        *("contract", "last_day", "weekly_hours"),
    )
    contracts = _by_owner(
        only(Contract.objects.order_by("pk"), nurses),
        *("nurse", "pk", "ward", "first_day", "last_day", "weekly_hours"),
    )

    def post(pk: int, ward_id: int, first: date, last: date | None, now: Decimal) -> Post:
        former = ((day, in_minutes(weekly)) for day, weekly in hours[pk])
        return Post(ward_id, first, last or date.max, dated.ending(former, in_minutes(now)))

    rows = only(Nurse.objects.all(), nurses, "pk")
    return {
        pk: Person(
            number, name, dated.ending(grades[pk], grade or ""), [post(*c) for c in contracts[pk]]
        )
        for pk, number, name, grade in rows.values_list("pk", "staff_number", "name", "grade__name")
    }
