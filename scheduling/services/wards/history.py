"""Stores a nurse's dated facts. Call these inside `changing`, with her other wards taken in."""

from datetime import date
from typing import Any

from scheduling.dated import DAY, Dated
from scheduling.models import Skill
from scheduling.timeline import Post
from scheduling.timeline.terms import Spell

FACTS = "weekly_hours", "working_days", "group", "gives_cover", "grade"


def read(post: Post, fact: str) -> Dated[Any]:
    if fact == "grade":
        return post.person.grades
    return post.hours if fact == "weekly_hours" else post.contract.dated(fact)


def store(post: Post, fact: str, values: Dated[Any]) -> None:
    contract = post.contract
    if fact not in ("grade", "weekly_hours"):
        contract.set_dated(fact, values)
        contract.save(update_fields=[fact, "former"])
        return
    owner: Any = contract.nurse if fact == "grade" else contract
    former = owner.former_grades if fact == "grade" else owner.former_hours
    former.all().delete()
    for day, value in zip(values.changes, values.values, strict=False):
        former.create(last_day=day - DAY, **{fact: value})
    setattr(owner, fact, values.values[-1])
    owner.save(update_fields=[fact])


def set_skill(post: Post, skill: Skill, *, since: date, until: date) -> None:
    """From `since` she has it until `until`, and then not. What came before both stays."""
    nurse, cut = post.person.nurse, min(since, until + DAY) if until < date.max else since
    hers = sorted(spell for held, spell in post.person.skill_spells if held == skill)
    spells = [Spell(first, min(last, cut - DAY)) for first, last in hers if first < cut]
    if since <= until:
        is_joined = spells and spells[-1].last_day + DAY == since
        spells.append(Spell(spells.pop().first_day if is_joined else since, until))
    nurse.skill_spells.filter(skill=skill).delete()
    for first, last in spells if spells != [(date.min, date.max)] else ():
        nurse.skill_spells.create(
            skill=skill,
            first_day=first if first > date.min else None,
            last_day=last if last < date.max else None,
            needs_warning=since <= last == until < date.max,
        )
    (nurse.skills.add if since <= until else nurse.skills.remove)(skill)
