"""The currency, rates, premiums, overtime and cost centres."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.billing import wording
from scheduling.billing.facts import currency
from scheduling.models import Grade, Hospital, Ward
from scheduling.models.audit import Area
from scheduling.models.rates import PayTerms, Premium, Rate
from scheduling.refusals import Refused, Stale
from scheduling.services import audit
from scheduling.services.locking import lock_hospital
from scheduling.services.wards.staff import label


def _record(text: str, what: str) -> None:
    audit.record(Area.RATES, text.format(what=what))


def _refuse_if_removed(row: Rate | Premium | PayTerms) -> None:
    lock_hospital()
    if row.pk and not type(row).objects.filter(pk=row.pk).exists():
        raise Stale(_("Someone has removed this. Add it again if it still holds."))


@transaction.atomic
def set_currency(*, code: str) -> None:
    """Nothing is converted, and closed months keep the currency that they were closed in."""
    if not (len(code) == 3 and code.isascii() and code.isalpha()):
        raise Refused(_("Type the currency’s three letters, such as EUR."), field="currency")
    if Hospital.objects.exclude(currency=code.upper()).update(currency=code.upper()):
        _record(_("Set the currency: {what}"), code.upper())


@transaction.atomic
def save_rate(*, grade: str, first_day: date, hourly: Decimal, rate: Rate | None = None) -> Rate:
    """Adds a rate, or with `rate` corrects that one."""
    rate = rate or Rate()
    _refuse_if_removed(rate)
    rate.grade, rate.first_day, rate.hourly = label(Grade, grade), first_day, hourly
    if rate.grade.rates.filter(first_day=first_day).exclude(pk=rate.pk or 0).exists():
        text = _("{grade} already has a rate from that date. Change that one, or choose another.")
        raise Refused(text.format(grade=rate.grade), field="first_day")
    rate.save()
    _record(_("Set a rate: {what}"), wording.rate(rate, currency()))
    return rate


@transaction.atomic
def remove_rate(*, rate: Rate) -> None:
    _record(_("Removed a rate: {what}"), wording.rate(rate, currency()))
    rate.delete()


@transaction.atomic
def save_premium(*, premium: Premium) -> Premium:
    _refuse_if_removed(premium)
    if (premium.starts is None) != (premium.ends is None):
        field = "starts" if premium.starts is None else "ends"
        raise Refused(_("Give both times, or neither for the whole day."), field=field)
    if premium.starts == premium.ends:
        premium.starts = premium.ends = None
    if premium.first_day and premium.last_day and premium.last_day < premium.first_day:
        raise Refused(_("Choose a last day on or after the first."), field="last_day")
    premium.weekdays = sorted(set(premium.weekdays))
    alike = Premium.objects.filter(
        name=premium.name, starts=premium.starts, ends=premium.ends, on_holidays=premium.on_holidays
    ).exclude(pk=premium.pk or 0)
    span = premium.first_day or date.min, premium.last_day or date.max
    if any(other.weekdays == premium.weekdays and other.holds_between(*span) for other in alike):
        text = _("{name} is already paid then. Give that one a last day, and start this after it.")
        raise Refused(text.format(name=premium.name), field="first_day")
    premium.save()
    _record(_("Set a premium: {what}"), f"{premium}, {wording.premium(premium)}")
    return premium


@transaction.atomic
def remove_premium(*, premium: Premium) -> None:
    _record(_("Removed a premium: {what}"), f"{premium}, {wording.premium(premium)}")
    premium.delete()


@transaction.atomic
def save_terms(*, terms: PayTerms) -> PayTerms:
    _refuse_if_removed(terms)
    if PayTerms.objects.filter(first_day=terms.first_day).exclude(pk=terms.pk or 0).exists():
        text = _("Other terms start on that date. Change those, or choose another date.")
        raise Refused(text, field="first_day")
    terms.save()
    _record(_("Set pay terms: {what}"), wording.dated_terms(terms))
    return terms


@transaction.atomic
def remove_terms(*, terms: PayTerms) -> None:
    _record(_("Removed pay terms: {what}"), wording.dated_terms(terms))
    terms.delete()


@transaction.atomic
def set_cost_centres(*, centres: Mapping[Ward, str]) -> None:
    """Open months follow at once. Closed ones keep theirs."""
    for ward, centre in centres.items():
        if Ward.objects.filter(pk=ward.pk).exclude(cost_centre=centre).update(cost_centre=centre):
            text = _("Set the cost centre: {what}").format(what=centre or _("none"))
            audit.record(Area.RATES, text, ward=ward)
        ward.cost_centre = centre
