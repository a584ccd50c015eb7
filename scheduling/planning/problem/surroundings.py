"""What nurses work far before and after a period, for limits over weeks, months and years."""

from collections import defaultdict
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from scheduling.models import DayPlan
from scheduling.planning.problem.day_plans import Token
from scheduling.planning.problem.inputs import PeriodInputs
from scheduling.timeline import Absence, Duty, Timeline

_STEP = 64  # Rules of about the same reach share one reading.


class Surroundings:
    """Arrays are [nurse, day + reach]. They leave out what the period's own choices stand for."""

    def __init__(self, inputs: PeriodInputs, reach: int) -> None:
        self.inputs, self.reach = inputs, reach
        self.days = range(-reach, len(inputs.days) + reach)
        dates = map(inputs.layout.date, (self.days[0], self.days[-1]))
        self._timeline = Timeline(inputs.timeline.staff, *dates)

    def sums(self, values: NDArray[np.generic], window: range) -> list[float]:
        """[nurse]"""
        part = values[:, window.start + self.reach : window.stop + self.reach]
        found: list[float] = part.sum(axis=1).tolist()
        return found

    def known_part(self, nurse: int, window: range) -> range:
        """From its first known day to its last. It must have one."""
        days = np.flatnonzero(
            self.known[nurse, window.start + self.reach : window.stop + self.reach]
        )
        return window[days[0] : days[-1] + 1]

    def _empty(self) -> NDArray[np.int64]:
        return np.zeros((len(self.inputs.nurses), len(self.days)), dtype=np.int64)

    @cached_property
    def _duties(self) -> dict[tuple[int, int], list[Duty]]:
        inputs, found = self.inputs, defaultdict(list)
        for pk, duties in self._timeline.duties.items():
            for duty in duties:
                day = inputs.layout.day(duty.day)
                is_chosen = duty.ward_id == inputs.ward.pk and day in inputs.days
                if not duty.void and (duty.is_call_out or not is_chosen):
                    found[inputs.layout.rows[pk], day + self.reach].append(duty)
        return found

    @cached_property
    def minutes(self) -> NDArray[np.int64]:
        """On any ward."""
        minutes = self._empty()
        for cell, duties in self._duties.items():
            minutes[cell] = sum(duty.minutes for duty in duties)
        return minutes

    def _count(self, *, nights: bool) -> NDArray[np.int64]:
        counts, types = self._empty(), self._timeline.staff.shift_types
        for cell, duties in self._duties.items():
            shifts = (types[duty.shift_type_id] for duty in duties if not duty.is_call_out)
            counts[cell] = any(not s.is_standby and (s.is_night or not nights) for s in shifts)
        return counts

    @cached_property
    def worked(self) -> NDArray[np.int64]:
        """1 for a day worked on any ward."""
        return self._count(nights=False)

    @cached_property
    def nights(self) -> NDArray[np.int64]:
        return self._count(nights=True)

    def holding(self, tokens: list[Token]) -> NDArray[np.int64]:
        """1 for a day that holds one of this ward's shifts, sets or roles."""
        counts, matches = self._empty(), self.inputs.plans.matches
        for cell, duties in self._duties.items():
            plans = (DayPlan(d.shift_type_id, d.role_id) for d in duties if not d.is_call_out)
            counts[cell] = any(matches(plan, token) for plan in plans for token in tokens)
        return counts

    @cached_property
    def known(self) -> NDArray[np.bool_]:
        """Days in the period, or with a roster that has her, on which she is on the staff."""
        inputs, timeline = self.inputs, self._timeline
        known = np.zeros(self._empty().shape, dtype=np.bool_)
        versions = [(v.pk, v.ward_id, v.first_day, v.last_day) for v in timeline.versions.values()]
        own = 0, inputs.ward.pk, inputs.dates[0], inputs.dates[-1]
        for nurse, pk in enumerate(inputs.layout.nurse_ids):
            for version, ward_id, first, last in (*versions, own) if inputs.period.pk else versions:
                post = inputs.posts[nurse].person.posts.get(ward_id)
                row = timeline.rows.get((version, pk))
                if post and (not version or (row and not row.unknown)):
                    for spell in post.within(max(first, timeline.first), min(last, timeline.last)):
                        start, end = (inputs.layout.day(day) + self.reach for day in spell)
                        known[nurse, start : end + 1] = True
        return known | (self.minutes > 0)

    @cached_property
    def weeks(self) -> NDArray[np.float64]:
        """Each known day's share of her week. Leave and sickness have none, so they are neutral."""
        inputs, layout = self.inputs, self.inputs.layout
        shares = np.zeros(self.known.shape)
        for nurse, post in enumerate(inputs.posts):
            for first, last, terms in post.terms.stretches(
                self._timeline.first, self._timeline.last
            ):
                start, stop = layout.day(first), layout.day(last) + 1
                days = map(layout.date, range(start, stop))
                shares[nurse, start + self.reach : stop + self.reach] = list(
                    map(terms.cycle.share, days)
                )
        for absence in self._timeline.absences:
            cell = layout.rows[absence.nurse_id], layout.day(absence.day) + self.reach
            is_whole = not absence.is_part and (absence.leave or not self._went_home(absence))
            shares[cell] *= not is_whole
        return shares * self.known

    def _went_home(self, absence: Absence) -> bool:
        duty = self._timeline.duty(
            absence.nurse_id, self._timeline.staff.wards[absence.ward_id], absence.day
        )
        return bool(duty and duty.minutes)


def surroundings(inputs: PeriodInputs, reach: int) -> Surroundings:
    return _kept(inputs, -(-reach // _STEP) * _STEP)


@lru_cache(maxsize=4)
def _kept(inputs: PeriodInputs, reach: int) -> Surroundings:
    return Surroundings(inputs, reach)
