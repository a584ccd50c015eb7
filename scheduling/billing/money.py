"""Amounts, rounded and written as their currency has them."""

from decimal import ROUND_HALF_UP, Decimal

from django.utils.formats import number_format

# The currencies of ISO 4217 whose smallest unit is not a hundredth.
_WHOLE = "BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX VND VUV XAF XOF XPF"
_THOUSANDTHS = "BHD IQD JOD KWD LYD OMR TND"
_PLACES = dict.fromkeys(_WHOLE.split(), 0) | dict.fromkeys(_THOUSANDTHS.split(), 3)
_SIGNS = {"EUR": "€", "GBP": "£", "INR": "₹", "JPY": "¥", "USD": "$"}


def places(currency: str) -> int:
    return _PLACES.get(currency, 2)


def rounded(amount: Decimal, currency: str) -> Decimal:
    return amount.quantize(Decimal(1).scaleb(-places(currency)), ROUND_HALF_UP)


def written(amount: Decimal, currency: str) -> str:
    """With more places than the currency's if it has them, as a rate may."""
    needed = len(f"{amount:f}".partition(".")[2].rstrip("0"))
    figure = number_format(abs(amount), max(needed, places(currency)), force_grouping=True)
    sign = _SIGNS.get(currency, f"{currency}\N{NO-BREAK SPACE}")
    return f"{'−' if amount < 0 else ''}{sign}{figure}"
