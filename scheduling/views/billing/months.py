"""Which months are closed, and closing one."""

from datetime import date
from typing import Any

from django.db.models import Min
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from scheduling.access import Request, administrator_required
from scheduling.billing import ledger
from scheduling.billing.facts import currency
from scheduling.billing.months import month_end, months_between
from scheduling.billing.report import Report
from scheduling.forms.billing import CloseForm
from scheduling.models import Period
from scheduling.models.billing import ClosedMonth
from scheduling.services.billing import closing
from scheduling.views.billing.costs import billing_url, month_dates
from scheduling.views.form_pages import done, form_page, posted


@administrator_required
def listing(request: Request) -> HttpResponse:
    today = timezone.localdate()
    rows = ClosedMonth.objects.select_related("closed_by").defer("basis")
    closed = {month.first_day: month for month in rows}
    published = Period.objects.filter(state=Period.State.PUBLISHED)
    earliest = published.aggregate(day=Min("first_day"))["day"] or today
    months = [
        (month, closed.get(month), billing_url(month_dates(month)))
        for month in months_between(min(earliest, today, *closed), today)
    ]
    return render(request, "billing/months.html", {"months": months[::-1]})


@administrator_required
def close(request: Request, year: int, month: int) -> HttpResponse:
    if not (1950 <= year <= 2099 and 1 <= month <= 12):
        raise Http404
    first = date(year, month, 1)
    back, name = billing_url(month_dates(first)), date_format(first, "YEAR_MONTH_FORMAT")
    is_closed = _("{month} is closed.").format(month=name)
    if ClosedMonth.objects.filter(first_day=first).exists():
        return done(request, is_closed, back)

    def save(typed: dict[str, Any]) -> HttpResponse:
        closing.close_month(month=first, by=request.user, seen=typed["figures"])
        return done(request, is_closed, back)

    report = Report(ledger.lines(first, month_end(first), strict=False), by="ward", page=range(0))
    return form_page(
        request,
        CloseForm(posted(request)),
        save,
        page="billing/close.html",
        title=_("Close {month}?").format(month=name),
        intro=_(
            "Its lines and its export will never change again. "
            "A later correction appears as an adjustment in the next open month."
        ),
        button=_("Close the month"),
        back=back,
        report=report,
        figures=closing.summary(report.totals),
        currency=currency(),
        is_early=month_end(first) >= timezone.localdate(),
    )
