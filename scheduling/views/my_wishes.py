"""A nurse's wishes: her usual week, and a calendar to tap."""

from collections.abc import Callable
from datetime import date
from typing import Any, NamedTuple

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.dates import WEEKDAYS, WEEKDAYS_ABBR
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from scheduling.access import Request, contracts_of, nurse_required
from scheduling.forms.wishes import RankingForm
from scheduling.models import Contract, Period, Ward
from scheduling.models.wishes import DAY_OFF, Ranking
from scheduling.planning.rankings import choice_names, describe, first_choices, wishes_for
from scheduling.services import wishes
from scheduling.views.form_pages import done, form_page, posted
from scheduling.views.middleware import is_fragment


class Day(NamedTuple):
    when: date
    word: str  # her first choice, short enough for the calendar
    wish: str  # the whole ranking
    colour: str
    is_own: bool  # asked for that date, not following her usual week
    is_closed: bool


def _contract(request: Request, ward: Ward) -> Contract:
    return contracts_of(request.user).get(ward=ward)


def _stored(contract: Contract, *, day: date | None = None, weekday: int | None = None) -> Ranking:
    wish = contract.wishes.filter(day=day, weekday=weekday).first()
    return wish.ranking if wish else {}


def _date(period: Period, text: str) -> date:
    if day := next((day for day in period.dates if day.isoformat() == text), None):
        return day
    raise Http404


def _colours(ward: Ward) -> dict[str, str]:
    return {str(shift.pk): shift.colour for shift in ward.shift_types.all()} | {DAY_OFF: "off"}


def _days(contract: Contract, period: Period) -> list[Day]:
    names, colours = choice_names(period.ward.shift_types.all()), _colours(period.ward)
    hers = wishes_for(period, [contract.nurse_id])[0]
    own = set(contract.wishes.values_list("day", flat=True))
    leave = {
        d
        for entry in contract.nurse.leave.all()
        for d in entry.days_between(period.first_day, period.last_day)
    }
    days = []
    for when in period.dates:
        if when in leave or not contract.employed_on(when):
            word = _("Leave") if when in leave else ""
            days.append(Day(when, word, word, "leave", is_own=True, is_closed=True))
            continue
        ranking = hers["asked"].get(when.isoformat(), hers["usual"])
        best = first_choices({key: ranking[key] for key in names if key in ranking})
        word = names[best[0]] + ("+" if best[1:] else "") if best else ""
        colour = colours[best[0]] if best else ""
        wish = describe(ranking, names, left_out=False)
        days.append(Day(when, word, wish, colour, when in own, not period.is_collecting))
    return days


def _usual_week(contract: Contract) -> list[tuple[int | None, str, str]]:
    """The usual ranking and then each weekday, with its name and what she has said of it."""
    ward = contract.ward
    names = choice_names(ward.shift_types.all())
    stored = {wish.weekday: wish.ranking for wish in contract.wishes.filter(day=None)}
    week = [(ward.first_weekday + offset) % 7 for offset in range(7)]
    return [
        (None, _("Most days"), describe(stored.get(None, {}), names)),
        *(
            (d, str(WEEKDAYS[d]), describe(stored[d], names, left_out=False) if d in stored else "")
            for d in week
        ),
    ]


@nurse_required
def next_open(request: Request, ward: Ward) -> HttpResponse:
    coming = ward.periods.filter(last_day__gte=ward.today()).exclude(state=Period.State.PUBLISHED)
    period = coming.filter(state=Period.State.COLLECTING).first() or coming.first()
    return redirect("wish-calendar", period.pk) if period else redirect("usual-week", ward.slug)


@nurse_required
def calendar(request: Request, period: Period) -> HttpResponse:
    ward, contract = period.ward, _contract(request, period.ward)
    colours = _colours(ward)
    context = {
        "period": period,
        "days": _days(contract, period),
        "lead": range((period.first_day - ward.week_of(period.first_day)).days),
        "weekdays": [WEEKDAYS_ABBR[(ward.first_weekday + offset) % 7] for offset in range(7)],
        "brushes": [
            (key, name, colours[key]) for key, name in choice_names(ward.shift_types.all()).items()
        ],
        "usual_week": _usual_week(contract),
        "reply": period.replies.filter(contract=contract).first(),
        "others": ward.periods.filter(state=Period.State.COLLECTING).exclude(pk=period.pk),
    }
    return render(request, "nurse/wishes.html", context)


@nurse_required
@require_POST
def tap(request: Request, period: Period) -> HttpResponse:
    """Gives a day the chosen wish, or takes it away if the day has just that wish already."""
    contract = _contract(request, period.ward)
    day, brush = _date(period, request.POST.get("day", "")), request.POST.get("brush", "rank")
    if brush == "rank":
        to = reverse("rank-day", args=[period.pk, day.isoformat()])
        return HttpResponseClientRedirect(to) if is_fragment(request) else redirect(to)
    ranking = {} if _stored(contract, day=day) == {brush: 1} else {brush: 1}
    wishes.set_days(contract=contract, period=period, days=[day], ranking=ranking)
    if not is_fragment(request):
        return redirect("wish-calendar", period.pk)
    tapped = _days(contract, period)[period.dates.index(day)]
    return render(request, "nurse/tapped.html", {"period": period, "day": tapped})


def _ranking_page(
    request: Request, ward: Ward, stored: Ranking, store: Callable[[Ranking], None], **words: Any
) -> HttpResponse:
    def save(ranking: Ranking) -> HttpResponse:
        store(ranking)
        return done(request, _("Saved."), words["back"])

    if "clear" in request.POST:
        return save({})
    form = RankingForm(posted(request), ward=ward, ranking=stored)
    return form_page(
        request,
        form,
        lambda _typed: save(form.ranking()),
        page="nurse/rank.html",
        stored=stored,
        **words,
    )


@nurse_required
def rank_day(request: Request, period: Period, day: str) -> HttpResponse:
    contract, when = _contract(request, period.ward), _date(period, day)
    alike = [d for d in period.dates if d.weekday() == when.weekday() and contract.employed_on(d)]
    days = alike if "every" in request.POST else [when]
    return _ranking_page(
        request,
        period.ward,
        _stored(contract, day=when),
        lambda ranking: wishes.set_days(
            contract=contract, period=period, days=days, ranking=ranking
        ),
        title=date_format(when, "l j F"),
        every=_("Every {weekday}").format(weekday=WEEKDAYS[when.weekday()]),
        back=reverse("wish-calendar", args=[period.pk]),
    )


@nurse_required
def usual_week(request: Request, ward: Ward) -> HttpResponse:
    context = {
        "usual_week": _usual_week(_contract(request, ward)),
        "open": ward.periods.filter(state=Period.State.COLLECTING).first(),
    }
    return render(request, "nurse/usual_week.html", context)


@nurse_required
def rank_usual(request: Request, ward: Ward, weekday: int | None = None) -> HttpResponse:
    if weekday is not None and weekday not in WEEKDAYS:
        raise Http404
    contract = _contract(request, ward)
    return _ranking_page(
        request,
        ward,
        _stored(contract, weekday=weekday),
        lambda ranking: wishes.set_usual(contract=contract, ranking=ranking, weekday=weekday),
        title=_("Most days")
        if weekday is None
        else _("Every {weekday}").format(weekday=WEEKDAYS[weekday]),
        back=reverse("usual-week", args=[ward.slug]),
    )


@nurse_required
@require_POST
def send(request: Request, period: Period) -> HttpResponse:
    wishes.send(contract=_contract(request, period.ward), period=period)
    text = _("Sent. You can still change your wishes until they close.")
    return done(request, text, "wish-calendar", period.pk)
