"""One nurse's wish outcomes in a published version, and her load beside the ward's."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from statistics import fmean
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduling.models import Assignment, Record
from scheduling.models.swaps import Swap
from scheduling.models.wishes import DAY_OFF
from scheduling.planning.review.snapshots import ShownShift
from scheduling.planning.wishes.rankings import MET, choice_names, describe, outcomes, wish_on
from scheduling.planning.wishes.reasons import Cause, sentence
from scheduling.timeline.hours import up_to_date


@dataclass(frozen=True)
class Verdict:
    day: date
    wish: str
    given: ShownShift | None
    is_asked: bool  # for that day, not by her usual ranking
    is_starred: bool
    is_firm: bool
    why_not: list[str]  # empty if it was met


class Share(NamedTuple):
    label: str
    hers: int
    average: float
    for_her_hours: float

    @property
    def scale(self) -> float:
        return max(self.hers, self.average, 1)


def verdicts(record: Record) -> list[Verdict]:
    """One for each day on which she had a wish that could be met or missed."""
    version, wishes = record.roster, record.wishes
    assert version.snapshot is not None
    shifts: dict[str, ShownShift] = version.snapshot["shifts"]
    names = choice_names(version.ward.shift_types.all())
    names |= {key: shift["name"] for key, shift in shifts.items()}
    dates = [day.isoformat() for day in version.period.dates]
    rows = _rows(record)
    row = rows.pop(version.pk)
    results = outcomes(wishes, record.away, dates, row)
    earlier = [outcomes(wishes, {}, dates, old) for old in rows.values()]
    swaps = version.period.swaps.filter(state=Swap.State.DONE)
    hers = swaps.filter(giver=record.nurse_id) | swaps.filter(taker=record.nurse_id)
    agreed = {(*cell, shift_id) for swap in hers for cell, shift_id in swap.after.items()}

    def why_not(index: int, day: date) -> list[str]:
        if (record.nurse_id, day, row[index]) in agreed:
            return [_("This comes from a swap or an open shift that you agreed to.")]
        reasons = record.reasons.get(dates[index], [])
        if any(old[index] in MET for old in earlier):
            changed = _("An earlier version met this wish, and the roster was changed afterwards.")
            return [
                changed,
                *dict.fromkeys(sentence(r) for r in reasons if r["cause"] != Cause.NONE),
            ]
        unknown = _("No reason was stored with this roster. You can ask your head nurse.")
        return list(dict.fromkeys(map(sentence, reasons))) or [unknown]

    return [
        Verdict(
            day,
            wish=describe(wish_on(wishes, dates[index]), names, left_out=False),
            given=shifts.get(str(row[index] or DAY_OFF)),
            is_asked=dates[index] in wishes["asked"],
            is_starred=dates[index] in wishes.get("starred", []),
            is_firm=dates[index] in wishes.get("firm", []),
            why_not=[] if outcome in MET else why_not(index, day),
        )
        for index, (day, outcome) in enumerate(zip(version.period.dates, results, strict=True))
        if outcome
    ]


def _rows(record: Record) -> dict[int, list[int | None]]:
    """Her shift on each day, by the id of each version that she is on."""
    period = record.roster.period
    hers = {"nurse": record.nurse_id, "roster__period": period, "roster__version__isnull": False}
    cells: dict[int, dict[date, int | None]] = defaultdict(dict)
    shifts = Assignment.objects.filter(**hers, slot=0).values_list("roster", "day", "shift_type")
    for roster_id, day, shift_id in shifts:
        cells[roster_id][day] = shift_id
    versions = Record.objects.filter(**hers).values_list("roster", flat=True)
    return {pk: [cells[pk].get(day) for day in period.dates] for pk in versions}


def shares(record: Record) -> list[Share]:
    """The average is over everyone on the roster. Part-time, her fair share is less than that."""
    everyone = up_to_date(record.roster.records.defer(*Record.BULKY), record.roster)
    her_part = record.due_minutes / max(sum(other.due_minutes for other in everyone), 1)
    found = []
    for name, label in {"nights": _("Nights"), "weekend_shifts": _("Weekend shifts")}.items():
        counts = [getattr(other, name) for other in everyone]
        found.append(Share(label, getattr(record, name), fmean(counts), sum(counts) * her_part))
    return found
