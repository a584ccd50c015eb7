"""The periods that an imported roster falls in, or needs."""

from datetime import date, timedelta
from itertools import groupby

from scheduling.models import Period, Ward
from scheduling.models.periods import LONGEST_PERIOD

_LONGEST_HOLE = timedelta(7)  # such as the weekends that a clinic's chart leaves out


def periods_for(ward: Ward, days: list[date]) -> list[Period]:
    """In order. Days outside the ward's periods get new ones, which are not saved."""
    if not days:
        return []
    stored = list(ward.periods.filter(first_day__lte=days[-1], last_day__gte=days[0]))
    taken = {day for period in stored for day in period.dates}
    runs: list[list[date]] = []
    for day in (day for day in days if day not in taken):
        last = runs[-1][-1] if runs else date.min
        if day - last <= _LONGEST_HOLE and taken.isdisjoint(between := _after(last, day)):
            runs[-1] += between
        else:
            runs.append([day])
    new = [
        Period(ward=ward, first_day=part[0], last_day=part[-1])
        for run in runs
        for part in _parts(run)
    ]
    return sorted(stored + new, key=lambda period: period.first_day)


def _after(last: date, until: date) -> list[date]:
    return [last + timedelta(step + 1) for step in range((until - last).days)]


def _parts(run: list[date]) -> list[list[date]]:
    """What is too long for one period is cut into calendar months."""
    if len(run) <= LONGEST_PERIOD:
        return [run]
    return [list(days) for _month, days in groupby(run, key=lambda day: day.month)]
