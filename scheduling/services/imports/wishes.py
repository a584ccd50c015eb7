"""Importing wishes adds and replaces them. A day that the file leaves out keeps its wish."""

from collections import Counter
from datetime import date
from functools import partial

from django.utils.dates import WEEKDAYS
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from scheduling.files import ward_tables
from scheduling.files.reading import wishes as reading
from scheduling.files.reading.source import Source
from scheduling.files.reading.wishes import Line
from scheduling.models import Period, User, Wish
from scheduling.planning.wishes.rankings import choice_names, describe
from scheduling.services.imports.plans import ImportPlan, from_to
from scheduling.services.wishes import wishing

_Periods = dict[date | None, Period]
_Key = tuple[int, date | None, int | None]  # contract id, day, weekday


def plan(source: Source, _by: User | None) -> ImportPlan:
    ward, lines = source.ward, reading.read(source)
    found = ImportPlan(ward_tables.wishes_table(ward, map(_as_wish, lines)))
    names, codes = choice_names(source.codes.shifts), ward_tables.wish_codes(ward)
    stored = {_key(wish): wish for wish in Wish.objects.filter(contract__ward=ward)}
    periods: _Periods = {day: period for period in ward.periods.all() for day in period.dates}
    saving, starring = [], []

    def said(wish: Wish) -> str:
        return (
            describe(wish.ranking, names)
            + (" ★" if wish.starred else "")
            + (" " + _("Firm.") if wish.firm else "")
        )

    for line in lines:
        new = _as_wish(line)
        if old := stored.get(_key(new)):
            new.pk, new.starred = old.pk, old.starred if line.starred is None else line.starred
            new.firm = old.firm if line.firm is None else line.firm
            new.firm_by_head = old.firm_by_head if new.firm == old.firm else new.firm
            was, now = (
                (ward_tables.written(w.ranking, codes), w.starred, w.firm) for w in (old, new)
            )
            if was == now:
                found.unchanged += 1
                continue
        if not _is_open(line, periods.get(line.day), source):
            continue
        if old:
            found.change(_subject(line), from_to(said(old), said(new)))
        else:
            found.add(_subject(line), said(new))
        if new.starred and not (old and old.starred):
            starring.append(line)
        saving.append(new)
        stored[_key(new)] = new
    _check_stars(starring, stored, periods, source)
    found.steps.append(partial(_save, saving, periods))
    return found


def _as_wish(line: Line) -> Wish:
    when = {
        "day": line.day,
        "weekday": line.weekday,
        "firm": bool(line.firm),
        "firm_by_head": bool(line.firm),
    }
    return Wish(contract=line.contract, ranking=line.ranking, starred=bool(line.starred), **when)


def _key(wish: Wish) -> _Key:
    return wish.contract_id, wish.day, wish.weekday


def _subject(line: Line) -> str:
    if line.day:
        return f"{line.contract}, {date_format(line.day, 'D j M Y')}"
    if line.weekday is None:
        return _("{nurse}, usually").format(nurse=line.contract)
    return _("{nurse}, every {weekday}").format(nurse=line.contract, weekday=WEEKDAYS[line.weekday])


def _is_open(line: Line, period: Period | None, source: Source) -> bool:
    if line.day and not line.contract.employed_on(line.day):
        source.report.skip(line.at, _("{nurse} is not on the staff that day."), nurse=line.contract)
    elif period and period.is_published:
        source.report.skip(line.at, _("The roster for {period} is published."), period=period)
    else:
        return True
    return False


def _check_stars(
    starring: list[Line], after: dict[_Key, Wish], periods: _Periods, source: Source
) -> None:
    """Where no period is open yet, a calendar month stands in for it."""

    def span(day: date | None) -> object:
        return periods.get(day) or (day and day.replace(day=1))

    stars = Counter((wish.contract_id, span(wish.day)) for wish in after.values() if wish.starred)
    allowance = source.ward.star_allowance
    for line in starring:
        if stars[line.contract.pk, span(line.day)] > allowance:
            text = _("{nurse} would have over {number} stars in a period. Take one off.")
            source.report.problem(line.at, text, nurse=line.contract, number=allowance)


def _save(saving: list[Wish], periods: _Periods) -> None:
    changed = [wish for wish in saving if wish.pk]
    Wish.objects.bulk_update(
        changed, ["ranking", "starred", "firm", "firm_by_head"], batch_size=500
    )
    Wish.objects.bulk_create(wish for wish in saving if not wish.pk)
    for wish in saving:
        # A period whose wishes have closed keeps its own copy of them.
        if wish.day and (period := periods.get(wish.day)) and not period.is_collecting:
            wishing.set_days(
                contract=wish.contract,
                period=period,
                days=[wish.day],
                ranking=wish.ranking,
                by_head=True,
            )
