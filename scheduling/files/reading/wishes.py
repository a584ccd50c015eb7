"""Wishes, with one row for each or marked on a wall chart.

A wish is choices in order, with `>` for "then" and `=` for "or": `Off > E = L`.
`Not N` is anything but N.
"""

import re
from datetime import date
from functools import cache
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from scheduling.files.reading import amounts, lists
from scheduling.files.reading.calendar_words import weekdays_of
from scheduling.files.reading.codes import OFF, is_blank
from scheduling.files.reading.columns import DAY, LAST_NAME, NAME, NUMBER, PERSON, Field
from scheduling.files.reading.lists import Layout, Row
from scheduling.files.reading.sheets import Place
from scheduling.files.reading.source import Source
from scheduling.files.reading.spelling import phrases, words
from scheduling.models import Contract, LeaveKind, ShiftType
from scheduling.models.wishes import DAY_OFF, Ranking

WISH = Field(
    "wish",
    gettext_lazy("Wish"),
    phrases(
        """wishes, request, requests, requested shift, preference, preferences, preferred shift,
        ranking, first choice, 1st choice, choice 1, wunsch"""
    ),
    phrases("shift, shifts, choice, choices, code"),
    lambda text: any(map(str.isalpha, text)),
)
SECOND = Field("second choice", gettext_lazy("Second choice"), phrases("2nd choice, choice 2"))
THIRD = Field("third choice", gettext_lazy("Third choice"), phrases("3rd choice, choice 3"))
STAR = Field("star", gettext_lazy("Most important"), phrases("starred, important, most important"))
WHEN = DAY.also("weekday, day of week")
WRITTEN = (NUMBER, NAME, WHEN, WISH, STAR)
LAYOUT = Layout(
    "wishes",
    (*PERSON, WHEN, WISH, SECOND, THIRD, STAR),
    [(NAME, NUMBER, LAST_NAME), (WHEN,), (WISH,)],
)
USUAL = "usual"
_USUAL_WORDS = phrases("usual, usually, any day, every day, always, default")
_THEN = re.compile(r",? then |[>,;→]", re.IGNORECASE)
_OR = re.compile(r" or |[=/|]", re.IGNORECASE)
_NOT = re.compile(r"(?:not|no) (.+)", re.IGNORECASE)


class Line(NamedTuple):
    """With neither a day nor a weekday, it is her usual ranking."""

    contract: Contract
    day: date | None
    weekday: int | None
    ranking: Ranking
    at: Place
    starred: bool | None = None  # None where the file does not say


class _Rankings:
    def __init__(self, source: Source) -> None:
        self.codes, self.report = source.codes, source.report
        self.keys = [DAY_OFF, *(str(s.pk) for s in self.codes.shifts if s.gives_cover)]
        self.tiers = cache(self._tiers)

    def _tiers(self, text: str) -> list[list[str]]:
        tiers = [text] if self.codes.is_known(text) else _THEN.split(text)
        parts = ([t] if self.codes.is_known(t.strip()) else _OR.split(t) for t in tiers)
        return [kept for part in parts if (kept := [p.strip() for p in part if not is_blank(p)])]

    def is_one(self, text: str) -> bool:
        typed = (part for tier in self.tiers(text) for part in tier)
        return all(self.codes.is_known(_NOT.sub(r"\1", part)) for part in typed)

    def read(self, text: str, at: Place) -> Ranking | None:
        if (refused := _NOT.fullmatch(text)) and not self.codes.is_known(text):
            unwanted = self.read(_NOT.sub(r"\1", refused[1]), at)
            return unwanted and {key: 1 for key in self.keys if key not in unwanted}
        keys = [[self._key(part, at) for part in tier] for tier in self.tiers(text)]
        ranking: Ranking = {}
        for tier in keys:
            place = max(ranking.values(), default=0) + 1
            ranking |= {key: place for key in tier if key and key not in ranking}
        return ranking if all(map(all, keys)) else None

    def _key(self, text: str, at: Place) -> str | None:
        found = self.codes.find(text, at)
        if isinstance(found, LeaveKind):
            self.report.skip(at, _("“{text}” is leave. Import it under Leave."), text=text)
        elif isinstance(found, ShiftType):
            if str(found.pk) in self.keys:
                return str(found.pk)
            message = _("{shift} is not a shift that can be wished for. Take it out.")
            self.report.problem(at, message, shift=found)
        return DAY_OFF if found == OFF else None


def read(source: Source) -> list[Line]:
    rankings, report, lines = _Rankings(source), source.report, []
    rows, squares = source.rows_and_squares(LAYOUT, is_entry=rankings.is_one)
    for contract, day, text, at in squares:
        if text and (ranking := rankings.read(text, at)):
            lines.append(Line(contract, day, None, ranking, at))
    order = lists.date_order(rows, [WHEN], report)
    for row in rows:
        text = " > ".join(row[field] for field in (WISH, SECOND, THIRD) if not is_blank(row[field]))
        if not text:
            report.skip(row.at(), _("There is no wish in it."))
            continue
        who, when = source.who(row), _when(row, order, source)
        if (ranking := rankings.read(text, row.at(WISH))) and who and when:
            lines.append(Line(who, *when, ranking, row.at(WISH), _star(row, when[0], source)))
    return _without_repeats(lines, source)


def _when(row: Row, order: str | None, source: Source) -> tuple[date | None, int | None] | None:
    said = words(row[WHEN])
    if said in _USUAL_WORDS:
        return None, None
    if len(weekdays := weekdays_of(said.removeprefix("every "))) == 1:
        return None, min(weekdays)
    if not said:
        text = _("Fill in a date, a weekday such as Monday, or “usual”.")
        source.report.problem(row.at(WHEN), text)
        return None
    day = row.date(WHEN, order, source.report)
    return (day, None) if day else None


def _star(row: Row, day: date | None, source: Source) -> bool | None:
    starred = False if is_blank(row[STAR]) else amounts.yes_or_no(row[STAR])
    if starred is None:
        source.report.problem(row.at(STAR), _("Write yes or no for “{text}”."), text=row[STAR])
    elif starred and day is None:
        source.report.problem(row.at(STAR), _("Only a wish for one date can have a star."))
    return starred if row.has(STAR) else None


def _without_repeats(lines: list[Line], source: Source) -> list[Line]:
    firsts: dict[object, Line] = {}
    for line in lines:
        first = firsts.setdefault(line[:3], line)
        if first.ranking != line.ranking:
            text = _(
                "{nurse} has another wish for that day in {where}. "
                "Put both in one cell, in order, such as Off > E."
            )
            source.report.problem(line.at, text, nurse=line.contract, where=first.at)
        elif first is not line:
            source.report.skip(line.at, _("The same as {other}."), other=first.at)
    return list(firsts.values())
