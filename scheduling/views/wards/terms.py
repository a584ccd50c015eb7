"""The plain actions on a nurse's page. Each holds from a date."""

from collections.abc import Callable
from datetime import date
from functools import partial
from operator import itemgetter
from typing import Any

from django import forms
from django.db import transaction
from django.http import Http404, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.access import Request, head_nurse_required
from scheduling.dated import DAY
from scheduling.files.ward_tables import plain
from scheduling.forms.terms import EndForm, GradeForm, HoursForm, MoveForm, ReturnForm, SkillForm
from scheduling.models import Contract, Grade, Skill, User
from scheduling.services.wards import spells, staff, terms
from scheduling.timeline.reach import shown_terms
from scheduling.timeline.terms import post_of
from scheduling.views.corrections import carefully
from scheduling.views.form_pages import form_page, posted
from scheduling.words import full_date


def _page(
    request: Request,
    contract: Contract,
    form: forms.Form,
    act: Callable[..., object],
    since: Callable[[dict[str, Any]], date | None],
    *,
    title: str,
    **words: Any,
) -> HttpResponse:
    """`act` takes the contract, who is asking, and what was typed."""
    back = reverse("nurse", args=[contract.pk])

    def save(typed: dict[str, Any]) -> HttpResponse:
        return carefully(
            request,
            transaction.atomic(partial(act, contract=contract, by=request.user, **typed)),
            ward=contract.ward,
            since=since(typed),
            nurses=[contract.nurse_id],
            said=_("Saved."),
            back=back,
        )

    return form_page(request, form, save, title=title.format(nurse=contract), back=back, **words)


def _earliest(*days: date | None) -> date | None:
    return min(filter(None, days), default=None)


@head_nurse_required
def hours(request: Request, contract: Contract) -> HttpResponse:
    post = post_of(contract)
    now = shown_terms(post)
    initial = {name: getattr(now, name) for name in HoursForm.base_fields if name != "since"}
    initial["weekly_hours"] = plain(now.weekly_hours)

    def act(*, since: date | None, contract: Contract, by: User, **typed: Any) -> None:
        """What she left as the page had it stays as it is on that date, unless she left it all."""
        changed = {name: value for name, value in typed.items() if value != initial[name]}
        terms.change(contract=contract, by=by, since=since, **changed or (typed if since else {}))

    form = HoursForm(posted(request), ward=contract.ward, initial=initial)
    return _page(request, contract, form, act, itemgetter("since"), title=_("Hours of {nurse}"))


@head_nurse_required
def grade(request: Request, contract: Contract) -> HttpResponse:
    def act(*, grade: str, **more: Any) -> None:
        terms.change(grade=staff.label(Grade, grade), **more)

    intro = _("It counts for cover and pay from that date, on every ward that she works on.")
    form, title = GradeForm(posted(request)), _("Promote {nurse}")
    return _page(request, contract, form, act, itemgetter("since"), title=title, intro=intro)


@head_nurse_required
def skill(request: Request, contract: Contract) -> HttpResponse:
    def act(*, skill: str, **more: Any) -> None:
        terms.set_skill(skill=staff.label(Skill, skill), **more)

    return _page(
        request,
        contract,
        SkillForm(posted(request), initial={"skill": request.GET.get("skill")}),
        act,
        lambda _typed: None,  # It alters no hours or pay.
        title=_("A skill of {nurse}"),
        intro=_("Add a skill, renew one, or give one a last day."),
    )


@head_nurse_required
def end(request: Request, contract: Contract) -> HttpResponse:
    def since(typed: dict[str, Any]) -> date | None:
        last = _earliest(typed["last_day"], contract.last_day)
        return last and last + DAY

    return _page(
        request,
        contract,
        EndForm(posted(request), initial={"last_day": contract.last_day}),
        spells.end,
        since,
        title=_("End the contract of {nurse}"),
        intro=_("Her later shifts become gaps, which the ward’s first page offers to repair."),
    )


@head_nurse_required
def take_back(request: Request, contract: Contract) -> HttpResponse:
    initial = {"weekly_hours": plain(shown_terms(post_of(contract)).weekly_hours)}
    return _page(
        request,
        contract,
        ReturnForm(posted(request), initial=initial),
        spells.take_back,
        itemgetter("first_day"),
        title=_("Take {nurse} back"),
        intro=_("This starts a new spell. Her earlier hours, leave and pay stay as they were."),
    )


@head_nurse_required
def move(request: Request, contract: Contract) -> HttpResponse:
    initial = {"weekly_hours": plain(shown_terms(post_of(contract)).weekly_hours)}
    return _page(
        request,
        contract,
        MoveForm(posted(request), ward=contract.ward, initial=initial),
        spells.move,
        itemgetter("first_day"),
        title=_("Move {nurse} to another ward"),
        intro=_(
            "Her last day here is the day before. Her leave and waiting requests go with her, "
            "and that ward’s head nurse is told. Her hours balance stays here."
        ),
    )


@head_nurse_required
def cancel(request: Request, contract: Contract, day: str) -> HttpResponse:
    return _taking_back(request, contract, terms.cancel, day, _("Take back the change from {day}?"))


@head_nurse_required
def remove_spell(request: Request, contract: Contract, day: str) -> HttpResponse:
    return _taking_back(
        request, contract, spells.remove_earlier, day, _("Remove the spell from {day}?")
    )


def _taking_back(
    request: Request, contract: Contract, act: Callable[..., None], day: str, title: str
) -> HttpResponse:
    try:
        when = date.fromisoformat(day)
    except ValueError:
        raise Http404 from None
    return _page(
        request,
        contract,
        forms.Form(posted(request)),
        partial(act, day=when),
        lambda _typed: when,
        title=title.format(day=full_date(when)),
        intro=_("It is for what was entered by mistake, or is no longer going ahead."),
        button=_("Remove"),
        is_destructive=True,
    )
