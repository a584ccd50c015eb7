from django.http import HttpResponse
from django.shortcuts import render

from scheduling.access import Request, nurse_required
from scheduling.billing import ledger
from scheduling.billing.lines import Selection
from scheduling.billing.months import month_after, month_before, month_end, month_of
from scheduling.billing.totals import total
from scheduling.models import Ward
from scheduling.views.billing.worked import asked_day


@nurse_required
def my_hours(request: Request, ward: Ward) -> HttpResponse:
    """A month of hers, on all her wards."""
    month, hers = month_of(asked_day(request, ward)), Selection(nurse=request.user.nurse.pk)
    lines = list(ledger.lines(month, month_end(month), hers, strict=False))
    context = {
        "month": month,
        "before": month_before(month),
        "after": month_after(month),
        "lines": [line for line in lines if not line.is_leave],
        "leave": [line for line in lines if line.is_leave],
        "totals": total(lines),
        "currency": lines[0].currency if lines else "",
        "is_closed": any(line.is_closed for line in lines),
    }
    return render(request, "billing/my_hours.html", context)
