"""What published periods leave to the next: whose wishes count for more, and hours owed."""

from dataclasses import dataclass
from datetime import date
from math import prod
from statistics import fmean, geometric_mean, median_high
from typing import NamedTuple

from django.db.models import F

from scheduling.dated import DAY
from scheduling.models import Contract, Period, Record, Ward
from scheduling.planning.problem.penalties import FULL_STRENGTH_WISHES
from scheduling.timeline import Staff
from scheduling.timeline.hours import Hours
from solvers.history import day_off_weight, shift_weight

PERIODS_REMEMBERED = 12
FADE = 0.9  # how much of a period's debt is left one period later
DOUBLING_DEBT = 0.08  # this much less than the ward's share of wishes met doubles her weight
MOST_DOUBLINGS = 3
PAPER_PERIODS = 2
PRIORITY_SPREAD = 4  # the first in the ward's order outweighs the last by this much


class Weight(NamedTuple):
    """How much her wishes count, where 1 is the ward's norm and a new nurse's."""

    usual: float = 1.0
    asked: float = 1.0


@dataclass(frozen=True)
class History:
    """Only current versions count, so republishing a period replaces what it left."""

    periods: list[Period]  # the latest first
    records: list[dict[int, Record]]  # for each of them, by nurse id
    balance: dict[int, int]  # minutes worked beyond contract in all past periods, by nurse id

    def weights(self, policy: str, contracts: list[Contract]) -> list[Weight]:
        nurse_ids = [contract.nurse_id for contract in contracts]
        match policy:
            case Ward.WishPolicy.HISTORY:
                return self._by_debt(nurse_ids)
            case Ward.WishPolicy.RECENT:
                return self._by_paper(nurse_ids)
            case Ward.WishPolicy.PRIORITY:
                return _by_priority(contracts)
        return [Weight()] * len(contracts)

    def _by_debt(self, nurse_ids: list[int]) -> list[Weight]:
        debt: dict[int, float] = {}
        for age, records in enumerate(self.records):
            shares = _shares_met(records)
            average = fmean(shares.values()) if shares else 0
            for pk, share in shares.items():
                debt[pk] = debt.get(pk, 0) + FADE**age * (average - share)
        doublings = (debt.get(pk, 0) / DOUBLING_DEBT for pk in nurse_ids)
        weights = (2 ** min(max(d, -MOST_DOUBLINGS), MOST_DOUBLINGS) for d in doublings)
        return [Weight(weight, weight) for weight in weights]

    def _by_paper(self, nurse_ids: list[int]) -> list[Weight]:
        # The paper's weight is a product over periods. Dividing each period's factor by the
        # ward's leaves the ratios between nurses as they are, and makes a missing one neutral.
        recent = self.records[:PAPER_PERIODS]
        usual = [
            _relative({pk: _shift_factor(r) for pk, r in records.items() if r.usual_shifts})
            for records in recent
        ]
        asked = [
            _relative({pk: _day_factor(r) for pk, r in records.items() if r.days_asked})
            for records in recent
        ]
        return [
            Weight(prod(p.get(pk, 1.0) for p in usual), prod(p.get(pk, 1.0) for p in asked))
            for pk in nurse_ids
        ]


def _shares_met(records: dict[int, Record]) -> dict[int, float]:
    """Days asked beyond the ward's usual number are left out, so they earn no debt."""
    asking = [record.days_asked for record in records.values() if record.days_asked]
    usual = max(median_high(asking or [0]), FULL_STRENGTH_WISHES)
    return {
        pk: (min(r.days_granted, usual) + r.good_shifts)
        / (min(r.days_asked, usual) + r.usual_shifts)
        for pk, r in records.items()
        if r.wishes_made
    }


def _shift_factor(record: Record) -> float:
    counts = [record.good_shifts, record.normal_shifts, record.bad_shifts]
    return shift_weight(*(int(kind == counts.index(max(counts))) for kind in range(3)))


def _day_factor(record: Record) -> float:
    refused = record.days_asked - record.days_granted
    return day_off_weight(record.days_granted, refused, days_off=record.days_asked)


def _relative(factors: dict[int, float]) -> dict[int, float]:
    norm = geometric_mean(factors.values()) if factors else 1
    return {pk: factor / norm for pk, factor in factors.items()}


def priority_places(contracts: list[Contract]) -> list[int]:
    """Each nurse's place in the ward's order, from 0. Those without one share the last."""
    order = sorted({contract.priority for contract in contracts if contract.priority})
    return [order.index(c.priority) if c.priority else len(order) for c in contracts]


def _by_priority(contracts: list[Contract]) -> list[Weight]:
    places = priority_places(contracts)
    last = max(places, default=0)
    weights = (PRIORITY_SPREAD ** (0.5 - place / last) if last else 1.0 for place in places)
    return [Weight(weight, weight) for weight in weights]


def read_history(ward: Ward, *, before: date = date.max, staff: Staff | None = None) -> History:
    """Hours and burdens are as worked, for `staff` or else for all who were ever there."""
    published = ward.periods.filter(state=Period.State.PUBLISHED, last_day__lt=before)
    periods = list(published.defer("closed_wishes").order_by("-first_day")[:PERIODS_REMEMBERED])
    hours = Hours(ward, staff or Staff.of(ward), last=before - DAY)
    by_period: dict[int, dict[int, Record]] = {period.pk: {} for period in periods}
    recent = Record.objects.filter(roster__is_current=True, roster__period__in=periods)
    for record in recent.defer(*Record.BULKY).annotate(period_id=F("roster__period")):
        by_period[record.period_id][record.nurse_id] = hours.bring_up_to_date(
            record, record.period_id
        )
    return History(periods, list(by_period.values()), hours.balances(before=before))
