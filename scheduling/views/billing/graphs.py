"""Columns of cost and of hours over time. Places are percentages, so text keeps its size."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from datetime import date, timedelta
from decimal import Decimal
from math import ceil, floor, log10
from typing import NamedTuple

from django.utils.formats import date_format, number_format
from django.utils.translation import gettext as _

from scheduling.billing.money import written
from scheduling.billing.months import month_of
from scheduling.billing.totals import Totals
from scheduling.words import hours

_MOST_LABELS = 4


class Column(NamedTuple):
    left: float
    width: float
    height: float
    planned: float | None  # the height of its mark
    label: str  # empty for most, which have no room
    title: str


class Chart(NamedTuple):
    title: str
    top: str
    columns: list[Column]


class _Step(NamedTuple):
    most_days: int
    start_of: Callable[[date], date]
    written: str
    cost: str
    hours: str


def _steps() -> list[_Step]:
    def monday(day: date) -> date:
        return day - timedelta(day.weekday())

    return [
        _Step(62, lambda day: day, "j M", _("Cost by day"), _("Hours by day")),
        _Step(190, monday, "j M", _("Cost by week"), _("Hours by week")),
        _Step(10**6, month_of, "M Y", _("Cost by month"), _("Hours by month")),
    ]


def _round_up(value: float) -> int:
    unit = 10 ** max(floor(log10(max(value, 1))) - 1, 0)
    return int(max(ceil(value / unit) * unit, 1))


def charts(days: Mapping[date, Totals], currency: str) -> list[Chart]:
    if not any(totals.minutes for totals in days.values()):
        return []
    first, length = min(days), (max(days) - min(days)).days + 1
    step = next(step for step in _steps() if length <= step.most_days)
    costs: dict[date, Decimal] = defaultdict(Decimal)
    worked, planned = defaultdict[date, int](int), defaultdict[date, int](int)
    for day in (first + timedelta(offset) for offset in range(length)):
        totals, start = days.get(day, Totals()), step.start_of(day)
        costs[start] += totals.priced
        worked[start] += totals.minutes
        planned[start] += totals.planned_minutes
    slot, every = 100 / max(len(costs), 7), ceil(max(len(costs), 7) / _MOST_LABELS)

    def column(index: int, start: date, height: float, mark: float | None, said: str) -> Column:
        when = date_format(start, step.written)
        label = when if index % every == 0 and index * slot < 85 else ""
        return Column((index + 0.1) * slot, 0.8 * slot, height, mark, label, f"{when}: {said}")

    most = _round_up(max(*worked.values(), *planned.values()) / 60)
    text = _("{worked} worked, {planned} planned")
    columns = [
        column(
            index,
            start,
            worked[start] / 0.6 / most,
            planned[start] / 0.6 / most,
            text.format(worked=hours(worked[start]), planned=hours(planned[start])),
        )
        for index, start in enumerate(worked)
    ]
    top = _("{number} hours").format(number=number_format(most, force_grouping=True))
    found = [Chart(step.hours, top, columns)]
    if not any(totals.unpriced for totals in days.values()):
        most = _round_up(float(max(costs.values())))
        columns = [
            column(index, start, 100 * float(cost) / most, None, written(cost, currency))
            for index, (start, cost) in enumerate(costs.items())
        ]
        found.insert(0, Chart(step.cost, written(Decimal(most), currency), columns))
    return found
