"""A nurse's rankings."""

from collections.abc import Iterable
from datetime import date

from django.utils.translation import gettext as _

from scheduling.models import Contract, Period, Reply
from scheduling.models.wishes import Ranking
from scheduling.planning.rankings import choice_names, tiers
from scheduling.refusals import Refused, Stale
from scheduling.services.locking import changing


def _store(contract: Contract, ranking: Ranking, *, day: date | None, weekday: int | None) -> None:
    """An empty ranking withdraws the wish."""
    if ranking:
        closed_up = {key: tier + 1 for key, tier in tiers(ranking).items()}
        contract.wishes.update_or_create(day=day, weekday=weekday, defaults={"ranking": closed_up})
    else:
        contract.wishes.filter(day=day, weekday=weekday).delete()


def _check_choices(contract: Contract, ranking: Ranking) -> None:
    if not ranking.keys() <= choice_names(contract.ward.shift_types.all()).keys():
        raise Stale(_("The ward’s shifts have changed. Reload the page and choose again."))


def _check_open(period: Period) -> None:
    period.refresh_from_db(fields=["state"])
    if not period.is_collecting:
        text = _("Wishes for {period} have closed. Speak to your head nurse about a change.")
        raise Stale(text.format(period=period))


def set_usual(*, contract: Contract, ranking: Ranking, weekday: int | None = None) -> None:
    with changing(contract.ward):
        _check_choices(contract, ranking)
        _store(contract, ranking, day=None, weekday=weekday)


def set_days(*, contract: Contract, period: Period, days: Iterable[date], ranking: Ranking) -> None:
    with changing(contract.ward):
        _check_open(period)
        _check_choices(contract, ranking)
        for day in days:
            if not (period.first_day <= day <= period.last_day and contract.employed_on(day)):
                raise Refused(_("Choose a day of this period on which you are on the staff."))
            _store(contract, ranking, day=day, weekday=None)


def send(*, contract: Contract, period: Period) -> None:
    _check_open(period)
    Reply.objects.update_or_create(period=period, contract=contract)
