"""Rates, premiums and terms as sentences."""

from datetime import date
from decimal import Decimal

from django.utils.dates import WEEKDAYS
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from scheduling.billing.money import written
from scheduling.models.rates import PayTerms, Premium, Rate
from scheduling.words import all_of


def number(value: Decimal) -> str:
    return f"{Decimal(value).normalize():f}"


def _day(day: date) -> str:
    return date_format(day, "j F Y")


def rate(row: Rate, currency: str) -> str:
    return _("{grade}, {amount} an hour from {day}").format(
        grade=row.grade, amount=written(row.hourly, currency), day=_day(row.first_day)
    )


def premium(row: Premium) -> str:
    days = [WEEKDAYS[day] for day in row.weekdays] + [_("public holidays")] * row.on_holidays
    parts = [
        f"+{number(row.percent)}%",
        _("on {days}").format(days=all_of(days)) if days else _("every day"),
    ]
    if row.starts is not None:
        parts.append(_("from {0:%H:%M} to {1:%H:%M}").format(row.starts, row.ends))
    sentence = [" ".join(parts)]
    if row.first_day:
        sentence.append(_("from {day}").format(day=_day(row.first_day)))
    if row.last_day:
        sentence.append(_("until {day}").format(day=_day(row.last_day)))
    return ", ".join(sentence)


def terms(row: PayTerms) -> str:
    overtime = {
        "none": _("No overtime is paid."),
        "contract": _("Overtime is +{percent}% past a nurse’s contract hours."),
        "fixed": _("Overtime is +{percent}% past {hours} hours a week."),
    }[row.overtime].format(percent=number(row.overtime_percent), hours=number(row.full_week))
    overlap = _("Premiums add up.") if row.premiums_add_up else _("The highest premium applies.")
    return f"{overtime} {overlap}"


def dated_terms(row: PayTerms) -> str:
    return _("From {day}. {terms}").format(day=_day(row.first_day), terms=terms(row))
