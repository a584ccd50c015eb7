"""What cannot work, seen at once and without solving."""

from collections import defaultdict
from collections.abc import Iterator
from operator import attrgetter

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from scheduling.models import Strength
from scheduling.planning.amounts import amount
from scheduling.planning.brief import Brief
from scheduling.planning.cover import wanted_numbers
from scheduling.planning.findings import why_away
from scheduling.planning.rules.hours import contract_hours
from scheduling.planning.sheet import Sheet
from scheduling.words import all_of, hours, short_day
from solvers import HARD, Total

_DAYS_NAMED = 4


def check(brief: Brief, sheet: Sheet | None = None) -> list[str]:
    """Each sentence is certain, though a ward that passes may still end up short."""
    possible = brief.possible
    if sheet:  # It may hold office days and overridden rules.
        held = np.arange(brief.problem.choices) == sheet.choices[:, :, None]
        possible = possible | (held & brief.problem.allowed)
    return [
        *_hours_short(brief),
        *_too_few_nurses(brief, possible),
        *_hours_out_of_reach(brief, possible),
        *(pins_on_leave(brief, sheet) if sheet else ()),
    ]


def _least(brief: Brief) -> NDArray[np.int64]:
    """[day, choice]"""
    musts = [demand for demand in brief.demands if demand.need.strength == Strength.MUST]
    return wanted_numbers(brief.plan, musts, attrgetter("least"))


def hours_needed_and_due(brief: Brief) -> tuple[int, int]:
    """Minutes that minimum cover takes, and that the contracts of those who count give."""
    plan = brief.plan
    needed = int((_least(brief) * plan.paid).sum())
    return needed, sum(plan.due(n) for n in plan.nurses if plan.contracts[n].gives_cover)


def _hours_short(brief: Brief) -> Iterator[str]:
    needed, due = hours_needed_and_due(brief)
    if needed > due:
        yield _(
            "Minimum cover takes {needed}, but contracts give only {due} after leave. "
            "Expect extra hours or gaps, unless you add staff or lower the cover."
        ).format(needed=amount(needed, "minute"), due=hours(due // 30 * 30))


def _some_days(brief: Brief, days: list[int]) -> str:
    names = [short_day(brief.plan.dates[day]) for day in days[:_DAYS_NAMED]]
    if more := days[_DAYS_NAMED:]:
        names.append(_("{number} more").format(number=len(more)))
    return all_of(names)


def _too_few_nurses(brief: Brief, possible: NDArray[np.bool_]) -> Iterator[str]:
    short = defaultdict(list)
    for demand in brief.demands:
        able = int(possible[list(demand.nurses), demand.day, demand.choice].sum())
        if able < demand.least:
            short[demand.need, demand.least, able].append(demand.day)
    for (need, least, able), days in short.items():
        text = (
            _("{need} needs {least}, but only {able} can work it on {days}.")
            if able
            else _("{need} needs {least}, but nobody can work it on {days}.")
        )
        yield text.format(need=need, least=least, able=able, days=_some_days(brief, days))
    plan, named = brief.plan, {day for days in short.values() for day in days}
    counted = [contract.gives_cover for contract in plan.contracts]
    here = possible[counted][:, :, list(plan.open_shifts)].any(axis=2).sum(axis=0)
    days = [d for d in np.flatnonzero(here < _least(brief).sum(axis=1)).tolist() if d not in named]
    if days:
        text = _("Fewer nurses are available than the shifts need together on {days}.")
        yield text.format(days=_some_days(brief, days))


def _hours_out_of_reach(brief: Brief, possible: NDArray[np.bool_]) -> Iterator[str]:
    plan = brief.plan
    longest = (possible * np.array(plan.paid)).max(axis=2)
    sources = {rule.source for rule in plan.rules if rule.kind == contract_hours.key}
    for rule in brief.problem.rules:
        if isinstance(rule, Total) and rule.source in sources and rule.bounds[0].price == HARD:
            for nurse in rule.nurses:
                most = int(longest[nurse, list(rule.days)].sum())
                if most < rule.bounds[0].limit:
                    yield _(
                        "{nurse} must work at least {least}, but the rules leave room for "
                        "only {most}. Change the contract hours or those rules."
                    ).format(
                        nurse=plan.name(nurse),
                        least=amount(rule.bounds[0].limit, "minute"),
                        most=hours(most),
                    )


def pins_on_leave(brief: Brief, sheet: Sheet) -> Iterator[str]:
    plan = brief.plan
    clashes = sheet.pinned & plan.is_away & np.isin(sheet.choices, plan.work)
    for nurse, day in np.argwhere(clashes).tolist():
        yield _(
            "{nurse} is pinned to a shift on {day}, but {away}. That pin will be dropped."
        ).format(
            nurse=plan.name(nurse), day=short_day(plan.dates[day]), away=why_away(plan, nurse, day)
        )
