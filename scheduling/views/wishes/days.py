"""One nurse's wishes for a period, laid out as the days of a calendar."""

import json
from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from scheduling.models.wishes import DAY_OFF, Ranking
from scheduling.planning.wishes.answers import Crowd, free_days, in_demand
from scheduling.planning.wishes.rankings import (
    choice_colours,
    choice_names,
    describe,
    first_choices,
    wishes_for,
)
from scheduling.views.wishes.editor import WishEditor


@dataclass(frozen=True)
class Day:
    when: date
    word: str  # her first choice, short enough for the calendar
    wish: str  # the whole ranking
    colour: str
    is_own: bool  # asked for that date, not following her usual week
    is_free: bool = True
    is_starred: bool = False
    demand: str = ""
    script: str = ""  # what the page's script needs to draw it again, as JSON


def days_of(editor: WishEditor) -> list[Day]:
    contract, period = editor.contract, editor.period
    shifts = list(period.ward.shift_types.all())
    names, colours = choice_names(shifts), choice_colours(shifts)
    [hers], free = wishes_for(period, [contract.nurse_id]), set(free_days(contract, period))
    own = set(contract.wishes.filter(day__in=free).values_list("day", flat=True))
    weekly = dict(contract.wishes.exclude(weekday=None).values_list("weekday", "ranking"))
    crowds = in_demand(period, seen_by=contract)
    days = []
    for when in period.dates:
        if when not in free:
            word, colour = (_("Leave"), "leave") if contract.employed_on(when) else ("", "")
            wish = word or _("Not on the ward")
            days.append(Day(when, word, wish, colour, is_own=bool(word), is_free=False))
            continue
        ranking: Ranking = hers["asked"].get(str(when), hers["usual"])
        best = first_choices({key: ranking[key] for key in names if key in ranking})
        is_starred = str(when) in hers.get("starred", [])
        script: dict[str, object] = {
            "own": ranking if when in own else {},
            "starred": is_starred,
            "weekly": weekly.get(when.weekday()),
            "usual": hers["usual"],
        }
        script |= {"firm": True} if str(when) in hers.get("firm", []) else {}
        days.append(
            Day(
                when,
                word=names[best[0]] + ("+" if best[1:] else "") if best else "",
                wish=describe(ranking, names, left_out=False),
                colour=colours[best[0]] if best else "",
                is_own=when in own,
                is_starred=is_starred,
                demand=_demand(crowds.get(str(when)), names),
                script=json.dumps(script),
            )
        )
    return days


def _demand(crowd: Crowd | None, names: dict[str, str]) -> str:
    if crowd is None or crowd.choice not in names:
        return ""
    if crowd.choice == DAY_OFF:
        return _("At least {number} colleagues asked for this day off.").format(number=crowd.number)
    text = _("At least {number} colleagues asked for {shift} on this day.")
    return text.format(number=crowd.number, shift=names[crowd.choice])
