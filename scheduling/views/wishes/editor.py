"""The wish pages serve a nurse, and her head nurse entering wishes on her behalf."""

from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.access import Request, View, head_nurse_required, nurse_required
from scheduling.forms.wishes import RankingForm
from scheduling.models import Contract, Period, Ward
from scheduling.models.wishes import Ranking
from scheduling.planning.wishes.answers import staff_of
from scheduling.views.form_pages import done, form_page, posted


class WishEditor(NamedTuple):
    """Whose wishes these are, for when, and who is entering them."""

    contract: Contract
    period: Period
    by_head: bool

    @property
    def can_change(self) -> bool:
        return not self.period.is_published if self.by_head else self.period.is_open

    def url(self, name: str, *args: object) -> str:
        if self.by_head:
            return reverse(f"{name}-for", args=[self.period.pk, self.contract.pk, *args])
        return reverse(name, args=[self.period.pk, *args])


def as_nurse(page: View) -> View:
    @wraps(page)
    def view(request: Request, period: Period, **arguments: Any) -> HttpResponse:
        return page(request, WishEditor(request.contract, period, by_head=False), **arguments)

    return nurse_required(view)


def as_head(page: View) -> View:
    @wraps(page)
    def view(request: Request, period: Period, contract_id: int, **arguments: Any) -> HttpResponse:
        contract = get_object_or_404(staff_of(period), pk=contract_id)
        return page(request, WishEditor(contract, period, by_head=True), **arguments)

    return head_nurse_required(view)


def ranking_page(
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
        page="wishes/rank.html",
        stored=stored,
        **words,
    )
