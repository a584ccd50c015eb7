"""Closing a month freezes its lines."""

from datetime import date

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.billing import closed, ledger
from scheduling.billing.adjustments import closed_months, months_adjusted_in
from scheduling.billing.facts import Facts
from scheduling.billing.fingerprints import fingerprints_by_month
from scheduling.billing.lines import NoRate
from scheduling.billing.months import month_end, month_of
from scheduling.billing.totals import Totals, total
from scheduling.models import User
from scheduling.models.audit import Area
from scheduling.models.billing import ClosedLine, ClosedMonth
from scheduling.refusals import Refused, Stale
from scheduling.services import audit
from scheduling.services.locking import lock_hospital


def summary(totals: Totals) -> str:
    """What a page sends back, to show which figures were agreed to."""
    return f"{totals.shifts} {totals.minutes} {totals.leave_minutes} {totals.priced.normalize()}"


@transaction.atomic
def close_month(*, month: date, by: User, seen: str | None = None) -> ClosedMonth:
    """`month` is any day of it. Closing it twice changes nothing."""
    lock_hospital()
    month, months = month_of(month), closed_months()
    if month in months:
        return months[month]
    if month > timezone.localdate():
        raise Refused(_("That month has not begun. Close it once its shifts have been worked."))
    facts = Facts()
    # Before the lines: whatever changes in between is then looked at again, and not missed.
    settled = fingerprints_by_month(facts, [*months_adjusted_in(month, months), month])
    lines = ledger.open_lines(month, month_end(month), facts, months)
    if problem := next((line.problem for line in lines if line.price.missing), None):
        raise NoRate(problem)
    if seen is not None and seen != summary(total(lines)):
        raise Stale(_("Its hours or cost changed after you opened this page. Check them again."))
    made = ClosedMonth.objects.create(first_day=month, currency=facts.currency, closed_by=by)
    ClosedLine.objects.bulk_create(closed.as_rows(lines, made), batch_size=1000)
    for first_day, basis in settled.items():
        ClosedMonth.objects.filter(first_day=first_day).update(basis=basis)
    audit.record(Area.RATES, _("Closed {month}").format(month=made), by=by)
    return made
