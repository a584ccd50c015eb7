"""The ward's cover needs, day by day, as who counts on which plans."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from scheduling.models import CoverNeed
from scheduling.planning.problem.inputs import PeriodInputs
from scheduling.planning.problem.spans import Span, minutes_since_1970, span_of
from scheduling.timeline import Terms
from solvers import Roster


@dataclass(frozen=True)
class Demand:
    need: CoverNeed
    day: int
    choices: tuple[int, ...]
    nurses: tuple[int, ...]  # who counts
    least: int
    wanted: int
    most: int | None
    # Taken off the numbers above: bank and agency staff, and duties that no choice stands for.
    booked: int = 0
    # By the clock, a need has a demand for each stretch in which the same shifts are on.
    stretch: tuple[datetime, datetime] | None = None
    eve_choices: tuple[int, ...] = ()  # of the day before, which run into that stretch
    shown_on: int | None = None  # the need's day, if only the eve's shifts count and `day` is that

    @property
    def source(self) -> str:
        return f"{self.need.source}:{self.stretch[0]:%F %R}" if self.stretch else self.need.source

    @property
    def what(self) -> str:
        return "{:%H:%M}–{:%H:%M}".format(*self.stretch) if self.stretch else self.need.what

    @property
    def column(self) -> int:
        return self.day if self.shown_on is None else self.shown_on

    @property
    def cells(self) -> list[tuple[int, int]]:
        """Each (day, choice) that counts."""
        return [(self.day, c) for c in self.choices] + [(self.day - 1, c) for c in self.eve_choices]

    def on_duty(self, roster: Roster) -> int:
        return sum(int((roster[:, day].take(self.nurses) == c).sum()) for day, c in self.cells)


def who_counts(need: CoverNeed, terms: Iterable[Terms]) -> tuple[int, ...]:
    """By their places in `terms`."""
    grades = set(need.grades.all())
    return tuple(
        nurse
        for nurse, hers in enumerate(terms)
        if hers.gives_cover
        and (need.skill is None or need.skill in hers.skills)
        and (not grades or hers.grade in grades)
        and (need.staff_group is None or need.staff_group in hers.staff_groups)
    )


def read_demands(inputs: PeriodInputs) -> list[Demand]:
    """A need's days come together.

    Bank and agency staff have no grade or skill, so they count only where any nurse will do.
    """
    changes = {0} | {days.start for hers in inputs.terms for days, _terms in hers}
    terms = {day: [inputs.terms_on(nurse, day) for nurse in inputs.nurses] for day in changes}
    demands = []
    for need in inputs.needs:
        choices = inputs.plans.counting(need, inputs.plans.shifts_for(need))
        takes_anyone, is_by_clock = not need.who, need.starts is not None
        # The last night covers the first morning of the next period.
        for day in range(len(inputs.days) + is_by_clock):
            if day in changes:
                nurses = who_counts(need, terms[day])
            when = inputs.layout.date(day)
            level = need.level_on(when, is_holiday=when in inputs.holidays)
            least, wanted, most = (
                (level.least, level.wanted, level.maximum) if level else (0, 0, None)
            )
            most = None if most is None else max(most, wanted)
            whole = Demand(need, day, choices, nurses, least, wanted, most)
            for demand in _stretches(inputs, whole) if is_by_clock else [whole]:
                booked = sum(inputs.booked[cell] for cell in demand.cells) if takes_anyone else 0
                demands.append(_less(demand, booked) if booked else demand)
    return demands


def _less(demand: Demand, number: int) -> Demand:
    least, wanted = max(demand.least - number, 0), max(demand.wanted - number, 0)
    return replace(demand, least=least, wanted=wanted, booked=demand.booked + number)


def _stretches(inputs: PeriodInputs, whole: Demand) -> Iterator[Demand]:
    """A shift counts while it is on, its break included."""
    need, day, when = whole.need, whole.day, inputs.layout.date(whole.day)
    opens, closes = map(minutes_since_1970, need.instants_on(inputs.ward, when) or ())
    ids = inputs.plans.shifts_for(need)
    usual = {(d, pk): inputs.shift_spans[d, pk] for d in range(day - 1, day + 2) for pk in ids}
    own = _own_spans(inputs, whole, ids)
    edges = {edge for span in (*usual.values(), *own.values()) for edge in span[:2]}
    cuts = sorted({opens, closes, *(edge for edge in edges if opens < edge < closes)})
    found = []
    for start, end in pairwise(cuts):
        on = [cell for cell, span in usual.items() if span.start <= start < span.end]
        last = max((d for d, _pk in on), default=min(day, inputs.days[-1]))
        is_unknown = any(d < 0 for d, _pk in on) and -1 not in inputs.published_days
        if is_unknown or last not in inputs.days or (day not in inputs.days and not on):
            continue
        unlike = {
            nurse: span.start <= start < span.end
            for (nurse, d, pk), span in own.items()
            if (span.start <= start < span.end) != (d >= 0 and (d, pk) in on)
        }
        zone, counting = inputs.ward.zone_on(when), inputs.plans.counting
        part = replace(
            whole,
            day=last,
            shown_on=min(day, inputs.days[-1]),
            choices=counting(need, (pk for d, pk in on if d == last)),
            eve_choices=counting(need, (pk for d, pk in on if 0 <= d == last - 1)),
            nurses=tuple(nurse for nurse in whole.nurses if nurse not in unlike),
            stretch=(
                datetime.fromtimestamp(start * 60, zone),
                datetime.fromtimestamp(end * 60, zone),
            ),
            most=None if whole.most is None else max(whole.most - sum(unlike.values()), 0),
        )
        found.append(_less(part, sum(unlike.values())))
    return _thinnest(found) if whole.most is None else iter(found)


def _own_spans(
    inputs: PeriodInputs, whole: Demand, ids: list[int]
) -> dict[tuple[int, int, int], Span]:
    """Of those who count: duties at other times than usual, and those of the period's eve."""
    need, near = whole.need, range(whole.day - 1, whole.day + 2)
    found = {} if need.role_id else {k: s for k, s in inputs.own_spans.items() if k[1] in near}
    for nurse in whole.nurses if whole.day == 0 else ():
        for duty in inputs.day_duties.get((nurse, -1), ()):
            if not duty.void and need.role_id in (None, duty.role_id):
                found[nurse, -1, duty.shift_type_id] = span_of(duty.times)
    return {key: span for key, span in found.items() if key[0] in whole.nurses and key[2] in ids}


def _thinnest(demands: list[Demand]) -> Iterator[Demand]:
    """A stretch that has all who are on in another, and more, cannot be the shorter of staff."""

    def has_all_of(one: Demand, other: Demand) -> bool:
        has_the_same = {*one.cells} >= {*other.cells} and {*one.nurses} >= {*other.nurses}
        return has_the_same and one.booked >= other.booked

    for index, one in enumerate(demands):
        if not any(
            has_all_of(one, other) and (place < index or not has_all_of(other, one))
            for place, other in enumerate(demands)
            if place != index
        ):
            yield one


def can_count(inputs: PeriodInputs, demands: Iterable[Demand]) -> NDArray[np.bool_]:
    """[nurse, day, choice]: whether she would count towards one of them that wants anyone."""
    counts = np.zeros(inputs.shape, dtype=np.bool_)
    for demand in demands:
        for day, choice in demand.cells if demand.wanted else ():
            counts[list(demand.nurses), day, choice] = True
    return counts
