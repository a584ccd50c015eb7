"""Leave, with one row for each spell or marked on a wall chart."""

from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from scheduling.files.reading import amounts, dates, lists
from scheduling.files.reading.charts import Square
from scheduling.files.reading.codes import is_blank
from scheduling.files.reading.columns import (
    DAY,
    FIRST_DAY,
    LAST_DAY,
    LAST_NAME,
    NAME,
    NUMBER,
    PERSON,
    Field,
)
from scheduling.files.reading.lists import Layout, Row
from scheduling.files.reading.report import Question
from scheduling.files.reading.sheets import Place
from scheduling.files.reading.source import Source
from scheduling.files.reading.spelling import phrases
from scheduling.files.reading.statuses import STATUS
from scheduling.models import Contract, LeaveKind

KIND = Field(
    "kind",
    gettext_lazy("Kind of leave"),
    phrases(
        """leave kind, kind of leave, leave type, type of leave, absence type, leave code, type,
        abwesenheit, abwesenheitsart"""
    ),
    phrases("code, leave, absence, reason, category, art"),
    lambda text: len(text) <= 40 and text[0].isalpha(),
)
FIRST = FIRST_DAY.also(", ".join([DAY.key, *DAY.headings, "dates, day, period"]))
LENGTH = Field(
    "days", gettext_lazy("Number of days"), phrases("number of days, no of days, duration, tage")
)
WRITTEN = (NUMBER, NAME, KIND, FIRST, LAST_DAY)
LAYOUT = Layout(
    "leave",
    (*PERSON, KIND, FIRST, LAST_DAY, LENGTH, STATUS),
    needs=[(NAME, NUMBER, LAST_NAME), (FIRST,)],
    wants=[(KIND,), (LAST_DAY,)],
)


class Spell(NamedTuple):
    contract: Contract
    kind: LeaveKind
    first_day: date
    last_day: date
    at: Place
    is_whole: bool = True  # a chart, or a row with no last day, may show only a part of it


def read(source: Source) -> list[Spell]:
    rows, squares = source.rows_and_squares(LAYOUT, is_entry=source.codes.is_known)
    typed = [(row, lists.ends(row, FIRST)) for row in rows]
    cells, stated = (end for _row, ends in typed for end in ends), lists.stated_order(rows, [FIRST])
    order = dates.settle_order(cells, source.report, stated=stated)
    listed = (_spell(row, ends, order, source) for row, ends in typed)
    return [*_joined(list(filter(None, listed))), *_from_chart(squares, source)]


def _joined(spells: list[Spell]) -> list[Spell]:
    """Some lists have a row for each day of a spell."""
    kept = [spell for spell in spells if spell.is_whole]
    away: dict[tuple[Contract, LeaveKind], dict[date, tuple[LeaveKind, Place]]] = {}
    for contract, kind, day, _last, at, is_whole in spells:
        if not is_whole:
            away.setdefault((contract, kind), {})[day] = kind, at
    return kept + [spell for (who, _kind), days in away.items() for spell in spells_of(who, days)]


def spells_of(contract: Contract, days: Mapping[date, tuple[LeaveKind, Place]]) -> list[Spell]:
    """Days in a row of one kind are one spell."""
    spells: list[Spell] = []
    for day, (kind, at) in sorted(days.items()):
        if spells and (spells[-1].kind, spells[-1].last_day) == (kind, day - timedelta(1)):
            spells[-1] = spells[-1]._replace(last_day=day)
        else:
            spells.append(Spell(contract, kind, day, day, at, is_whole=False))
    return spells


def _from_chart(squares: Iterable[Square], source: Source) -> list[Spell]:
    away: dict[Contract, dict[date, tuple[LeaveKind, Place]]] = {}
    for contract, day, text, at in squares:
        if text and not source.codes.is_duty(text):
            kind = source.codes.find(text, at, is_leave=True)
            if isinstance(kind, LeaveKind):
                away.setdefault(contract, {})[day] = kind, at
    return [spell for contract, days in away.items() for spell in spells_of(contract, days)]


def _spell(
    row: Row, ends: list[tuple[Place, str]], order: str | None, source: Source
) -> Spell | None:
    contract, kind = source.who(row), _kind(row, source)
    days = [dates.read_date(text, at, order, source.report) for at, text in ends]
    length = amounts.number(row[LENGTH].split()[0]) if row[LENGTH] else None
    if length and length < 1:
        text = _("Leave is kept in whole days, so “{text}” is taken as one.")
        source.report.warn(row.at(LENGTH), text, text=row[LENGTH])
    elif len(ends) == 1 and row.has(LAST_DAY) and not row[LENGTH]:
        source.report.warn(row.at(LAST_DAY), _("There is no last day, so it is taken as one day."))
    elif len(ends) == 1 and row[LENGTH] and length != 1:
        text = _("“{text}” days could be working days or calendar days. Give the last day too.")
        source.report.problem(row.at(LENGTH), text, text=row[LENGTH])
    if contract and kind and days[0] and days[-1]:
        return Spell(contract, kind, days[0], days[-1], ends[-1][0], is_whole=len(ends) > 1)
    return None


def _kind(row: Row, source: Source) -> LeaveKind | None:
    if is_blank(row[KIND]):
        kinds = {kind.code: kind for kind in source.codes.kinds}
        text = _("What kind of leave is it, where the file does not say?")
        choices = {code: kind.name for code, kind in kinds.items()}
        return kinds.get(source.report.ask(Question("kind", text, choices, row.at(KIND))) or "")
    found = source.codes.find(row[KIND], row.at(KIND), is_leave=True)
    if isinstance(found, str):
        source.report.skip(row.at(), _("“{text}” is not leave."), text=row[KIND])
    return found if isinstance(found, LeaveKind) else None
