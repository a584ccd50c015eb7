"""A nurse's history and what is coming, as her page lists it."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduling.dated import DAY
from scheduling.services.wards import history
from scheduling.services.wards.terms import describe, label_of
from scheduling.timeline import Post, reach


class Event(NamedTuple):
    day: date
    words: str
    is_change: bool = False  # of her terms, so that it can be taken back
    is_earlier_spell: bool = False


def events_of(post: Post, *, is_her_own: bool = False) -> list[Event]:
    """The latest first. A head nurse sees only her time on the ward, and the moves at its ends."""

    def is_shown(day: date) -> bool:
        return is_her_own or not reach.wards_apart(post.person, post.ward, day, day)

    found = []
    for other in post.person.posts.values():
        for event in _spells(other, is_ours=other is post):
            is_near = any(post.holds(event.day + step * DAY) for step in (-1, 0, 1))
            found += [event] * (is_her_own or is_near)
    changes: dict[date, list[str]] = {}
    for fact in history.FACTS:
        values = history.read(post, fact)
        for day, old, new in zip(values.changes, values.values, values.values[1:], strict=False):
            if is_shown(day):
                said = f"{label_of(fact)}: {describe(fact, old)} → {describe(fact, new)}"
                changes.setdefault(day, []).extend([said] * (old != new))
    same = _("Terms confirmed, with no change")
    found += (Event(day, "; ".join(said) or same, is_change=True) for day, said in changes.items())
    for skill, (first, last) in post.person.skill_spells:
        texts = {first: _("Gains the skill {skill}"), last: _("Last day of the skill {skill}")}
        shown = (day for day in texts if date.min < day < date.max and is_shown(day))
        found += (Event(day, texts[day].format(skill=skill)) for day in shown)
    for group, (first, last) in post.memberships:
        texts = {first: _("Joins the group {group}"), last: _("Last day in the group {group}")}
        shown = (day for day in texts if date.min < day < date.max)
        found += (Event(day, texts[day].format(group=group)) for day in shown)
    return sorted(found, key=lambda event: event.day, reverse=True)


def _spells(post: Post, *, is_ours: bool) -> Iterator[Event]:
    for index, (first, last) in enumerate(post.spells):
        text = _("Back on {ward}") if index else _("Joins {ward}")
        is_earlier = is_ours and index < len(post.spells) - 1
        yield Event(first, text.format(ward=post.ward), is_earlier_spell=is_earlier)
        if last < date.max:
            yield Event(last, _("Last day on {ward}").format(ward=post.ward))
