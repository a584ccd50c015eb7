"""The tiring stretches of a roster, whatever rules the ward has. docs/law.md has the sources."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduling.planning.problem.spans import Span
from scheduling.planning.review.judging import Review
from scheduling.words import hours, short_range

_MOST_DAYS, _MOST_NIGHTS = 5, 3
_MOST_BETWEEN_DAYS_OFF, _LONGEST_SHIFT, _SHORT_REST = 48 * 60, 12 * 60, 11 * 60


class Stretch(NamedTuple):
    days: range
    why: str


class _Day(NamedTuple):
    day: int
    span: Span
    is_night: bool


def tiring_stretches(review: Review, nurse: int) -> list[Stretch]:
    """Those with a day in the period. Duties around it and on other wards count."""
    inputs, found = review.compiled.inputs, []
    spans, row = inputs.spans_of(nurse), review.without_clashes.matrix.choices[nurse].tolist()
    hers = [_Day(d, spans[d, c], c in inputs.nights) for d, c in enumerate(row) if c in inputs.work]
    hers += (_Day(s.day, s.span, s.is_night) for s in inputs.fixed[nurse] if not s.is_call_out)
    for first, last, why in _stretches(sorted(hers)):
        if first < len(row) and last >= 0:
            dates = short_range(inputs.layout.date(first), inputs.layout.date(last))
            found.append(Stretch(range(first, last + 1), f"{why} ({dates})"))
    return found


def _runs(duties: list[_Day]) -> Iterator[list[_Day]]:
    places = {day: place for place, day in enumerate(sorted({duty.day for duty in duties}))}
    return (list(run) for _key, run in groupby(duties, lambda duty: duty.day - places[duty.day]))


def _stretches(duties: list[_Day]) -> Iterator[tuple[int, int, str]]:
    for run in _runs(duties):
        first, last, paid = run[0].day, run[-1].day, sum(duty.span.paid for duty in run)
        if last - first >= _MOST_DAYS:
            yield first, last, _("{number} days in a row").format(number=last - first + 1)
        elif paid > _MOST_BETWEEN_DAYS_OFF:
            yield first, last, _("{hours} hours between two days off").format(hours=hours(paid))
    for run in _runs([duty for duty in duties if duty.is_night]):
        if len(run) > _MOST_NIGHTS:
            yield run[0].day, run[-1].day, _("{number} nights in a row").format(number=len(run))
    for duty in duties:
        if duty.span.paid > _LONGEST_SHIFT:
            yield (
                duty.day,
                duty.day,
                _("{hours} hours in one day").format(hours=hours(duty.span.paid)),
            )
    for one, later in pairwise(duties):
        if one.day < later.day and (rest := later.span.start - one.span.end) <= _SHORT_REST:
            yield one.day, later.day, _("{hours} hours’ rest").format(hours=hours(max(rest, 0)))
