"""The six kinds of rule in which every ward rule, paper model and benchmark is written.

Nurses and days count from 0. Shifts count from 1, and shift 0 is a day off.
`evaluate.py` is the exact definition of each kind.
"""

from dataclasses import dataclass
from typing import Final, Literal

Price = int | Literal["hard", "shortfall"]
"""What one missed unit costs. The tiers are strict: hard, then shortfall, then score points."""

HARD: Final = "hard"
SHORTFALL: Final = "shortfall"
UNLISTED: Final = -1


@dataclass(frozen=True, slots=True)
class Bound:
    """One side of a range. Priced bounds add up, so several make any convex price."""

    side: Literal["least", "most"]
    limit: int
    price: Price = HARD

    def missed_by(self, value: int) -> int:
        return max(self.limit - value if self.side == "least" else value - self.limit, 0)


def at_least(limit: int, price: Price = HARD) -> Bound:
    return Bound("least", limit, price)


def at_most(limit: int, price: Price = HARD) -> Bound:
    return Bound("most", limit, price)


@dataclass(frozen=True, slots=True, kw_only=True)
class Cover:
    """Bounds a weighted count of `nurses` on any of `shifts`, summed over `days`.

    `weights` has one entry per nurse listed, and may be negative. None counts each as 1.
    `eve_shifts` count too, on the day before each of `days`, as a night covers the next morning.
    """

    nurses: tuple[int, ...]
    days: tuple[int, ...]
    shifts: tuple[int, ...]
    bounds: tuple[Bound, ...]
    weights: tuple[int, ...] | None = None
    source: str = ""
    eve_shifts: tuple[int, ...] = ()

    @property
    def shifts_by_day(self) -> list[tuple[int, tuple[int, ...]]]:
        """What counts, as often as its day is listed. The eve of day 0 is outside the period."""
        shifts, eve_shifts = (tuple(sorted(set(some))) for some in (self.shifts, self.eve_shifts))
        eves = [(day - 1, eve_shifts) for day in self.days if day and eve_shifts]
        return [(day, shifts) for day in self.days] + eves


@dataclass(frozen=True, slots=True, kw_only=True)
class Total:
    """Bounds, for each of `nurses`, `base` plus a weighted sum over her cells on `days`.

    `weights` has a row for each day listed, or one row for them all. A row is indexed by shift.
    `base` carries in what was worked outside the period.
    """

    nurses: tuple[int, ...]
    days: tuple[int, ...]
    weights: tuple[tuple[int, ...], ...]
    bounds: tuple[Bound, ...]
    base: int = 0
    source: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Run:
    """Bounds the length of each nurse's unbroken runs on `shifts`, fixed days included.

    `span` is the first and last day on which the rule applies; None is the whole period.
    An upper bound judges the runs that have a day in the span. A lower bound also judges those
    that a day in the span cuts short, but never a run that reaches the edge of the known days,
    because it may go on outside.
    """

    nurses: tuple[int, ...]
    shifts: tuple[int, ...]
    bounds: tuple[Bound, ...]
    span: tuple[int, int] | None = None
    source: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Pattern:
    """Prices each time a nurse works one shift from each of `steps` on consecutive days.

    `starts` are the days on which a match may begin, negative for fixed days before the period;
    None is any day. A match counts if all its days are known and one is in the period.
    """

    nurses: tuple[int, ...]
    steps: tuple[tuple[int, ...], ...]
    price: Price = HARD
    starts: tuple[int, ...] | None = None
    source: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Groups:
    """Bounds, for each of `nurses`, `base` plus the number of `groups` she works in.

    A group is a set of (day, shift) cells; she works in it if she takes any. Groups may overlap.
    """

    nurses: tuple[int, ...]
    groups: tuple[tuple[tuple[int, int], ...], ...]
    bounds: tuple[Bound, ...]
    base: int = 0
    source: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Stability:
    """Prices each blocking pair between the nurses' ranked lists and the hospital's order.

    `ranks[nurse][day][shift]` is 0 for a first choice, equal for ties, and UNLISTED for a shift
    left out. The hospital prefers the lowest `priority[nurse]`. A shift has `places[day][shift]`.

    A nurse and a shift on her list form a pair if she was given something off her list; or if
    she ranks it above what she was given, and it has a free place or is held by a nurse who
    comes later in the hospital's order or did not list it.
    """

    ranks: tuple[tuple[tuple[int, ...], ...], ...]
    priority: tuple[int, ...]
    places: tuple[tuple[int, ...], ...]
    price: Price = 1
    source: str = ""


Rule = Cover | Total | Run | Pattern | Groups | Stability
