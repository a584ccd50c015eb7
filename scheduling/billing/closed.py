"""Lines into and out of closed months."""

from collections.abc import Iterable, Iterator
from functools import cache

from django.db.models import QuerySet

from scheduling.billing import prices
from scheduling.billing.lines import Line
from scheduling.models.billing import ClosedLine, ClosedMonth

_PLAIN = Line._fields[: Line._fields.index("price")]


def as_rows(lines: Iterable[Line], month: ClosedMonth) -> Iterator[ClosedLine]:
    encode = cache(prices.encode)
    for line in lines:
        plain = dict(zip(_PLAIN, line, strict=False))
        yield ClosedLine(month=month, price=encode(line.price), **plain)


def read(rows: QuerySet[ClosedLine]) -> Iterator[Line]:
    """In the order that they were closed in."""
    for *plain, price, currency in rows.order_by("pk").values_list(
        *_PLAIN, "price", "month__currency"
    ):
        yield Line._make((*plain, prices.decode(price), currency, True))
