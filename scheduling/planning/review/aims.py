"""How a roster serves each of the aims that a ward puts in order."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduling.models import Ward
from scheduling.planning.review.judging import Review
from scheduling.planning.review.snapshots import draft_snapshot
from scheduling.planning.rules import KINDS
from scheduling.words import number

Aim = Ward.Aim


class Figure(NamedTuple):
    aim: Aim
    words: str
    value: float  # lower is better
    shown: str


def figures(review: Review) -> list[Figure]:
    snapshot, rules = draft_snapshot(review), review.compiled.rules
    days = (day for row in snapshot.stored["cover"] for day in row["days"])
    below = sum(max(wanted - on_duty, 0) for on_duty, _least, wanted in days)
    bent = [
        f
        for f in review.bent
        if f.source in rules and KINDS[rules[f.source].kind].aim == Aim.PATTERNS
    ]
    found = [
        (Aim.COVER, _("Nurses below the preferred numbers"), below),
        (Aim.WISHES, _("Wishes not met"), snapshot.wishes_made - snapshot.wishes_met),
        (Aim.PATTERNS, _("Should-rules on patterns bent"), len(bent)),
        (Aim.SHARES, _("Nights above a share by hours"), _unevenness(review, "nights")),
        (
            Aim.SHARES,
            _("Weekend shifts above a share by hours"),
            _unevenness(review, "weekend_shifts"),
        ),
    ]
    return [Figure(aim, words, value, number(value)) for aim, words, value in found]


def _unevenness(review: Review, burden: str) -> float:
    records = review.records
    rate = sum(getattr(r, burden) for r in records) / max(sum(r.due_minutes for r in records), 1)
    return round(sum(max(getattr(r, burden) - rate * r.due_minutes, 0) for r in records), 1)
