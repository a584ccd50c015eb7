from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.access import Request, head_nurse_required
from scheduling.forms.cover import DAY_NAMES, NUMBERS, DatedLevelForm, NeedForm, cover_days
from scheduling.models import CoverLevel, CoverNeed, Ward
from scheduling.services.wards import cover
from scheduling.views.form_pages import confirm_page, done, form_page, posted


@head_nurse_required
def listing(request: Request, ward: Ward) -> HttpResponse:
    days, today = cover_days(ward), ward.today()
    rows, dated = [], []
    for need in ward.cover_needs.in_use():
        weekly = {level.weekday: level for level in need.levels.all()}
        rows.append((need, [weekly.get(day) for day in days]))
        dated += [
            level for level in need.levels.all() if level.last_day and level.last_day >= today
        ]
    context = {
        "rows": rows,
        "dated": dated,
        "has_sets": ward.shift_sets.exists(),
        "days": [DAY_NAMES[day] for day in days],
    }
    return render(request, "wards/cover.html", context)


@head_nurse_required
def add(request: Request, ward: Ward) -> HttpResponse:
    titles = {"set": _("Add cover for a set of shifts"), "clock": _("Add cover by the clock")}
    by = request.GET.get("by", "")
    title = titles.get(by, _("Add cover by skill or grade"))
    intro = _("This many are on duty at every moment between the two times, on any shift.")
    words = {"title": title, "intro": intro if by == "clock" else ""}
    return _page(request, CoverNeed(ward=ward), by if by in titles else "shift", **words)


@head_nurse_required
def change(request: Request, need: CoverNeed) -> HttpResponse:
    title = _("Cover for {need}").format(need=need)
    by = "shift" if need.shift_type_id else "set" if need.shift_set_id else "clock"
    return _page(request, need, by, title=title, remove=reverse("remove-cover", args=[need.pk]))


def _page(request: Request, need: CoverNeed, by: str, **words: Any) -> HttpResponse:
    initial = {} if need.pk else {"role": request.GET.get("role")}
    form = NeedForm(posted(request), need=need, by=by, initial=initial, is_new=not need.pk)
    back = reverse("cover", args=[need.ward.slug])

    def save(typed: dict[str, Any]) -> HttpResponse:
        for field in (*form.settings, *form.folded_fields()):
            if field.name != "grades":
                setattr(need, field.name, typed[field.name])
        cover.save_need(need=need, grades=typed["grades"], weekly=list(form.levels()))
        return done(request, _("Cover is saved."), back)

    return form_page(
        request, form, save, page="wards/cover_form.html", back=back, numbers=NUMBERS, **words
    )


@head_nurse_required
def remove(request: Request, need: CoverNeed) -> HttpResponse:
    return confirm_page(
        request,
        lambda: cover.remove_need(need=need),
        then=reverse("cover", args=[need.ward.slug]),
        title=_("Remove the cover for {need}?").format(need=need),
        intro=_("Its numbers for particular dates go too."),
    )


@head_nurse_required
def add_dates(request: Request, ward: Ward) -> HttpResponse:
    back = reverse("cover", args=[ward.slug])

    def save(typed: dict[str, Any]) -> HttpResponse:
        cover.add_dated_level(level=CoverLevel(**typed))
        return done(request, _("Cover is saved."), back)

    form = DatedLevelForm(posted(request), ward=ward, initial=request.GET.dict())
    return form_page(request, form, save, title=_("Different cover on some dates"), back=back)


@head_nurse_required
def remove_dates(request: Request, level: CoverLevel) -> HttpResponse:
    return confirm_page(
        request,
        lambda: cover.remove_level(level=level),
        then=reverse("cover", args=[level.need.ward.slug]),
        title=_("Remove these numbers?"),
        intro=_("{need} goes back to its usual cover on those dates.").format(need=level.need),
    )
