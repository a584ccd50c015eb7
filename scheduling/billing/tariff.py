"""Prices a shift. Each minute goes by its own local date and time, so the shift is cut wherever
the price could change, and each piece is priced by its first minute."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from operator import itemgetter
from typing import NamedTuple
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _

from scheduling import dated
from scheduling.billing.money import rounded
from scheduling.billing.prices import Premiums, Price, Stretch, cost_of, shares_of
from scheduling.dated import Dated
from scheduling.models.rates import PayTerms, Premium, Rate
from scheduling.models.wards import MINUTE, ShiftTimes


class Calendar(NamedTuple):
    zone: ZoneInfo
    holidays: frozenset[date]


class _Piece(NamedTuple):
    starts: datetime  # local
    ends: datetime
    minutes: int
    premiums: Premiums


class Tariff:
    def __init__(self) -> None:
        steps: dict[str, list[tuple[date, Decimal | None]]] = defaultdict(list)
        for grade, day, hourly in Rate.objects.values_list("grade__name", "first_day", "hourly"):
            steps[grade].append((day, hourly))
        self.rates = {grade: dated.starting(None, rates) for grade, rates in steps.items()}
        self.premiums = list(Premium.objects.all())
        self.terms = dated.starting(PayTerms(), ((t.first_day, t) for t in PayTerms.objects.all()))
        clocks = (clock for p in self.premiums for clock in (p.starts, p.ends) if clock)
        self._cuts = sorted({*map(_minute_of_day, clocks), 1440})
        self._overtime = _("Overtime")
        self._known: dict[tuple[object, ...], list[_Piece]] = {}  # the same for every grade

    def price(
        self,
        times: ShiftTimes,
        calendar: Calendar,
        currency: str,
        *,
        grades: Dated[str],
        overtime_minutes: int,
        overtime_percent: Decimal,
        with_premiums: bool = True,
    ) -> Price:
        """A nurse's shift, whose last `overtime_minutes` are overtime."""

        def hourly(day: date) -> Decimal | None:
            rates = self.rates.get(grades.on(day))
            return rates.on(day) if rates else None

        key = times, calendar, overtime_minutes, overtime_percent
        if (pieces := self._known.get(key)) is None:
            pieces = self._known[key] = list(self._pieces(*key))
        if not with_premiums:
            pieces = [piece._replace(premiums=()) for piece in pieces]
        price = _timed(times, calendar)._replace(overtime_minutes=overtime_minutes)
        for day in (piece.starts.date() for piece in pieces):
            if hourly(day) is None:
                return price._replace(amount=None, missing=(grades.on(day), day))
        return _priced(price, pieces, hourly, currency)

    def price_at(
        self,
        times: ShiftTimes,
        calendar: Calendar,
        currency: str,
        *,
        hourly: Decimal,
        with_premiums: bool,
    ) -> Price:
        """A shift of someone who has a rate of her own."""
        pieces = [
            piece if with_premiums else piece._replace(premiums=())
            for piece in self._pieces(times, calendar, 0, Decimal(0))
        ]
        return _priced(_timed(times, calendar), pieces, lambda day: hourly, currency)

    def _pieces(
        self, times: ShiftTimes, calendar: Calendar, overtime: int, overtime_percent: Decimal
    ) -> Iterator[_Piece]:
        plain = times.paid_minutes - overtime  # the minutes to go before overtime
        for now, stop in paid_spans(times):
            while now < stop:
                local = now.astimezone(calendar.zone)
                minute = _minute_of_day(local.time())
                to_cut = self._cuts[bisect_right(self._cuts, minute)] - minute
                minutes = min(to_cut, (stop - now) // MINUTE, plain if plain > 0 else 1440)
                minutes = _before_clocks_change(now, minutes, calendar.zone)
                premiums = [(p.name, p.percent) for p in self.premiums if _pays(p, local, calendar)]
                if plain <= 0 and overtime_percent:
                    premiums.append((self._overtime, overtime_percent))
                if premiums and not self.terms.on(local.date()).premiums_add_up:
                    premiums = [max(premiums, key=itemgetter(1))]
                now, plain = now + minutes * MINUTE, plain - minutes
                yield _Piece(local, now.astimezone(calendar.zone), minutes, tuple(premiums))


def paid_spans(times: ShiftTimes) -> list[tuple[datetime, datetime]]:
    """Before and after the break, which a clock change may have pushed towards an end."""
    start, end, rest, length = times.starts_at, times.ends_at, *_break_of(times)
    return [(start, rest), (rest + length, end)]


def _break_of(times: ShiftTimes) -> tuple[datetime, timedelta]:
    length = times.break_minutes * MINUTE
    wanted = max(times.break_starts_at or times.ends_at, times.starts_at)
    return min(wanted, times.ends_at - length), length


def _minute_of_day(clock: time) -> int:
    return clock.hour * 60 + clock.minute


def _before_clocks_change(start: datetime, minutes: int, zone: ZoneInfo) -> int:
    """How many of these minutes are on the same clock as the first."""
    offset = start.astimezone(zone).utcoffset()

    def has_changed(minute: int) -> bool:
        return (start + minute * MINUTE).astimezone(zone).utcoffset() != offset

    if not has_changed(minutes - 1):
        return minutes
    return bisect_left(range(minutes), True, key=has_changed)


def _pays(premium: Premium, local: datetime, calendar: Calendar) -> bool:
    day, clock = local.date(), local.time()
    if premium.starts is not None and premium.ends is not None:
        has_begun, has_ended = clock >= premium.starts, clock >= premium.ends
        is_overnight = premium.ends < premium.starts
        if not (has_begun or not has_ended if is_overnight else has_begun and not has_ended):
            return False
    is_its_day = (
        day.weekday() in premium.weekdays
        or (premium.on_holidays and day in calendar.holidays)
        or not (premium.weekdays or premium.on_holidays)
    )
    return is_its_day and premium.holds_between(day, day)


def _timed(times: ShiftTimes, calendar: Calendar) -> Price:
    starts, ends = (
        instant.astimezone(calendar.zone).replace(tzinfo=None)
        for instant in (times.starts_at, times.ends_at)
    )
    return Price(starts, ends, times.paid_minutes)


def _priced(
    price: Price, pieces: list[_Piece], hourly: Callable[[date], Decimal | None], currency: str
) -> Price:
    stretches: list[Stretch] = []
    for starts, ends, minutes, premiums in pieces:
        rate = hourly(starts.date())
        assert rate is not None
        new = Stretch(starts.time(), ends.time(), minutes, rate, premiums)
        old = stretches[-1] if stretches else None
        if old and (old.ends, old.hourly, old.premiums) == (new.starts, rate, premiums):
            stretches[-1] = old._replace(ends=new.ends, minutes=old.minutes + minutes)
        else:
            stretches.append(new)
    amount = rounded(cost_of(stretches), currency)
    shares = shares_of(stretches, amount, currency)
    return price._replace(amount=amount, shares=shares, stretches=tuple(stretches))
