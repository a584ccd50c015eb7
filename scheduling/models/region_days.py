"""A region's holidays in one year, with each substitute day tied to the day that it stands for.

The `holidays` library gives a list with substitutes and a list without, and does not say which
day stands for which. That is worked out here from the two.
"""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from functools import cache, lru_cache
from typing import NamedTuple

from scheduling.models import regions

PUBLIC, CUSTOMARY, DROPPED = "public", "de_facto", "dropped"
_FURTHEST = 10  # days from a holiday to its substitute

Named = tuple[date, str]


class RegionDay(NamedTuple):
    day: date
    name: str
    holiday: str  # the same in every year, and for its substitute
    category: str = PUBLIC
    stands_for: date | None = None
    substitute: date | None = None
    was_moved: bool = False  # the official list has the substitute in place of the day itself


@cache
def _language(code: str) -> str | None:
    """Always one that the library has, since it otherwise takes the server's from LANG."""
    found = regions.source(code)
    own = found.default_language or ""
    wanted = [own] * own.startswith("en") + ["en_GB", "en_US", own]
    return next((name for name in wanted if name in found.supported_languages), None)


@lru_cache(maxsize=4096)
def _listed(code: str, category: str, year: int, *, observed: bool) -> frozenset[Named]:
    found = regions.source(
        code, years=year, categories=category, observed=observed, language=_language(code)
    )
    return frozenset((day, name) for day in found for name in found.get_list(day))


def _plain(name: str) -> str:
    return name.removesuffix(" (estimated)")


class _Lists:
    """With the years on either side, since New Year's Day can have its substitute in December."""

    def __init__(self, code: str, category: str, year: int) -> None:
        def around(*, observed: bool) -> set[Named]:
            years = range(max(year - 1, date.min.year), min(year + 1, date.max.year) + 1)
            return {n for y in years for n in _listed(code, category, y, observed=observed)}

        self.official, self.actual = around(observed=True), around(observed=False)
        self.weekend = regions.source(code, years=year).weekend

    def is_weekend(self, day: date) -> bool:
        return day.weekday() in self.weekend

    def _is_lost(self, holiday: Named) -> bool:
        """Whether it gives office staff no day off of its own."""
        day = holiday[0]
        return self.is_weekend(day) or holiday not in self.official or _on(day, self.official) > 1

    def _adjoin(self, first: date, last: date) -> bool:
        between = (first + timedelta(n) for n in range(1, (last - first).days))
        return first < last and all(self.is_weekend(d) or _on(d, self.official) for d in between)

    def pairs(self) -> dict[Named, Named]:
        """Each substitute's holiday. An added day that stands for none, as a bridge, is absent."""
        found: dict[Named, Named] = {}
        added = sorted(self.official - self.actual)
        free = sorted(filter(self._is_lost, self.actual))
        # By name first. Japan's is just "Substitute Holiday", on the first free day after.
        for by_name in (True, False):
            for day, name in (new for new in added if new not in found):
                fitting = [
                    (then, holiday)
                    for then, holiday in free
                    if 0 < abs((day - then).days) <= _FURTHEST
                    and (_plain(holiday) in name if by_name else self._adjoin(then, day))
                ]
                if fitting:
                    found[day, name] = min(fitting, key=lambda lost: abs(day - lost[0]))
                    free.remove(found[day, name])
        return found


def _on(day: date, holidays: Iterable[Named]) -> int:
    return sum(then == day for then, _name in holidays)


def _paired(lists: _Lists, category: str) -> Iterator[RegionDay]:
    pairs = lists.pairs()
    replaced = {}
    for (day, name), (then, holiday) in pairs.items():
        was_moved = (then, holiday) not in lists.official
        new = RegionDay(day, name, _plain(holiday), category)
        if was_moved and (lists.is_weekend(day) or not lists.is_weekend(then)):
            # Not in lieu of a weekend: Colombia keeps Epiphany itself on a Monday.
            yield new
            continue
        yield new._replace(stands_for=then, was_moved=was_moved)
        # Of two holidays on one weekday, one stays.
        if lists.is_weekend(then) or _on(then, lists.actual) == 1:
            replaced[then, holiday] = day
    for named in (lists.official | lists.actual) - pairs.keys():
        day, name = named
        own = RegionDay(day, name, _plain(name), category)
        if named in lists.official or named in replaced:
            yield own._replace(
                substitute=replaced.get(named), was_moved=named not in lists.official
            )
        elif lists.is_weekend(day) and named not in pairs.values():
            yield own._replace(category=DROPPED)  # Spain lists no holiday that falls on a Sunday


@lru_cache(maxsize=1024)
def _of_category(code: str, category: str, year: int) -> list[RegionDay]:
    found = (d for d in _paired(_Lists(code, category, year), category) if d.day.year == year)
    # So that a choice about the banks' Christmas Day is none about the public one.
    found = (
        d if d.category == PUBLIC else d._replace(holiday=f"{d.holiday} ({d.category})")
        for d in found
    )
    return sorted(found, key=lambda found: (found.day, found.name))


@cache
def _categories(code: str) -> list[str]:
    """Not the schools', whose holidays last for weeks."""
    return [name for name in regions.source(code).supported_categories if name != "school"]


def days_of(code: str, year: int, *, with_others: bool = False) -> list[RegionDay]:
    """The public and customary days. The others are those of banks, faiths and the like."""
    if not code:
        return []
    usual = [name for name in (PUBLIC, CUSTOMARY) if name in _categories(code)]
    others = [name for name in _categories(code) if with_others and name not in usual]
    return [day for category in usual + others for day in _of_category(code, category, year)]
