"""What each nurse was given, beside her fair share, for the fairness charts."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import timedelta

from django.db.models import F

from scheduling.models import Nurse, Record, Ward
from scheduling.timeline import Staff
from scheduling.timeline.hours import Hours

_BURDENS = ("nights", "weekend_shifts", "holiday_shifts")


@dataclass(frozen=True)
class Bar:
    value: float
    fair: float
    scale: float  # the same for every nurse, so that bars compare down a column

    @property
    def length(self) -> float:
        return 100 * self.value / self.scale

    @property
    def mark(self) -> float:
        return 100 * self.fair / self.scale


@dataclass(frozen=True)
class Load:
    nurse: Nurse
    wishes: Bar | None  # the share met, beside the ward's; None if she made none
    burdens: list[Bar]  # nights, weekend shifts and public holidays


def _sum(records: Iterable[Record], name: str) -> int:
    return sum(getattr(record, name) for record in records)


def loads(records: list[Record]) -> list[Load]:
    """A fair share is the ward's total, divided in proportion to the hours each was due."""
    hers: dict[Nurse, list[Record]] = defaultdict(list)
    for record in records:
        hers[record.nurse].append(record)
    due = {nurse: _sum(own, "due_minutes") for nurse, own in hers.items()}
    all_due = max(sum(due.values()), 1)
    bars: dict[Nurse, list[Bar]] = defaultdict(list)
    for name in _BURDENS:
        counts = {nurse: _sum(own, name) for nurse, own in hers.items()}
        per_minute = sum(counts.values()) / all_due
        scale = max([1, *counts.values(), *(per_minute * minutes for minutes in due.values())])
        for nurse, count in counts.items():
            bars[nurse].append(Bar(count, per_minute * due[nurse], scale))
    average = _sum(records, "wishes_met") / max(_sum(records, "wishes_made"), 1)

    def wishes(own: list[Record]) -> Bar | None:
        made = _sum(own, "wishes_made")
        return Bar(_sum(own, "wishes_met") / made, average, 1) if made else None

    return [Load(nurse, wishes(own), bars[nurse]) for nurse, own in hers.items()]


def twelve_months(ward: Ward) -> list[Load]:
    """Over the published periods that have a day in the year up to today, each taken whole."""
    first, today = ward.today() - timedelta(364), ward.today()
    records = Record.objects.filter(
        roster__is_current=True,
        roster__period__ward=ward,
        roster__period__first_day__lte=today,
        roster__period__last_day__gte=first,
    ).annotate(period_id=F("roster__period"))
    lean = records.select_related("nurse").defer(*Record.BULKY).order_by("nurse__name", "nurse")
    hours = Hours(ward, Staff.of(ward), first, today)
    return loads([hours.bring_up_to_date(record, record.period_id) for record in lean])
