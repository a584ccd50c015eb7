"""Filters for pay."""

from decimal import Decimal

from django import template
from django.utils.formats import number_format
from django.utils.translation import gettext as _

from scheduling.billing import money as amounts
from scheduling.billing import wording
from scheduling.billing.prices import Price, cost_of

register = template.Library()
register.filter("number", wording.number)
register.filter("premium_sentence", wording.premium)
register.filter("terms_sentence", wording.terms)


@register.filter
def money(amount: Decimal | None, currency: str) -> str:
    return _("No rate") if amount is None else amounts.written(amount, currency)


@register.filter
def signed_money(amount: Decimal | None, currency: str) -> str:
    return "+" * bool(amount and amount > 0) + money(amount, currency)


@register.filter
def unrounded(amount: Decimal, currency: str) -> str:
    shown = round(amount, amounts.places(currency) + 2)
    return amounts.written(shown, currency) + "…" * (shown != amount)


@register.filter
def whole_cost(price: Price, currency: str) -> Decimal:
    """Of the shift as it stands, of which an adjustment or one premium is a part."""
    return amounts.rounded(cost_of(price.stretches), currency)


@register.filter
def less(one: Decimal, other: Decimal) -> Decimal:
    return one - other


@register.filter
def long_hours(minutes: int) -> str:
    figure = Decimal(wording.number(round(Decimal(abs(minutes)) / 60, 2)))
    return "−" * (minutes < 0) + number_format(figure, force_grouping=True)


@register.filter
def signed_hours(minutes: int) -> str:
    return "+" * (minutes > 0) + long_hours(minutes)


@register.filter
def duration(minutes: int) -> str:
    """Exact, where a number of hours would be rounded."""
    whole, rest = divmod(minutes, 60)
    if not rest:
        return _("{hours} h").format(hours=whole)
    text = _("{hours} h {minutes} min") if whole else _("{minutes} min")
    return text.format(hours=whole, minutes=rest)
