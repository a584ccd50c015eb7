"""A ward's first page: its periods, and the way to its first roster."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.db.models import Count, Q
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.access import Request, head_nurse_required
from scheduling.forms.wards import TemplateForm
from scheduling.models import CoverLevel, Period, Roster, Ward
from scheduling.services.rosters import repairs
from scheduling.services.wards import ward_templates
from scheduling.timeline import Staff
from scheduling.views.form_pages import done, form_page, posted


class Step(NamedTuple):
    label: str
    hint: str
    url: str
    is_done: bool
    is_needed: bool = True


@head_nurse_required
def overview(request: Request, ward: Ward) -> HttpResponse:
    is_draft = Q(rosters__version=None, rosters__discarded=False)
    periods = list(
        ward.periods.defer("closed_wishes")
        .annotate(drafts=Count("rosters", filter=is_draft))
        .order_by("-first_day")
    )
    steps = [] if any(period.is_published for period in periods) else _checklist(ward, periods)
    proposed = Roster.objects.filter(
        period__ward=ward, version=None, discarded=False, proposed_by__isnull=False
    )
    context = {
        "periods": periods,
        "steps": steps,
        "next_step": next((step for step in steps if step.is_needed and not step.is_done), None),
        "today": ward.today(),
        "proposed": proposed.select_related("period", "proposed_by"),
        "troubles": repairs.troubles(ward),
        "expiring": [
            (post.contract, *skill)
            for post in Staff.of(ward, ward.today()).on(ward)
            for skill in post.expiring()
        ],
        "withdrawn": _withdrawn(ward),
    }
    return render(request, "wards/overview.html", context)


def _withdrawn(ward: Ward) -> list[Roster]:
    """The last version of each such period."""
    versions = Roster.objects.filter(period__ward=ward, period__state=Period.State.WITHDRAWN)
    lean = versions.exclude(version=None).select_related("period").defer("snapshot")
    return list(
        {roster.period_id: roster for roster in lean.order_by("-period", "version")}.values()
    )


def _checklist(ward: Ward, periods: Sequence[Period]) -> list[Step]:
    def page(name: str) -> str:
        return reverse(name, args=[ward.slug])

    has_shifts = ward.shift_types.filter(retired=False).exists()
    numbers = CoverLevel.objects.filter(Q(minimum__gt=0) | Q(preferred__gt=0) | Q(patients__gt=0))
    first = periods[-1].get_absolute_url() if periods else page("add-period")
    return [
        Step(
            _("Choose the shifts"),
            _("Start from a template, with sensible rules. You can change it all later."),
            page("shifts" if has_shifts else "ward-template"),
            has_shifts,
        ),
        Step(
            _("Add the nurses"),
            _("Then send each one a link, so that they can enter wishes."),
            page("staff"),
            ward.contracts.exists(),
        ),
        Step(
            _("Set the cover"),
            _("How many nurses each shift needs."),
            page("cover"),
            numbers.filter(need__ward=ward, need__shift_type__retired=False).exists(),
        ),
        Step(
            _("Choose the public holidays"),
            _("Optional. They can have their own cover and pay."),
            page("holidays" if ward.holiday_region else "choose-holidays"),
            bool(ward.holiday_region or ward.holiday_region_is_confirmed)
            and not ward.should_choose_region,
            is_needed=False,
        ),
        Step(
            _("Open a period"),
            _("Nurses can then enter their wishes for it."),
            first,
            bool(periods),
        ),
        Step(
            _("Generate a roster"),
            _("Enter any leave first. It takes a few seconds."),
            first,
            Roster.objects.filter(period__ward=ward, discarded=False).exists(),
        ),
        Step(_("Review and publish"), _("Nurses see nothing until you do."), first, False),
    ]


@head_nurse_required
def choose_template(request: Request, ward: Ward) -> HttpResponse:
    if request.method != "POST" and ward.shift_types.filter(retired=False).exists():
        return redirect("shifts", ward.slug)

    def save(typed: dict[str, Any]) -> HttpResponse:
        template = ward_templates.TEMPLATES[typed["template"]]
        ward_templates.apply_template(ward=ward, template=template, time_zone=typed["time_zone"])
        return done(request, _("Shifts and rules are set up."), ward)

    form = TemplateForm(posted(request), initial={"time_zone": ward.time_zone})
    return form_page(
        request,
        form,
        save,
        title=_("Choose the shifts"),
        button=_("Use this template"),
        back=ward.get_absolute_url(),
    )
