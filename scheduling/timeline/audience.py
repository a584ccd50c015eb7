"""Whom a rule binds on a date. `WardRule` says what the tokens are."""

from collections.abc import Iterable
from datetime import date
from typing import Any, Protocol

from scheduling.dated import DAY
from scheduling.models import Grade, Skill, StaffGroup


class Addressed(Protocol):
    """A `WardRule`, or a `DayRule`."""

    @property
    def tokens(self) -> list[str]: ...
    @property
    def excepted(self) -> Any: ...
    @property
    def first_day(self) -> Any: ...
    @property
    def last_day(self) -> Any: ...


def tokens_of(
    nurse_id: int,
    group: str,
    grade: Grade | None,
    skills: Iterable[Skill],
    groups: Iterable[StaffGroup],
) -> frozenset[str]:
    own = f"nurse:{nurse_id}", f"group:{group.casefold()}", f"grade:{grade and grade.pk}"
    return frozenset([*own, *(f"skill:{s.pk}" for s in skills), *(g.token for g in groups)])


def binds(rule: Addressed, tokens: frozenset[str], day: date) -> bool:
    """The rule's own dates aside."""
    named = rule.tokens
    if named and tokens.isdisjoint(map(str.casefold, named)):
        return False
    return not any(
        token.casefold() in tokens and (first or "") <= str(day) <= (last or "9")
        for token, first, last in rule.excepted
    )


def turning_days(rule: Addressed) -> set[date]:
    """The dates on which it, or one of its exceptions, begins or has just ended."""
    spans = [(rule.first_day, rule.last_day), *(each[1:] for each in rule.excepted)]
    firsts = {date.fromisoformat(str(first)) for first, _last in spans if first}
    lasts = {date.fromisoformat(str(last)) for _first, last in spans if last}
    return firsts | {last + DAY for last in lasts - {date.max}}
