"""Hours and cost of any dates. Each total is a link that narrows the page to its shifts."""

from datetime import date
from typing import Any, NamedTuple

from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.http import content_disposition_header, urlencode
from django.utils.translation import gettext as _

from scheduling.access import Request, administrator_required, head_nurse_required, sees_cost
from scheduling.billing import drafts, ledger
from scheduling.billing.facts import currency
from scheduling.billing.lines import Kind
from scheduling.billing.months import month_after, month_before, month_end, month_of
from scheduling.billing.report import Report
from scheduling.billing.totals import Group, nameless
from scheduling.files.tables import CONTENT_TYPES
from scheduling.forms.billing import VIEWS, BillingForm
from scheduling.models import Nurse, Roster, Ward
from scheduling.models.billing import ClosedMonth
from scheduling.refusals import Refused
from scheduling.services.billing import exports
from scheduling.views.billing import graphs
from scheduling.words import long_range

_PAGE = 100


class Row(NamedTuple):
    group: Group
    url: str
    leave_url: str
    share: float  # of the largest, in percent


def month_dates(month: date) -> dict[str, date]:
    return {"first": month_of(month), "last": month_end(month)}


def billing_url(query: dict[str, Any]) -> str:
    return f"{reverse('billing')}?{urlencode(query)}"


@administrator_required
def overview(request: Request) -> HttpResponse:
    form = BillingForm(month_dates(timezone.localdate()) | request.GET.dict())
    if form.is_valid() and (wanted := request.GET.get("download")) in exports.FORMS:
        try:
            return _download(form, str(wanted))
        except Refused as refusal:
            return _page(request, form, refusal=refusal)
    if form.errors:
        return render(request, "billing/overview.html", {"form": form, "kept": form.filters()})
    return _page(request, form)


def _download(form: BillingForm, wanted: str) -> HttpResponse:
    first, last = form.cleaned_data["first"], form.cleaned_data["last"]
    file = exports.export(first=first, last=last, form=wanted, selection=form.selection())
    what, ending = ("leave", "csv") if wanted == "leave" else ("billing", wanted)
    name = content_disposition_header(True, f"{what}-{first}-to-{last}.{ending}")
    return HttpResponse(file, CONTENT_TYPES[ending], headers={"Content-Disposition": name})


def _page(request: Request, form: BillingForm, **context: Any) -> HttpResponse:
    typed, filters = form.cleaned_data, form.filters()
    first, last, page = typed["first"], typed["last"], typed["page"] or 1
    by: Any = typed["by"] or "ward"
    report = Report(
        ledger.lines(first, last, form.selection(), strict=False),
        by=None if by == "shift" else by,
        page=range((page - 1) * _PAGE, page * _PAGE),
        of_leave="leave" in filters or filters.get("kind") == Kind.LEAVE,
    )
    kept = filters | {"by": by}
    query = {"first": first, "last": last} | kept

    def link(**changes: Any) -> str:
        return billing_url({k: v for k, v in (query | changes).items() if v is not None})

    shown_in = min(report.currencies) if len(report.currencies) == 1 else currency()
    context |= {
        "form": form,
        "kept": kept,
        "by": by,
        "heading": VIEWS[by],
        "compares": by not in ("premium", "leave") and "premium" not in filters,
        "dates": long_range(first, last),
        "report": report,
        "currency": shown_in,
        "views": [(label, link(by=name), name == by) for name, label in VIEWS.items()],
        "narrowed": [(_label(*item), link(**{item[0]: None})) for item in filters.items()],
        "rows": _rows(report.groups, link),
        "charts": graphs.charts(report.days, shown_in),
        "links": {
            "shifts": link(by="shift"),
            "overtime": link(by="shift", overtime=True),
            "leave": link(by="leave"),
            "adjustments": link(by="shift", adjustments=True),
            "earlier": link(**month_dates(month_before(first))),
            "later": link(**month_dates(month_after(first))),
            "previous": page > 1 and link(page=page - 1),
            "next": report.listed > page * _PAGE and link(page=page + 1),
        },
        "shown": ((page - 1) * _PAGE + 1, min(page * _PAGE, report.listed)),
    }
    if month_dates(first) == {"first": first, "last": last}:
        context["month"] = first
        context["closed"] = ClosedMonth.objects.filter(first_day=first).defer("basis").first()
        context["may_close"] = first <= timezone.localdate()
    return render(request, "billing/overview.html", context)


def _rows(groups: list[Group], link: Any) -> list[Row]:
    largest = max((group.totals.priced for group in groups), default=0)
    rows = []
    for group in groups:
        chosen = {"by": "shift"} | dict([group.selects])
        share = max(float(group.totals.priced / largest), 0) if largest > 0 else 0
        rows.append(Row(group, link(**chosen), link(**chosen | {"kind": "leave"}), 100 * share))
    return rows


def _label(name: str, value: Any) -> str:
    match name:
        case "ward":
            return str(Ward.objects.filter(pk=value).first() or _("Unknown ward"))
        case "nurse":
            return str(Nurse.objects.filter(pk=value).first() or _("Unknown nurse"))
        case "kind":
            return str(Kind(value).label)
        case "adjustments":
            return _("Adjustments")
        case "overtime":
            return _("Shifts with overtime")
    return value or nameless(name)


@head_nurse_required
def draft_cost(request: Request, draft: Roster) -> HttpResponse:
    if not sees_cost(request.user):
        raise PermissionDenied
    return render(request, "billing/draft_cost.html", {"cost": drafts.draft_cost(draft)})
