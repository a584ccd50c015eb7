"""A ward's spreadsheets to download."""

from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from scheduling.access import Request, head_nurse_required
from scheduling.files import exports, tables, wall_chart, ward_tables
from scheduling.files.tables import Table
from scheduling.models import Roster, Ward
from scheduling.models.audit import Area
from scheduling.models.imports import Kind
from scheduling.services import audit


def _download(name: str, ending: str, content: Table | bytes) -> HttpResponse:
    if isinstance(content, Table):
        content = tables.as_csv(content) if ending == "csv" else tables.as_xlsx(content)
    headers = {"Content-Disposition": content_disposition_header(True, f"{name}.{ending}")}
    return HttpResponse(content, tables.CONTENT_TYPES[ending], headers=headers)


def _check(ending: str, what: str = Kind.ROSTER) -> Kind:
    if ending not in tables.CONTENT_TYPES or what not in Kind.values:
        raise Http404
    return Kind(what)


@head_nurse_required
def template(request: Request, ward: Ward, what: str, ending: str) -> HttpResponse:
    return _download(f"{what}-template", ending, exports.template(ward, _check(ending, what)))


@head_nurse_required
def stored(request: Request, ward: Ward, what: str, ending: str) -> HttpResponse:
    if (kind := _check(ending, what)) == Kind.ROSTER:
        raise Http404
    name = f"{ward.slug}-{what}"
    audit.record(Area.EXPORTS, _("Exported {file}").format(file=f"{name}.{ending}"), ward=ward)
    return _download(name, ending, exports.stored(ward, kind))


@head_nurse_required
def roster(request: Request, roster: Roster, ending: str) -> HttpResponse:
    _check(ending)
    period, with_leave = roster.period, request.GET.get("leave") != "hidden"
    what = _("Exported {roster} of {period}").format(roster=roster, period=period)
    audit.record(Area.EXPORTS, what, ward=roster.ward)
    name = f"{roster.ward.slug}-roster-{period.first_day}"
    if ending == "xlsx":
        return _download(name, ending, wall_chart.as_xlsx(roster, with_leave=with_leave))
    codes = exports.roster_codes(roster, with_leave=with_leave)
    return _download(name, ending, ward_tables.roster_table(period.dates, codes))
