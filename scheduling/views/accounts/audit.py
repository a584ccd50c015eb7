"""The audit trail: all of it for an administrator, and her ward's part for a head nurse."""

from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import render

from scheduling.access import Request, administrator_required, head_nurse_required
from scheduling.forms.audit import AuditFilter
from scheduling.forms.sign_ins import SignInFilter
from scheduling.models import Ward
from scheduling.models.audit import Area, AuditEntry

_PER_PAGE = 50
_FOR_ADMINISTRATORS = {Area.RATES, Area.SIGN_INS, Area.BACKUPS}


@administrator_required
def of_hospital(request: Request) -> HttpResponse:
    """Sign-ins outnumber the rest, so they show only when asked for."""
    entries = AuditEntry.objects.all()
    if request.GET.get("area") != Area.SIGN_INS:
        entries = entries.exclude(area=Area.SIGN_INS)
    return _page(request, entries, AuditFilter(request.GET))


@administrator_required
def sign_ins(request: Request) -> HttpResponse:
    entries = AuditEntry.objects.filter(area=Area.SIGN_INS)
    return _page(request, entries, SignInFilter(request.GET), "accounts/sign_ins.html")


@head_nurse_required
def of_ward(request: Request, ward: Ward) -> HttpResponse:
    areas = [area for area in Area if area not in _FOR_ADMINISTRATORS]
    entries = AuditEntry.objects.filter(ward=ward, area__in=areas)
    return _page(request, entries, AuditFilter(request.GET, in_one_ward=areas))


def _page(
    request: Request,
    entries: QuerySet[AuditEntry],
    form: AuditFilter,
    template: str = "accounts/audit.html",
) -> HttpResponse:
    found = form.narrow(entries).select_related("by", "ward", "nurse").order_by("-pk")
    page = Paginator(found, _PER_PAGE).get_page(request.GET.get("page"))
    return render(request, template, {"form": form, "page": page})
