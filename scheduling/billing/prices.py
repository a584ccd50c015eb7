"""What one shift costs, with its arithmetic."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from scheduling.billing.money import rounded

BASIC = ""  # the name of the share that no premium accounts for
ZERO = Decimal(0)

Premiums = tuple[tuple[str, Decimal], ...]  # names and percentages


class Stretch(NamedTuple):
    """Paid minutes in a row that all cost the same."""

    starts: time
    ends: time
    minutes: int
    hourly: Decimal
    premiums: Premiums

    @property
    def percent(self) -> Decimal:
        return sum((percent for _name, percent in self.premiums), Decimal(100))

    @property
    def cost(self) -> Decimal:
        return cost_of([self])


def cost_of(stretches: Iterable[Stretch]) -> Decimal:
    """Divided once, so that a true half is still a half when it is rounded."""
    return sum((part.minutes * part.hourly * part.percent for part in stretches), ZERO) / 6000


class Share(NamedTuple):
    """The part of an amount that is basic pay, or one premium's. They add up to the amount."""

    name: str
    minutes: int
    amount: Decimal


class Price(NamedTuple):
    starts: datetime | None = None  # by the ward's clock
    ends: datetime | None = None
    minutes: int = 0
    overtime_minutes: int = 0
    amount: Decimal | None = ZERO  # None if a rate is missing
    shares: tuple[Share, ...] = ()
    stretches: tuple[Stretch, ...] = ()
    missing: tuple[str, date] | None = None  # the grade and date that have no rate

    def less(self, billed: "Price") -> "Price":
        """What is left to bill. The times and stretches stay those of the whole shift."""
        shares = {share.name: share for share in self.shares}
        for name, minutes, amount in billed.shares:
            now = shares.get(name, Share(name, 0, ZERO))
            shares[name] = Share(name, now.minutes - minutes, now.amount - amount)
        return self._replace(
            minutes=self.minutes - billed.minutes,
            overtime_minutes=self.overtime_minutes - billed.overtime_minutes,
            amount=None if self.amount is None else self.amount - (billed.amount or 0),
            shares=tuple(share for share in shares.values() if share.minutes or share.amount),
        )


def shares_of(stretches: Sequence[Stretch], amount: Decimal, currency: str) -> tuple[Share, ...]:
    """Each premium is rounded, and basic pay takes what is left."""
    minutes = Counter[str]()
    costs: dict[str, Decimal] = defaultdict(Decimal)
    for part in stretches:
        minutes.update(dict.fromkeys((name for name, _percent in part.premiums), part.minutes))
        for name, percent in part.premiums:
            costs[name] += part.minutes * part.hourly * percent
    extra = [Share(name, minutes[name], rounded(costs[name] / 6000, currency)) for name in costs]
    basic = amount - sum(share.amount for share in extra)
    return Share(BASIC, sum(part.minutes for part in stretches), basic), *extra


def encode(price: Price) -> str:
    return json.dumps(price[:-1], default=str, separators=(",", ":"), ensure_ascii=False)


@lru_cache(maxsize=4096)
def decode(text: str) -> Price:
    starts, ends, minutes, overtime_minutes, amount, shares, stretches = json.loads(text)
    return Price(
        starts and datetime.fromisoformat(starts),
        ends and datetime.fromisoformat(ends),
        minutes,
        overtime_minutes,
        Decimal(amount),
        tuple(Share(name, number, Decimal(cost)) for name, number, cost in shares),
        tuple(
            Stretch(
                time.fromisoformat(start),
                time.fromisoformat(end),
                number,
                Decimal(hourly),
                tuple((name, Decimal(percent)) for name, percent in premiums),
            )
            for start, end, number, hourly, premiums in stretches
        ),
    )
