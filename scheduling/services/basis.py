"""What a draft was made from, so that it can say what has changed since."""

import json
from functools import lru_cache
from hashlib import sha256

from django.utils.translation import gettext as _

from scheduling.models import Period, Roster
from scheduling.planning.plan import Plan, read_plan

Basis = dict[str, str]
"""A subject -> a digest of all that it says about one period."""


def basis_now(period: Period) -> Basis:
    return _digests(read_plan(Period.objects.select_related("ward").get(pk=period.pk)))


@lru_cache(maxsize=4)
def basis_of(plan: Plan) -> Basis:
    return _digests(plan)


def changed_since(draft: Roster, plan: Plan) -> list[str]:
    names = {
        "wishes": _("wishes"),
        "leave": _("leave"),
        "rules": _("rules"),
        "cover": _("cover"),
        "staff": _("staff"),
        "shifts": _("shifts"),
        "holidays": _("public holidays"),
    }
    now = basis_of(plan)
    return [name for key, name in names.items() if draft.basis.get(key, now[key]) != now[key]]


def _digests(plan: Plan) -> Basis:
    ids = plan.layout.nurse_ids
    subjects = {
        "wishes": {
            pk: hers for pk, hers in zip(ids, plan.wishes, strict=True) if any(hers.values())
        },
        "leave": sorted((ids[nurse], day) for nurse, day in plan.leave if day in plan.days),
        "rules": [plan.ward.wish_policy, *_rules(plan)],
        "cover": _cover(plan),
        "holidays": sorted(plan.holidays),
        "staff": _staff(plan),
        "shifts": {
            s.pk: (s.times, s.break_minutes, s.is_night, s.gives_cover, s.retired)
            for s in plan.shifts.values()
        },
    }
    return {
        key: sha256(json.dumps(facts, sort_keys=True, default=str).encode()).hexdigest()[:16]
        for key, facts in subjects.items()
    }


def _rules(plan: Plan) -> list[object]:
    return [
        (r.kind, r.values, r.strength, r.skill_id, r.group, r.nurse_id, days[0], days[-1])
        for r in plan.rules
        if (days := [d for d in plan.dates if (r.first_day or d) <= d <= (r.last_day or d)])
    ]


def _cover(plan: Plan) -> list[object]:
    facts: list[object] = []
    for need in plan.needs:
        levels = (need.level_on(day, is_holiday=day in plan.holidays) for day in plan.dates)
        numbers = [(n.least, n.wanted, n.maximum) if n else (0, 0, None) for n in levels]
        facts.append((need.shift_type_id, need.who, need.strength, numbers))
    return facts


def _staff(plan: Plan) -> dict[int, object]:
    first, last = plan.dates[0], plan.dates[-1]
    return {
        c.nurse_id: (
            (c.weekly_hours, c.group, c.gives_cover, c.priority),
            (max(c.first_day, first), min(c.last_day or last, last)),
            (c.nurse.grade_id, sorted(skill.pk for skill in c.nurse.skills.all())),
        )
        for c in plan.contracts
    }
