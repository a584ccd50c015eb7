"""The calendar of wishes. Its script sends whole rankings; without it, a brush is tapped."""

from collections.abc import Callable
from datetime import date, timedelta
from http import HTTPStatus
from typing import Any

from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from scheduling.access import Request
from scheduling.forms.wishes import RankingForm, TapForm
from scheduling.models import Period
from scheduling.models.wishes import Ranking
from scheduling.planning.wishes.answers import free_days
from scheduling.refusals import Refused
from scheduling.services.wishes import wishing
from scheduling.views.callers import is_fragment, wants_json
from scheduling.views.form_pages import confirm_page, done
from scheduling.views.wishes import usual_week
from scheduling.views.wishes.days import days_of
from scheduling.views.wishes.editor import WishEditor, ranking_page
from scheduling.words import long_day


@never_cache  # so that Back shows what is saved, not what the page first held
def calendar(request: Request, editor: WishEditor) -> HttpResponse:
    contract, period, ward = editor.contract, editor.period, editor.period.ward
    if period.is_published and not editor.by_head:
        return redirect("my-result", period.pk)
    days, week = days_of(editor), ward.week_of(period.first_day)
    others = ward.periods.filter(state=Period.State.COLLECTING, last_day__gte=ward.today())
    urls = {name: editor.url(f"{name}-wishes") for name in ("send", "copy", "clear", "firm")}
    urls["tap"] = editor.url("tap-day")
    urls["usual"] = (
        editor.url("usual-week") if editor.by_head else reverse("usual-week", args=[ward.slug])
    )
    context = {
        "editor": editor,
        "period": period,
        "urls": urls,
        "days": days,
        "lead": range((period.first_day - week).days),
        "week": [week + timedelta(offset) for offset in range(7)],
        "ranks": RankingForm(ward=ward, ranking={}),
        "stars": sum(day.is_starred for day in days),
        "has_demand": any(day.demand for day in days),
        "usual_week": usual_week.lines(contract),
        "reply": period.replies.filter(contract=contract).first(),
        "follows_another": ward.periods.filter(first_day__lt=period.first_day).exists(),
        "others": [p for p in others if p.is_open and p != period and not editor.by_head],
    }
    return render(request, "wishes/calendar.html", context)


def _set(editor: WishEditor, days: list[date], ranking: Ranking, **options: Any) -> None:
    wishing.set_days(days=days, ranking=ranking, **editor._asdict(), **options)


def _stored(editor: WishEditor, day: date) -> Ranking:
    wish = editor.contract.wishes.filter(day=day).first()
    return wish.ranking if wish else {}


def _every(editor: WishEditor, weekday: int | None) -> list[date]:
    return [day for day in free_days(editor.contract, editor.period) if day.weekday() == weekday]


def _typed(request: Request, editor: WishEditor) -> dict[str, Any]:
    form = TapForm(request.POST, days=editor.period.dates)
    if not form.is_valid():
        raise Refused(_("That is not a wish for a day of this period. Reload the page."))
    return form.cleaned_data


def _answer(
    request: Request, editor: WishEditor, typed: dict[str, Any], change: Callable[[], None]
) -> HttpResponse:
    """Makes the change, unless it is a repeat, and tells a script how her wishes now stand."""
    refusal = {}
    try:
        if typed["outbox"] and typed["number"]:
            turn = wishing.in_turn(
                contract=editor.contract, key=typed["outbox"], number=typed["number"]
            )
            with turn as is_new:
                if is_new:
                    change()
        else:
            change()
    except Refused as error:
        if not wants_json(request):
            raise
        refusal = {"refused": str(error)}
    if not (wants_json(request) or is_fragment(request)):
        return redirect(editor.url("wish-calendar"))
    stored = editor.contract.wishes.filter(
        day__range=(editor.period.first_day, editor.period.last_day)
    )
    rows = stored.values_list("day", "ranking", "starred", "firm")
    days = {
        str(day): {"own": ranking, "starred": starred} | ({"firm": True} if firm else {})
        for day, ranking, starred, firm in rows
    }
    status = HTTPStatus.CONFLICT if refusal else HTTPStatus.OK
    return JsonResponse({"days": days, **refusal}, status=status)


@require_POST
def tap(request: Request, editor: WishEditor) -> HttpResponse:
    """A brush gives days its wish, or takes it away if they have just that wish already."""
    typed = _typed(request, editor)
    days, brush = typed["day"] or _every(editor, typed["weekday"]), typed["brush"]
    ranking, starred = typed["ranking"], typed["starred"]
    if not days:
        raise Refused(_("Choose a day on which you are on the staff and not on leave."))
    if ranking is None and brush in ("", "rank"):
        return redirect(editor.url("rank-day", days[0].isoformat()))
    if ranking is None and brush == "star":
        wish = editor.contract.wishes.filter(day=days[0]).first()
        if wish is None or days[1:]:
            raise Refused(_("Star one day at a time, after giving it a wish."))
        ranking, starred = wish.ranking, not wish.starred
    elif ranking is None:
        ranking = {} if all(_stored(editor, day) == {brush: 1} for day in days) else {brush: 1}
    return _answer(
        request,
        editor,
        typed,
        lambda: _set(editor, days, ranking, starred=starred, seen=typed["seen"]),
    )


@require_POST
def send(request: Request, editor: WishEditor) -> HttpResponse:
    if wants_json(request):
        return _answer(
            request, editor, _typed(request, editor), lambda: wishing.send(**editor._asdict())
        )
    wishing.send(**editor._asdict())
    if editor.by_head:
        return done(
            request, _("{nurse} has answered.").format(nurse=editor.contract), editor.period
        )
    text = _("Sent. You can still change your wishes until they close.")
    return done(request, text, editor.url("wish-calendar"))


@require_POST
def copy_last(request: Request, editor: WishEditor) -> HttpResponse:
    number = wishing.copy_last(**editor._asdict())
    text = ngettext(
        "Copied {number} wish, on the same weekday.",
        "Copied {number} wishes, on the same weekdays.",
        number,
    )
    nothing = _("The last period has no wishes for the days that are still blank here.")
    return done(
        request, text.format(number=number) if number else nothing, editor.url("wish-calendar")
    )


def clear(request: Request, editor: WishEditor) -> HttpResponse:
    days = [day for day in editor.period.dates if editor.contract.employed_on(day)]
    return confirm_page(
        request,
        lambda: _set(editor, days, {}),
        then=editor.url("wish-calendar"),
        title=_("Remove all wishes for {period}?").format(period=editor.period),
        intro=_("Every day will follow the usual week again."),
    )


def rank_day(request: Request, editor: WishEditor, day: str) -> HttpResponse:
    when = next((when for when in editor.period.dates if when.isoformat() == day), None)
    if when is None:
        raise Http404
    days = _every(editor, when.weekday()) if "every" in request.POST else [when]
    return ranking_page(
        request,
        editor.period.ward,
        _stored(editor, when),
        lambda ranking: _set(editor, days, ranking),
        title=long_day(when),
        whose=editor.by_head and editor.contract,
        every=_("Every {weekday}").format(weekday=WEEKDAYS[when.weekday()]),
        back=editor.url("wish-calendar"),
    )
