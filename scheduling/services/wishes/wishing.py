"""A nurse's rankings and stars. With `by_head`, her head nurse is entering them for her."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.models import Contract, Period, Reply, Wish
from scheduling.models.audit import Area
from scheduling.models.wishes import NurseWishes, Outbox, Ranking
from scheduling.planning.wishes.answers import free_days
from scheduling.planning.wishes.rankings import choice_names, describe, tiers, wishes_for
from scheduling.refusals import Refused, Stale
from scheduling.services import audit
from scheduling.services.locking import changing, holding
from scheduling.words import short_day


def _closed_up(ranking: Ranking) -> Ranking:
    return {key: tier + 1 for key, tier in tiers(ranking).items()}


def _store(contract: Contract, ranking: Ranking, *, day: date | None, weekday: int | None) -> None:
    """An empty ranking withdraws the wish."""
    which = {"contract": contract, "day": day, "weekday": weekday}
    stored, ranking = Wish.objects.filter(**which), _closed_up(ranking)
    if not ranking:
        stored.delete()
    elif not stored.update(ranking=ranking):  # The ward's lock keeps a second insert out.
        Wish.objects.create(**which, ranking=ranking)


def _check_choices(contract: Contract, ranking: Ranking) -> None:
    if not ranking.keys() <= choice_names(contract.ward.shift_types.all()).keys():
        raise Stale(_("The ward’s shifts have changed. Reload the page and choose again."))


def _check_open(period: Period, *, by_head: bool) -> None:
    period.refresh_from_db(
        fields=["state", "wishes_open", "wishes_due", "wishes_due_time", "closed_wishes"]
    )
    if by_head:
        if period.is_published:
            raise Stale(_("This period is published, so its wishes can no longer change."))
    elif period.opens_later and period.wishes_open:
        text = _("Wishes for {period} open on {day}. Come back then.")
        raise Stale(text.format(period=period, day=short_day(period.wishes_open)))
    elif not period.is_open:
        text = _("Wishes for {period} have closed. Speak to your head nurse about a change.")
        raise Stale(text.format(period=period))


def set_usual(
    *,
    contract: Contract,
    ranking: Ranking,
    weekday: int | None = None,
    by_head_for: Period | None = None,
) -> None:
    """What a head nurse enters holds for the period she is working on, even if it has closed."""
    with changing(contract.ward):
        _check_choices(contract, ranking)
        _store(contract, ranking, day=None, weekday=weekday)
        if period := by_head_for:
            _check_open(period, by_head=True)
            days = [day for day in period.dates if day.weekday() == weekday]
            _entered_for_her(contract, period, days, with_usual=weekday is None)


def set_days(
    *,
    contract: Contract,
    period: Period,
    days: Iterable[date],
    ranking: Ranking,
    starred: bool | None = None,
    seen: Mapping[date, Ranking] | None = None,
    by_head: bool = False,
) -> None:
    """Without `starred`, a wish keeps the star it has. `seen` is what her page showed."""
    days = list(days)
    with changing(contract.ward):
        _check_open(period, by_head=by_head)
        _check_choices(contract, ranking)
        _check_unchanged(contract, seen or {}, ranking)
        for day in days:
            if not (period.first_day <= day <= period.last_day and contract.employed_on(day)):
                raise Refused(_("Choose a day of this period on which you are on the staff."))
            if not by_head:  # What her head nurse made firm was the wish as it stood.
                changed = contract.wishes.filter(day=day, firm_by_head=True).exclude(
                    ranking=_closed_up(ranking)
                )
                changed.update(firm=False, firm_by_head=False)
            _store(contract, ranking, day=day, weekday=None)
        if starred is not None:
            stars = contract.wishes.filter(day__in=days, starred=not starred)
            if stars.update(starred=starred) and starred:
                _check_allowance(contract, period)
        if by_head:
            _entered_for_her(contract, period, days)


def set_firm(
    *, contract: Contract, period: Period, firm: Mapping[date, bool], by_head: bool = False
) -> None:
    """Of wishes that she has for those dates. What a head nurse marks is outside her allowance."""
    with changing(contract.ward):
        _check_open(period, by_head=by_head)
        hers = contract.wishes.filter(day__range=(period.first_day, period.last_day))
        marked = hers.filter(day__in=[day for day in firm if firm[day]], firm=False)
        hers.filter(day__in=[d for d in firm if not firm[d]]).update(firm=False, firm_by_head=False)
        if marked.update(firm=True, firm_by_head=by_head) and not by_head:
            contract.ward.refresh_from_db(fields=["firm_allowance"])
            allowance = contract.ward.firm_allowance
            own = hers.filter(day__in=free_days(contract, period), firm=True, firm_by_head=False)
            if not allowance:
                raise Refused(_("On this ward, only the head nurse makes a wish firm. Ask her."))
            if own[allowance:]:
                text = ngettext(
                    "You can make one wish firm in a period. Choose which.",
                    "You can make {number} wishes firm in a period. Choose which.",
                    allowance,
                )
                raise Refused(text.format(number=allowance))
        if by_head:
            _entered_for_her(contract, period, list(firm))


def _check_unchanged(contract: Contract, seen: Mapping[date, Ranking], new: Ranking) -> None:
    stored = dict(contract.wishes.filter(day__in=seen).values_list("day", "ranking"))
    for day, shown in seen.items():
        if (now := stored.get(day, {})) not in (shown, _closed_up(new)):
            text = _(
                "{day} was changed somewhere else, and is now: {wish} Choose again to replace that."
            )
            wish = describe(now, choice_names(contract.ward.shift_types.all()), left_out=False)
            raise Stale(text.format(day=short_day(day), wish=wish))


def _check_allowance(contract: Contract, period: Period) -> None:
    """A star on a day that has since become leave is hers to use again."""
    contract.ward.refresh_from_db(fields=["star_allowance"])
    allowance = contract.ward.star_allowance
    if not allowance:
        raise Refused(_("This ward does not use stars."))
    if contract.wishes.filter(day__in=free_days(contract, period), starred=True)[allowance:]:
        text = ngettext(
            "You can star one wish in a period. Take the star off the other first.",
            "You can star {number} wishes in a period. Take a star off another first.",
            allowance,
        )
        raise Refused(text.format(number=allowance))


def _entered_for_her(
    contract: Contract, period: Period, days: list[date], *, with_usual: bool = False
) -> None:
    what = _("Entered wishes for {period} on a nurse’s behalf").format(period=period)
    audit.record(Area.STAFF, what, ward=contract.ward, nurse=contract.nurse)
    if (closed := period.closed_wishes) is None:
        return
    # Only these days: the rest of her usual week may by now be meant for the next period.
    period.closed_wishes = None
    [now], dates = wishes_for(period, [contract.nurse_id]), {day.isoformat() for day in days}
    was = closed.get(str(contract.nurse_id), NurseWishes(usual={}, asked={}))
    hers = NurseWishes(
        usual=(now if with_usual else was)["usual"],
        asked={when: r for when, r in was["asked"].items() if when not in dates}
        | {when: r for when, r in now["asked"].items() if when in dates},
    )
    if stars := now.get("starred"):
        hers["starred"] = stars
    if firm := now.get("firm"):
        hers["firm"] = firm
    period.closed_wishes = closed | {str(contract.nurse_id): hers}
    period.save(update_fields=["closed_wishes"])


def copy_last(*, contract: Contract, period: Period, by_head: bool = False) -> int:
    """The second Saturday takes the last period's second Saturday, and so on.

    Fills only days with no wish of their own, and copies no stars. Returns how many it filled.
    """
    with changing(contract.ward):
        _check_open(period, by_head=by_head)
        last = contract.ward.periods.filter(first_day__lt=period.first_day).last()
        stored = dict(contract.wishes.exclude(day=None).values_list("day", "ranking"))
        earlier = {_place(day, last): stored.get(day, {}) for day in last.dates} if last else {}
        choices, filled = choice_names(contract.ward.shift_types.all()), []
        for day in free_days(contract, period):
            old = earlier.get(_place(day, period), {})
            if day not in stored and (ranking := {k: old[k] for k in old if k in choices}):
                _store(contract, ranking, day=day, weekday=None)
                filled.append(day)
        if by_head and filled:
            _entered_for_her(contract, period, filled)
    return len(filled)


def _place(day: date, period: Period) -> tuple[int, int]:
    return (day - period.first_day).days // 7, day.weekday()


def send(*, contract: Contract, period: Period, by_head: bool = False) -> None:
    _check_open(period, by_head=by_head)
    Reply.objects.update_or_create(period=period, contract=contract)


@contextmanager
def in_turn(*, contract: Contract, key: str, number: int) -> Iterator[bool]:
    """Says whether a browser's numbered change is still to be made.

    A change that it gave up on and sent again may yet arrive, after later ones.
    """
    hers = {"contract": contract, "key": key}
    with holding(contract.ward):
        is_later = bool(Outbox.objects.filter(**hers, number__lt=number).update(number=number))
        yield is_later or Outbox.objects.get_or_create(**hers, defaults={"number": number})[1]
