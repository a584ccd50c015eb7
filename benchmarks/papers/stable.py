"""Kundu, Maity and Acharyya's model: the fewest blocking pairs within cover, patterns, totals."""

import re
from collections.abc import Iterator

import numpy as np

from benchmarks.papers.case import LETTERS, Case, some
from solvers import Bound, Cover, Pattern, Problem, Rule, Stability, Total, at_least, at_most
from solvers.formats.json_node import NOT_NEGATIVE, Node
from solvers.rules import UNLISTED

_FORBIDDEN = ("NNN", "NM", "NE", "EM")
_ENTRY = rf"[{LETTERS}]|\([{LETTERS}](?:,[{LETTERS}])*\)"


def model(file: Node) -> Case:
    lists = some(file["lists"])
    nurses, days = len(lists), len(some(lists[0]))
    file["cover"].only(tuple(LETTERS[1:]))
    cover = [_range(file["cover"][letter]) for letter in LETTERS[1:]]
    days_off = nurses - sum(least.limit for least, _ in cover)
    stability = Stability(
        ranks=tuple(tuple(map(_ranks, hers.items(days))) for hers in lists),
        priority=file["priority"].integers(length=nurses),
        places=((days_off, *(most.limit for _, most in cover)),) * days,
        source="blocking pairs",
    )
    shape = (nurses, days, len(LETTERS))
    problem = Problem(
        allowed=np.ones(shape, dtype=np.bool_),
        cost=np.zeros(shape, dtype=np.int64),
        rules=(*_hard_rules(tuple(range(nurses)), days, cover, file["totals"]), stability),
    )
    return Case(problem)


def _range(node: Node) -> tuple[Bound, Bound]:
    least, most = node.integers(NOT_NEGATIVE, 2)
    return at_least(least), at_most(most)


def _ranks(node: Node) -> tuple[int, ...]:
    """[shift] -> its place in a list such as `M,(E,N),X`, where brackets mark a tie."""
    text = "".join(node.text().split())
    entries = re.findall(_ENTRY, text)
    if ",".join(entries) != text or any(text.count(letter) > 1 for letter in LETTERS):
        node.expected("a list such as M,(E,N),X, with each shift at most once")
    ranks = {letter: rank for rank, entry in enumerate(entries) for letter in entry}
    return tuple(ranks.get(letter, UNLISTED) for letter in LETTERS)


def _hard_rules(
    everyone: tuple[int, ...], days: int, cover: list[tuple[Bound, Bound]], totals: Node
) -> Iterator[Rule]:
    for day in range(days):
        for shift, need in enumerate(cover, 1):
            yield Cover(nurses=everyone, days=(day,), shifts=(shift,), bounds=need, source="cover")
    for word in _FORBIDDEN:
        steps = tuple((LETTERS.index(letter),) for letter in word)
        yield Pattern(nurses=everyone, steps=steps, source=f"no {word}")
    totals.only(tuple(LETTERS))
    for letter in filter(totals.__contains__, LETTERS):
        yield Total(
            nurses=everyone,
            days=tuple(range(days)),
            weights=(tuple(int(other == letter) for other in LETTERS),),
            bounds=_range(totals[letter]),
            source=f"total of {letter}",
        )
