"""Wishes, with one row for each or marked on a wall chart.

A wish is choices in order, with `>` for "then" and `=` for "or": `Off > E = L`.
`Not N` is anything but N.
"""

import re
from datetime import date, timedelta
from functools import cache
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from scheduling.files.reading import dates, lists
from scheduling.files.reading.calendar_words import weekdays_of
from scheduling.files.reading.codes import OFF, is_blank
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
from scheduling.files.reading.report import SKIP, Question, brief
from scheduling.files.reading.sheets import Place
from scheduling.files.reading.source import Source
from scheduling.files.reading.spelling import phrases, words
from scheduling.files.reading.statuses import STATUS
from scheduling.models import Contract, LeaveKind, ShiftType
from scheduling.models.wishes import DAY_OFF, Ranking

WISH = Field(
    "wish",
    gettext_lazy("Wish"),
    phrases(
        """wishes, request, requests, preference, preferences,
        ranking, first choice, 1st choice, choice 1, wunsch"""
    ),
    phrases("choice, choices, code"),
    lambda text: any(map(str.isalpha, text)),
)
SHIFT = Field("shift", gettext_lazy("Shift"), phrases("shifts, requested shift, preferred shift"))
SENSE = Field(
    "for or against",
    gettext_lazy("For or against"),
    phrases("type, kind, request type, wish type, want, wants, wanted, available, availability"),
)
SECOND = Field("second choice", gettext_lazy("Second choice"), phrases("2nd choice, choice 2"))
THIRD = Field("third choice", gettext_lazy("Third choice"), phrases("3rd choice, choice 3"))
STAR = Field("star", gettext_lazy("Most important"), phrases("starred, important, most important"))
WHEN = DAY.also(", ".join(["weekday, day of week, dates, first day, start", *FIRST_DAY.headings]))
FIRM = Field("firm", gettext_lazy("Firm"), phrases("firm wish, firm request, must have"))
WRITTEN = (NUMBER, NAME, WHEN, WISH, STAR)
LAYOUT = Layout(
    "wishes",
    (*PERSON, WHEN, LAST_DAY, WISH, SECOND, THIRD, SENSE, STAR, FIRM, STATUS),
    needs=[(NAME, NUMBER, LAST_NAME), (WHEN,), (WISH, SHIFT, SENSE)],
    extras=[SHIFT],
)
USUAL = "usual"
_USUAL_WORDS = phrases("usual, usually, any day, every day, always, default")
_FOR, _AGAINST = "for", "against"
_SENSES = dict.fromkeys(
    phrases("for, yes, on, work, shift, want, wanted, prefer, preferred, request, wish, available"),
    _FOR,
) | dict.fromkeys(
    phrases("against, no, not, off, day off, avoid, cannot, can't, unavailable, not available"),
    _AGAINST,
)
_LONGEST_RANGE = 366  # days
_THEN = re.compile(r",? then |[>,;→]", re.IGNORECASE)
_OR = re.compile(r" or |[=/|]", re.IGNORECASE)
_NOT = re.compile(r"(?:not|no|avoid|anything but) (.+)", re.IGNORECASE)
_POLITE = re.compile(r"^(?:please|prefers?|would like) |,? (?:please|pls|only)\W*$", re.IGNORECASE)


class Line(NamedTuple):
    """With neither a day nor a weekday, it is her usual ranking."""

    contract: Contract
    day: date | None
    weekday: int | None
    ranking: Ranking
    at: Place
    starred: bool | None = None  # None where the file does not say
    firm: bool | None = None


class _Rankings:
    def __init__(self, source: Source) -> None:
        self.codes, self.report = source.codes, source.report
        self.keys = [DAY_OFF, *(str(s.pk) for s in self.codes.shifts if s.is_ranked)]
        self.tiers = cache(self._tiers)

    def _tiers(self, text: str) -> list[list[str]]:
        tiers = [text] if self.codes.is_known(text) else _THEN.split(text)
        parts = ([t] if self.codes.is_known(t.strip()) else _OR.split(t) for t in tiers)
        return [kept for part in parts if (kept := [p.strip() for p in part if not is_blank(p)])]

    def is_one(self, text: str) -> bool:
        typed = (part for tier in self.tiers(text) for part in tier)
        return all(self.codes.is_known(_NOT.sub(r"\1", part)) for part in typed)

    def read(self, text: str, at: Place) -> Ranking | None:
        text = text if self.codes.is_known(text) else _POLITE.sub("", text)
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
    ends = ((at, text) for row in rows for at, text in lists.ends(row, WHEN))
    order = dates.settle_order(ends, report, stated=lists.stated_order(rows, [WHEN]))
    for row in rows:
        if not (wish := _wish(row, source)):
            continue
        who, at = source.who(row), row.at(WISH if row[WISH] and not row[SHIFT] else SHIFT)
        whens, starred = _when(row, order, source), row.is_ticked(STAR, report)
        if starred and any(day is None for day, _weekday in whens):
            report.problem(row.at(STAR), _("Only a wish for one date can have a star."))
        firm = row.is_ticked(FIRM, report) if row.has(FIRM) else None
        if firm and any(day is None for day, _weekday in whens):
            report.problem(row.at(FIRM), _("Only a wish for one date can be firm."))
        if (ranking := rankings.read(wish, at)) and who:
            star = starred if row.has(STAR) else None
            lines += [Line(who, *when, ranking, at, star, firm) for when in whens]
    return _without_repeats(lines, source)


def _wish(row: Row, source: Source) -> str | None:
    """Some lists name a shift in one column, and say in another whether she wants it."""
    first = (
        WISH if isinstance(source.codes.known(row[WISH]), ShiftType) or not row[SHIFT] else SHIFT
    )
    sense = WISH if first is SHIFT and row[WISH] else SENSE
    text = " > ".join(row[field] for field in (first, SECOND, THIRD) if not is_blank(row[field]))
    meant = _SENSES.get(words(row[sense])) if row[sense] else _FOR
    if text and meant is None:
        meant = _ask_sense(row, sense, source)
    if meant == _AGAINST:
        return f"not {text}" if text and source.codes.known(text) != OFF else OFF
    if meant == SKIP or not text:
        source.report.skip(row.at(), _("There is no wish in it."))
    return text if meant == _FOR else None


def _ask_sense(row: Row, field: Field, source: Source) -> str | None:
    typed = f"“{brief(row[field])}”"
    text = _("Is {text} a wish for the shift beside it, or against?").format(text=typed)
    choices = {_FOR: _("For"), _AGAINST: _("Against"), SKIP: _("Neither: skip the row")}
    return source.report.ask(Question(f"sense:{row[field]}", text, choices, row.at(field), typed))


def _when(row: Row, order: str | None, source: Source) -> list[tuple[date | None, int | None]]:
    """Each day, or else each weekday."""
    said, weekend = words(row[WHEN]).removeprefix("every "), source.ward.weekend_days
    if words(row[WHEN]) in _USUAL_WORDS:
        return [(None, None)]
    if len(weekdays := weekdays_of(said)) == 1:
        return [(None, min(weekdays))]
    if said in ("weekend", "weekends", "weekdays"):
        return [(None, day) for day in range(7) if (day in weekend) != (said == "weekdays")]
    if not said:
        text = _("Fill in a date, a weekday such as Monday, or “usual”.")
        source.report.problem(row.at(WHEN), text)
        return []
    days = [dates.read_date(text, at, order, source.report) for at, text in lists.ends(row, WHEN)]
    if not (days[0] and days[-1]):
        return []
    if not 0 <= (length := (days[-1] - days[0]).days) < _LONGEST_RANGE:
        text = _("The last day must be on or after the first, and within a year. Correct one.")
        source.report.problem(row.at(LAST_DAY), text)
        return []
    return [(days[0] + timedelta(step), None) for step in range(length + 1)]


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
