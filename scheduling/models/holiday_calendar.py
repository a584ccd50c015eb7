"""Which days are holidays on a ward, and what each is called. Everything else asks here."""

from calendar import isleap
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple, Protocol

from django.db import models
from django.utils.translation import gettext_lazy as _

from scheduling.models.region_days import CUSTOMARY, PUBLIC, RegionDay, days_of

OWN = "own"
BETWEEN_NAMES = "; "


class Counting(models.TextChoices):
    """What counts when a holiday has a substitute day."""

    ACTUAL = "actual", _("The actual day")
    SUBSTITUTE = "substitute", _("The substitute day")
    BOTH = "both", _("Both days")


class State(models.TextChoices):
    """Where a date has several holidays, the earliest of these is the date's."""

    COUNTS = "counts"
    REMOVED = "removed"
    PASSED_OVER = "passed_over"  # for its substitute, or for its actual day
    OFFERED = "offered"


class Dated(Protocol):
    @property
    def day(self) -> date: ...
    @property
    def name(self) -> str: ...
    @property
    def every_year(self) -> bool: ...


class Choice(Dated, Protocol):
    @property
    def is_kept(self) -> bool: ...


class CalendarDay(NamedTuple):
    day: date
    name: str
    state: State
    category: str
    stands_for: date | None
    substitute: date | None
    every_year: bool  # of the ward's addition or removal, if it made one
    holidays: list[str]


@dataclass(frozen=True)
class HolidayCalendar:
    region: str
    counting: str = Counting.BOTH
    official_only: bool = False
    own: Sequence[Dated] = ()
    choices: Sequence[Choice] = ()

    def between(self, first: date, last: date) -> dict[date, str]:
        with_others = any(choice.is_kept for choice in self.choices)
        return {
            found.day: found.name
            for year in range(first.year, last.year + 1)
            for found in self.year(year, with_others=with_others)
            if found.state == State.COUNTS and first <= found.day <= last
        }

    def on(self, day: date) -> CalendarDay | None:
        return next((found for found in self.year(day.year) if found.day == day), None)

    def year(self, year: int, *, with_others: bool = True) -> list[CalendarDay]:
        """In order, with the dates that do not count but could."""
        once = {c.day: c.is_kept for c in self.choices if not c.every_year}
        yearly = self._yearly(year)
        dates = defaultdict(list)
        for found in [*self._own(year), *days_of(self.region, year, with_others=with_others)]:
            state = self._state(found, once.get(found.day), yearly.get(found.holiday))
            dates[found.day].append((state, found))
        repeating = {own.name for own in self.own if own.every_year} | yearly.keys()
        return [_merged(dates[day], set() if day in once else repeating) for day in sorted(dates)]

    def _own(self, year: int) -> list[RegionDay]:
        names = {
            own.day.replace(year=year): own.name
            for own in sorted(self.own, key=lambda own: own.day)
            if own.day.year == year or (own.every_year and own.day.year < year)
            if isleap(year) or (own.day.month, own.day.day) != (2, 29)
        }
        return [RegionDay(day, name, name, OWN) for day, name in names.items()]

    def _yearly(self, year: int) -> dict[str, bool]:
        """Whether each holiday is kept, by the latest choice made for that year or before."""
        kept: dict[str, bool] = {}
        for choice in sorted(self.choices, key=lambda choice: choice.day):
            if choice.every_year and choice.day.year <= year:
                names = set(choice.name.split(BETWEEN_NAMES))
                then = days_of(self.region, choice.day.year, with_others=True)
                if names.isdisjoint([d.holiday for d in then] + [own.name for own in self.own]):
                    # A later release of the library has renamed it.
                    names = {found.holiday for found in then if found.day == choice.day}
                kept |= dict.fromkeys(names, choice.is_kept)
        return kept

    def _state(self, found: RegionDay, once: bool | None, yearly: bool | None) -> State:
        if once:
            return State.COUNTS
        usual = (OWN, PUBLIC) if self.official_only else (OWN, PUBLIC, CUSTOMARY)
        if found.category not in usual and not yearly:
            return State.OFFERED
        if not self._is_the_day(found):
            return State.PASSED_OVER
        return State.REMOVED if False in (once, yearly) else State.COUNTS

    def _is_the_day(self, found: RegionDay) -> bool:
        if found.was_moved and self.official_only:
            return found.stands_for is not None
        if found.stands_for:
            return self.counting != Counting.ACTUAL
        return not found.substitute or self.counting != Counting.SUBSTITUTE


def _merged(judged: list[tuple[State, RegionDay]], repeating: set[str]) -> CalendarDay:
    """The ward's own name for a date hides the region's, and that hides the banks'."""
    state = min((state for state, _found in judged), key=list(State).index)
    alike = [found for its_state, found in judged if its_state == state]
    first = alike[0]
    names = [found.name for found in alike if found.category == first.category]
    return CalendarDay(
        day=first.day,
        name=BETWEEN_NAMES.join(names),
        state=state,
        category=first.category,
        stands_for=first.stands_for,
        substitute=first.substitute,
        every_year=first.holiday in repeating,
        holidays=sorted({found.holiday for found in alike}),
    )
