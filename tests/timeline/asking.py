"""Short ways to ask what holds. Hours are hours here, not minutes."""

from datetime import UTC, date, datetime

from icalendar import Calendar

from scheduling.files.calendar import feed
from scheduling.models import LeaveKind, Roster
from scheduling.planning.leave.balances import balances
from scheduling.planning.review.judging import review_of
from scheduling.planning.review.standing import snapshot_of
from scheduling.timeline import Staff
from scheduling.timeline.hours import Hours
from tests import cast
from tests.billing import pay


def jan(day):
    return date(2027, 1, day)


def feb(day):
    return date(2027, 2, day)


def at_nine(day):
    return datetime(day.year, day.month, day.day, 9, tzinfo=UTC)


def _hours(contract):
    contract.ward.refresh_from_db()
    return Hours(contract.ward, Staff([contract.nurse_id]))


def due_and_worked(contract):
    """In each published period."""
    return [(each.due / 60, each.worked / 60) for each in _hours(contract).accounts.values()]


def balance(contract):
    return _hours(contract).balances().get(contract.nurse_id, 0) / 60


def billed(contract):
    """Hours worked, hours of leave, and pay."""
    lines = [line for line in pay.lines(*pay.ALWAYS) if line.name == contract.nurse.name]
    worked, leave, amount = (
        sum(getattr(line, name) for line in lines)
        for name in ("minutes", "leave_minutes", "amount")
    )
    return worked / 60, leave / 60, amount


def leave_balance(contract, code="AL", year=2027):
    return balances([contract.nurse_id], LeaveKind.objects.get(code=code), year)[contract.nurse_id]


def broken(period, **rows):
    period.ward.refresh_from_db()
    return [finding.sentence for finding in review_of(cast.draft(period, **rows)).broken]


def current(period):
    return Roster.objects.get(period=period, is_current=True)


def gaps(period):
    return snapshot_of(current(period))[0].stored["gaps"]


def events(contract):
    calendar = Calendar.from_ical(feed(contract.nurse, namespace=contract.ward.stamp))
    return [(event.start, event.end) for event in calendar.walk("vevent")]
