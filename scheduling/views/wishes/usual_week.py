"""The rankings that hold on the days for which a nurse asks nothing else."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext as _

from scheduling.access import Request, nurse_required
from scheduling.models import Contract, Period, Ward
from scheduling.planning.wishes.rankings import choice_names, describe
from scheduling.services.wishes import wishing
from scheduling.views.wishes.editor import WishEditor, as_head, ranking_page


class Line(NamedTuple):
    weekday: int | None
    name: str
    wish: str


def lines(contract: Contract) -> list[Line]:
    """The usual ranking and then each weekday, with its name and what she has said of it."""
    ward = contract.ward
    names = choice_names(ward.shift_types.all())
    stored = {wish.weekday: wish.ranking for wish in contract.wishes.filter(day=None)}
    week = [(ward.first_weekday + offset) % 7 for offset in range(7)]
    said = {day: describe(stored[day], names, left_out=False) for day in week if day in stored}
    return [
        Line(None, _("Most days"), describe(stored.get(None, {}), names)),
        *(Line(day, str(WEEKDAYS[day]), said.get(day, "")) for day in week),
    ]


def _linked(contract: Contract, url: Callable[..., str]) -> list[tuple[Line, str]]:
    return [
        (line, url("rank-usual") if line.weekday is None else url("rank-weekday", line.weekday))
        for line in lines(contract)
    ]


@nurse_required
def hers(request: Request, ward: Ward) -> HttpResponse:
    contract = request.contract
    coming = ward.periods.filter(state=Period.State.COLLECTING, last_day__gte=ward.today())
    period = next((period for period in coming if period.is_open), None)
    context = {
        "lines": _linked(contract, lambda name, *args: reverse(name, args=[ward.slug, *args])),
        "calendar": period and reverse("wish-calendar", args=[period.pk]),
        "next": next((period for period in coming if period.opens_later), None),
    }
    return render(request, "wishes/usual_week.html", context)


@as_head
def for_her(request: Request, editor: WishEditor) -> HttpResponse:
    context = {
        "lines": _linked(editor.contract, editor.url),
        "calendar": editor.url("wish-calendar"),
    }
    return render(request, "wishes/usual_week.html", context | {"whose": editor.contract})


@nurse_required
def rank_hers(request: Request, ward: Ward, weekday: int | None = None) -> HttpResponse:
    contract = request.contract
    return _rank(request, contract, weekday, back=reverse("usual-week", args=[ward.slug]))


@as_head
def rank_for_her(request: Request, editor: WishEditor, weekday: int | None = None) -> HttpResponse:
    return _rank(
        request, editor.contract, weekday, back=editor.url("usual-week"), period=editor.period
    )


def _rank(
    request: Request,
    contract: Contract,
    weekday: int | None,
    *,
    back: str,
    period: Period | None = None,
) -> HttpResponse:
    if weekday is not None and weekday not in WEEKDAYS:
        raise Http404
    wish = contract.wishes.filter(day=None, weekday=weekday).first()
    store = partial(wishing.set_usual, contract=contract, weekday=weekday, by_head_for=period)
    every = _("Every {weekday}")
    return ranking_page(
        request,
        contract.ward,
        wish.ranking if wish else {},
        lambda ranking: store(ranking=ranking),
        title=_("Most days") if weekday is None else every.format(weekday=WEEKDAYS[weekday]),
        whose=period and contract,
        back=back,
    )
