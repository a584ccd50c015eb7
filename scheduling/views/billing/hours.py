from datetime import timedelta

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from scheduling.access import Request, administrator_required
from scheduling.files import hours
from scheduling.forms.accounts import HoursForm
from scheduling.models.audit import Area
from scheduling.services import audit


@administrator_required
def hours_per_nurse(request: Request) -> HttpResponse:
    first = timezone.localdate().replace(day=1)
    this_month = {"first": first, "last": (first + timedelta(31)).replace(day=1) - timedelta(1)}
    form = HoursForm(request.GET or this_month)
    lines = hours.hours_per_nurse(**form.cleaned_data) if form.is_valid() else []
    if form.is_valid() and "download" in request.GET:
        name = "hours-{first}-to-{last}.csv".format(**form.cleaned_data)
        what = _("Exported rostered hours from {first} to {last}").format(**form.cleaned_data)
        audit.record(Area.EXPORTS, what, ward=form.cleaned_data["ward"])
        headers = {"Content-Disposition": content_disposition_header(True, name)}
        return HttpResponse(hours.as_csv(lines), "text/csv; charset=utf-8", headers=headers)
    context = {"form": form, "lines": lines, "total": sum(line.hours for line in lines)}
    return render(request, "billing/hours.html", context)
