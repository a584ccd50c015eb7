"""What a draft was made from, so that it can say what has changed since."""

import json
from functools import lru_cache
from hashlib import sha256

from django.utils.translation import gettext as _

from scheduling.models import Period, Roster
from scheduling.planning.problem.inputs import PeriodInputs, read_inputs

Fingerprints = dict[str, str]
"""A subject -> a digest of all that it says about one period."""


def fingerprints_now(period: Period) -> Fingerprints:
    return _digests(read_inputs(Period.objects.select_related("ward").get(pk=period.pk)))


@lru_cache(maxsize=4)
def fingerprints_of(inputs: PeriodInputs) -> Fingerprints:
    return _digests(inputs)


def changed_since(draft: Roster, inputs: PeriodInputs) -> list[str]:
    names = {
        "wishes": _("wishes"),
        "leave": _("leave"),
        "rules": _("rules"),
        "cover": _("cover"),
        "staff": _("staff"),
        "shifts": _("shifts"),
        "holidays": _("public holidays"),
    }
    now = fingerprints_of(inputs)
    return [name for key, name in names.items() if draft.basis.get(key, now[key]) != now[key]]


def _digests(inputs: PeriodInputs) -> Fingerprints:
    ids = inputs.layout.nurse_ids
    subjects = {
        "wishes": {
            pk: hers for pk, hers in zip(ids, inputs.wishes, strict=True) if any(hers.values())
        },
        "leave": sorted((ids[nurse], day) for nurse, day in inputs.leave if day in inputs.days)
        + sorted(
            (ids[nurse], day, inputs.shifts[c].pk)
            for nurse, day, c in inputs.barred
            if c <= len(inputs.plans.types)
        ),
        "rules": [
            inputs.ward.wish_policy,
            *_rules(inputs),
            *inputs.ward.aims,
            *sorted(map(sorted, inputs.plans.sets.values())),
        ],
        "cover": _cover(inputs),
        "holidays": sorted(inputs.holidays),
        "staff": _staff(inputs),
        "shifts": {
            s.pk: (then.times, then.break_minutes, s.is_night, s.gives_cover, s.retired, *earlier)
            for s in inputs.plans.types.values()
            for then in [s.as_on(inputs.dates[-1])]
            for earlier in [s.dated("times").between(inputs.dates[0], inputs.dates[-1]).changes]
        },
    }
    return {
        key: sha256(json.dumps(facts, sort_keys=True, default=str).encode()).hexdigest()[:16]
        for key, facts in subjects.items()
    }


def _rules(inputs: PeriodInputs) -> list[object]:
    return [
        (
            r.kind,
            r.values,
            r.strength,
            r.skill_id,
            r.group,
            r.nurse_id,
            days[0],
            days[-1],
            *r.who,
            *r.excepted,
        )
        for r in inputs.ward_rules
        if (days := [d for d in inputs.dates if (r.first_day or d) <= d <= (r.last_day or d)])
    ]


def _cover(inputs: PeriodInputs) -> list[object]:
    facts: list[object] = []
    for need in inputs.needs:
        levels = (need.level_on(day, is_holiday=day in inputs.holidays) for day in inputs.dates)
        numbers = [(n.least, n.wanted, n.maximum) if n else (0, 0, None) for n in levels]
        strength = need.strength + need.preferred_strength
        facts.append((need.shift_type_id or need.what, need.who, strength, numbers))
    return facts


def _staff(inputs: PeriodInputs) -> dict[int, object]:
    """A nurse with one spell and one set of terms digests as she did in release 0.1.0."""
    found: dict[int, object] = {}
    for post in inputs.posts:
        facts: list[object] = []
        for first, last, terms in post.stretches(inputs.dates[0], inputs.dates[-1]):
            facts += (
                (terms.weekly_hours, terms.group, terms.gives_cover, post.contract.priority),
                (first, last),
                (terms.grade and terms.grade.pk, sorted(skill.pk for skill in terms.skills)),
                *terms.working_days,
                *sorted(group.token for group in terms.staff_groups),
            )
        found[post.contract.nurse_id] = facts
    return found
