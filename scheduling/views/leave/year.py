"""The ward's leave as a year planner."""

from datetime import date
from functools import cache

from django.http import HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.safestring import mark_safe

from scheduling import limits
from scheduling.access import Request, head_nurse_required
from scheduling.models import Ward
from scheduling.planning.leave.year import Cell, leave_plan

YEARS = range(limits.FIRST_DATE.year, limits.LAST_DATE.year + 1)


def asked_year(request: Request, otherwise: int) -> int:
    return next((year for year in YEARS if str(year) == request.GET.get("year")), otherwise)


@head_nurse_required
def planner(request: Request, ward: Ward) -> HttpResponse:
    @cache  # A large ward has thousands of cells, but few different ones.
    def drawn(cell: Cell) -> str:
        return render_to_string("leave/year_cell.html", {"cell": cell}).strip()

    year = asked_year(request, ward.today().year)
    plan = leave_plan(ward, date(year, 1, 1), date(year, 12, 31))
    rows = [(contract, mark_safe("".join(map(drawn, cells)))) for contract, cells in plan.rows]
    context = {"year": year, "plan": plan, "rows": rows, "today": ward.today()}
    return render(request, "leave/year.html", context)
