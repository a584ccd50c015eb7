"""What the administrator sets: currency, rates, premiums, overtime and cost centres."""

from datetime import date
from typing import Any

from django.db.models import Count, Max, Min
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.access import Request, administrator_required
from scheduling.billing import wording
from scheduling.billing.facts import currency
from scheduling.billing.months import month_after, month_of
from scheduling.forms.base import values_of
from scheduling.forms.rates import CostCentresForm, CurrencyForm, PremiumForm, RateForm, TermsForm
from scheduling.models import Grade, Nurse, Period, Ward
from scheduling.models.billing import ClosedMonth
from scheduling.models.rates import PayTerms, Premium, Rate
from scheduling.services.billing import rates
from scheduling.views.form_pages import confirm_page, done, form_page, posted


@administrator_required
def overview(request: Request) -> HttpResponse:
    grades = Grade.objects.annotate(staff=Count("nurses")).prefetch_related("rates")
    context = {
        "currency": currency(),
        "grades": grades.order_by("name"),
        "ungraded": Nurse.objects.filter(grade=None).count(),
        "premiums": Premium.objects.all(),
        "terms": PayTerms.objects.all(),
        "usual_terms": PayTerms(),
        "wards": Ward.objects.all(),
    }
    return render(request, "billing/rates.html", context)


def _usual_start(*, is_first: bool) -> date:
    """The first of its kind covers all that is still open. A later one leaves the past alone."""
    today = timezone.localdate()
    closed = ClosedMonth.objects.aggregate(day=Max("first_day"))["day"]
    after = month_after(closed) if closed else None
    if not is_first:
        return max(today, after or today)
    earliest = Period.objects.aggregate(day=Min("first_day"))["day"] or today
    return after or month_of(min(earliest, today))


def _saved(request: Request) -> HttpResponse:
    return done(request, _("Saved."), request.path if "another" in request.POST else "rates")


def _filled(row: Any, typed: dict[str, Any]) -> Any:
    for name, value in typed.items():
        setattr(row, name, value)
    return row


def _removal(request: Request, act: Any, title: str, what: str) -> HttpResponse:
    intro = _("Every shift that it applied to is priced again, closed months by adjustments.")
    what = what.removesuffix(".")
    return confirm_page(request, act, then=reverse("rates"), title=title, intro=f"{what}. {intro}")


@administrator_required
def change_currency(request: Request) -> HttpResponse:
    def save(typed: dict[str, Any]) -> HttpResponse:
        rates.set_currency(code=typed["currency"])
        return _saved(request)

    form = CurrencyForm(posted(request), initial={"currency": currency()})
    intro = _("Nothing is converted. Closed months keep the currency that they were closed in.")
    return form_page(request, form, save, title=_("Currency"), intro=intro, back=reverse("rates"))


@administrator_required
def rate(request: Request, rate_id: int | None = None) -> HttpResponse:
    row = get_object_or_404(Rate, pk=rate_id) if rate_id is not None else None

    def save(typed: dict[str, Any]) -> HttpResponse:
        rates.save_rate(rate=row, **typed)
        return _saved(request)

    if row:
        initial = values_of(row, RateForm) | {"grade": row.grade.name}
        words: dict[str, Any] = {
            "title": _("Correct a rate"),
            "intro": _("This prices its past shifts again. For a pay rise, add a rate instead."),
            "remove": reverse("remove-rate", args=[row.pk]),
        }
    else:
        grade = request.GET.get("grade", "").replace("\0", "")
        known = Rate.objects.filter(grade__name=grade) if grade else Rate.objects.none()
        initial = {"grade": grade, "first_day": _usual_start(is_first=not known.exists())}
        intro = _("It holds until the grade’s next rate begins.")
        words = {"title": _("Add a rate"), "intro": intro, "offer_another": True}
    form = RateForm(posted(request), initial=initial, is_new=not row)
    return form_page(request, form, save, back=reverse("rates"), **words)


@administrator_required
def remove_rate(request: Request, rate_id: int) -> HttpResponse:
    row = get_object_or_404(Rate, pk=rate_id)
    what = wording.rate(row, currency())
    return _removal(request, lambda: rates.remove_rate(rate=row), _("Remove this rate?"), what)


@administrator_required
def premium(request: Request, premium_id: int | None = None) -> HttpResponse:
    row = get_object_or_404(Premium, pk=premium_id) if premium_id is not None else None

    def save(typed: dict[str, Any]) -> HttpResponse:
        rates.save_premium(premium=_filled(row or Premium(), typed))
        return _saved(request)

    if row:
        initial = values_of(row, PremiumForm)
        words: dict[str, Any] = {
            "title": _("Change a premium"),
            "intro": _(
                "This prices its past shifts again. "
                "To change it from now on, give it a last day and add another."
            ),
            "remove": reverse("remove-premium", args=[row.pk]),
        }
    else:
        initial = {"first_day": _usual_start(is_first=True)}
        words = {"title": _("Add a premium"), "offer_another": True}
    form = PremiumForm(posted(request), initial=initial, is_new=not row)
    return form_page(request, form, save, back=reverse("rates"), **words)


@administrator_required
def remove_premium(request: Request, premium_id: int) -> HttpResponse:
    row = get_object_or_404(Premium, pk=premium_id)
    title, what = _("Remove this premium?"), f"{row}, {wording.premium(row)}"
    return _removal(request, lambda: rates.remove_premium(premium=row), title, what)


@administrator_required
def terms(request: Request, terms_id: int | None = None) -> HttpResponse:
    row = get_object_or_404(PayTerms, pk=terms_id) if terms_id is not None else None

    def save(typed: dict[str, Any]) -> HttpResponse:
        rates.save_terms(terms=_filled(row or PayTerms(), typed))
        return _saved(request)

    latest = PayTerms.objects.last()
    initial = values_of(row or latest or PayTerms(), TermsForm)
    if not row:
        initial["first_day"] = _usual_start(is_first=not latest)
    return form_page(
        request,
        TermsForm(posted(request), initial=initial, is_new=not row),
        save,
        title=_("Overtime and overlapping premiums"),
        intro=_(
            "Overtime is paid time past the threshold in the ward’s week. Leave does not count."
        ),
        back=reverse("rates"),
        remove=row and reverse("remove-terms", args=[row.pk]),
    )


@administrator_required
def remove_terms(request: Request, terms_id: int) -> HttpResponse:
    row = get_object_or_404(PayTerms, pk=terms_id)
    title, what = _("Remove these terms?"), wording.dated_terms(row)
    return _removal(request, lambda: rates.remove_terms(terms=row), title, what)


@administrator_required
def cost_centres(request: Request) -> HttpResponse:
    wards = list(Ward.objects.all())

    def save(typed: dict[str, Any]) -> HttpResponse:
        rates.set_cost_centres(centres={ward: typed[f"ward_{ward.pk}"] for ward in wards})
        return _saved(request)

    form = CostCentresForm(posted(request), wards=wards)
    intro = _("Wards may share one. Closed months keep the cost centre that they were closed with.")
    title = _("Cost centres")
    return form_page(request, form, save, title=title, intro=intro, back=reverse("rates"))
