"""What a correction alters on a ward: shifts, hours, leave, balances and pay."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from scheduling.billing.adjustments import closed_months
from scheduling.billing.facts import Facts
from scheduling.billing.lines import Line
from scheduling.billing.months import month_end, month_of, months_between
from scheduling.billing.pricing import LOOK_BACK, Pricing
from scheduling.models import Nurse, Ward
from scheduling.timeline.hours import Hours
from scheduling.timeline.reading import extent


@dataclass
class Alteration:
    """One nurse's. Minutes and pay are what is gained."""

    nurse: Nurse
    shifts: list[tuple[Line | None, Line | None]] = field(default_factory=list)  # before, after
    repriced: int = 0  # shifts whose pay changes
    worked: int = 0
    leave: int = 0
    due: int = 0
    pay: Decimal = Decimal(0)
    balance: tuple[int, int] = (0, 0)
    closed_months: set[date] = field(default_factory=set)


class Figures:
    """All that a correction from that date on can alter for some of a ward's nurses."""

    def __init__(self, ward: Ward, nurses: list[int], since: date) -> None:
        facts, days = Facts(nurses), extent()
        self.people, self.currency = facts.people, facts.currency
        first = max(since, min(days, default=date.max - LOOK_BACK) + LOOK_BACK) - LOOK_BACK
        self.lines = {
            line.key: line
            for month in months_between(first, max(days, default=date.min))
            for line in Pricing(facts, month, month_end(month)).lines(nurses)
            if line.ward_id == ward.pk and line.nurse_id
        }
        hours = Hours(ward, facts.staff)
        self.balances = hours.balances()
        self.due: dict[int, int] = defaultdict(int)
        for (_period, pk), account in hours.accounts.items():
            self.due[pk] += account.due


def alterations(before: Figures, after: Figures) -> list[Alteration]:
    """Of those nurses for whom anything differs, in order of name."""
    found = {pk: Alteration(person.nurse) for pk, person in after.people.items()}
    closed = closed_months()
    for key in sorted(before.lines.keys() | after.lines.keys()):
        old, new = before.lines.get(key), after.lines.get(key)
        (times, minutes, leave, pay), (now_times, now_minutes, now_leave, now_pay) = map(
            _facts, (old, new)
        )
        line = new or old
        if (
            line
            and line.nurse_id
            and (times, minutes, leave, pay) != (now_times, now_minutes, now_leave, now_pay)
        ):
            hers = found[line.nurse_id]
            hers.shifts += [(old, new)] * ((times, minutes) != (now_times, now_minutes))
            hers.repriced += pay != now_pay
            hers.worked += now_minutes - minutes
            hers.leave += now_leave - leave
            hers.pay += now_pay - pay
            hers.closed_months |= {month_of(line.day)} & closed.keys()
    for pk, hers in found.items():
        hers.due = after.due[pk] - before.due[pk]
        hers.balance = before.balances.get(pk, 0), after.balances.get(pk, 0)
    return [
        hers
        for hers in found.values()
        if hers.balance[0] != hers.balance[1]
        or hers != Alteration(hers.nurse, balance=hers.balance)
    ]


def _facts(line: Line | None) -> tuple[object, int, int, Decimal]:
    if line is None:
        return (None, None), 0, 0, Decimal(0)
    times = line.price.starts, line.price.ends
    return times, line.minutes, line.leave_minutes, line.amount or Decimal(0)
