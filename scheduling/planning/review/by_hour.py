"""How many nurses are on duty through each day, against what cover by the clock needs."""

from collections import Counter
from datetime import date
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from scheduling.planning.problem.spans import minutes_since_1970
from scheduling.planning.review.judging import Review

STEP = 15  # minutes


class Day(NamedTuple):
    date: date
    on_duty: list[int]  # for each STEP of its real length
    needed: list[int]


def by_hour(review: Review) -> list[Day]:
    """Those who count as cover, with bank and agency staff. Nobody on call is among them."""
    inputs = review.compiled.inputs
    midnights = [
        minutes_since_1970(inputs.ward.instant(inputs.layout.date(d)))
        for d in range(len(inputs.days) + 1)
    ]
    on_duty, needed = np.zeros((2, (midnights[-1] - midnights[0]) // STEP), dtype=np.int64)

    def steps(start: int, end: int) -> slice:
        return slice(*(max(-(-(minute - midnights[0]) // STEP), 0) for minute in (start, end)))

    rows = review.without_clashes.matrix.choices.tolist()
    cells = [
        (n, day, c)
        for n, row in enumerate(rows)
        for day, c in enumerate(row)
        if inputs.gives_cover[n, day]
    ]
    cells += ((n, -1, inputs.worked((n, -1))) for n in inputs.nurses if inputs.gives_cover[n, 0])
    cells += ((-1, *cell) for cell in inputs.booked.elements())
    spans = Counter(
        inputs.own_spans.get((nurse, day, shift.pk)) or inputs.shift_spans[day, shift.pk]
        for nurse, day, choice in cells
        for shift in inputs.plans.parts.get(choice, ())
        if shift.gives_cover and not shift.is_on_call
    )
    for span, nurses in spans.items():
        on_duty[steps(span.start, span.end)] += nurses
    for need in (need for need in inputs.needs if not need.who):
        for when in map(inputs.layout.date, range(-1, len(inputs.days))):
            level = need.level_on(when, is_holiday=when in inputs.holidays)
            if level and (window := need.instants_on(inputs.ward, when)):
                part = steps(*map(minutes_since_1970, window))
                needed[part] = np.maximum(needed[part], level.least)
    if -1 not in inputs.published_days:  # Who is on from the night before is not known.
        eve = (inputs.shift_spans[-1, s.pk].end for s in inputs.cover_shifts if not s.is_on_call)
        needed[steps(midnights[0], max(eve, default=0))] = 0
    days = (steps(start, end) for start, end in pairwise(midnights))
    return [
        Day(when, on_duty[d].tolist(), needed[d].tolist())
        for when, d in zip(inputs.dates, days, strict=True)
    ]
