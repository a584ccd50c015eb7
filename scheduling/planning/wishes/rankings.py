"""Nurses' rankings: which applies on a date, whether it was met, and how it reads."""

from collections.abc import Iterable, Mapping, Sequence
from enum import Enum, auto

from django.db.models import Q
from django.utils.translation import gettext as _

from scheduling.models import DayPlan, Period, ShiftType, Wish
from scheduling.models.plans import PlanId
from scheduling.models.wishes import DAY_OFF, NurseWishes, Ranking
from scheduling.words import any_of


class Outcome(Enum):
    """What one day gave her. She cannot work every day, so her usual ranking judges only shifts."""

    GRANTED = auto()  # she asked for something that day, and has a first choice
    REFUSED = auto()
    GOOD = auto()  # a shift that comes first in her usual ranking
    NORMAL = auto()  # second
    BAD = auto()  # lower
    UNWANTED = auto()  # left out of it


MET = (Outcome.GRANTED, Outcome.GOOD)
UNMET = (Outcome.REFUSED, Outcome.UNWANTED)


def key_of(plan_id: PlanId | None) -> str:
    """A wish is for a day's first duty, whatever its role and whatever is beside it."""
    if isinstance(plan_id, str):
        plan_id = DayPlan.of(plan_id).shift_id
    return DAY_OFF if plan_id is None else str(plan_id)


def tiers(ranking: Ranking) -> dict[str, int]:
    """The ranking with its places closed up and counted from 0."""
    places = sorted(set(ranking.values()))
    return {key: places.index(place) for key, place in ranking.items()}


def shift_tiers(ranking: Ranking) -> dict[str, int]:
    return tiers({key: place for key, place in ranking.items() if key != DAY_OFF})


def first_choices(ranking: Ranking) -> list[str]:
    best = min(ranking.values(), default=0)
    return [key for key, place in ranking.items() if place == best]


def wish_on(wishes: NurseWishes, when: str) -> Ranking:
    """The ranking by which `outcomes` judges that ISO date."""
    return wishes["asked"].get(when) or shift_tiers(wishes["usual"])


def outcomes(
    wishes: NurseWishes, away: Mapping[str, str], dates: Sequence[str], row: Sequence[PlanId | None]
) -> list[Outcome | None]:
    """One for each of the ISO `dates`, given the plan that she has on each."""
    usual = shift_tiers(wishes["usual"])
    by_tier = {0: Outcome.GOOD, 1: Outcome.NORMAL, None: Outcome.UNWANTED}

    def outcome(when: str, plan_id: PlanId | None) -> Outcome | None:
        if when in away:
            return None
        if asked := wishes["asked"].get(when):
            return Outcome.GRANTED if key_of(plan_id) in first_choices(asked) else Outcome.REFUSED
        if usual and plan_id is not None:
            return by_tier.get(usual.get(key_of(plan_id)), Outcome.BAD)
        return None

    return list(map(outcome, dates, row))


def wishes_for(period: Period, nurse_ids: Sequence[int]) -> list[NurseWishes]:
    """A date's own ranking wins over its weekday's. Both count as asking for that day."""
    wishes = {pk: NurseWishes(usual={}, asked={}) for pk in nurse_ids}
    if period.closed_wishes is not None:
        return [period.closed_wishes.get(str(pk), wishes[pk]) for pk in nurse_ids]
    rows = Wish.objects.filter(
        Q(day=None) | Q(day__range=(period.first_day, period.last_day)),
        contract__ward=period.ward_id,
        contract__nurse__in=nurse_ids,
    ).values_list("contract__nurse_id", "day", "weekday", "ranking", "starred", "firm")
    dates = period.dates
    for nurse_id, day, weekday, ranking, starred, firm in rows:
        hers = wishes[nurse_id]
        if day:
            hers["asked"][day.isoformat()] = ranking
            if starred:
                hers["starred"] = sorted([*hers.get("starred", []), day.isoformat()])
            if firm:
                hers["firm"] = sorted([*hers.get("firm", []), day.isoformat()])
        elif weekday is None:
            hers["usual"] = ranking
        else:
            for when in dates:
                if when.weekday() == weekday:
                    hers["asked"].setdefault(when.isoformat(), ranking)
    return list(wishes.values())


def choice_names(shifts: Iterable[ShiftType]) -> dict[str, str]:
    """What a nurse can rank, by its key."""
    return {DAY_OFF: _("Off")} | {str(shift.pk): shift.name for shift in shifts if shift.is_ranked}


def choice_colours(shifts: Iterable[ShiftType]) -> dict[str, str]:
    return {DAY_OFF: "off"} | {str(shift.pk): shift.colour for shift in shifts}


def describe(ranking: Ranking, names: Mapping[str, str], *, left_out: bool = True) -> str:
    """As in "Off, then Early or Late. Not Night." """
    listed = tiers({key: ranking[key] for key in names if key in ranking})
    if not listed:
        return _("No preference.")
    order = _(", then ").join(
        any_of(names[key] for key in listed if listed[key] == tier)
        for tier in sorted(set(listed.values()))
    )
    others = [name for key, name in names.items() if key not in listed]
    if others and left_out:
        return _("{order}. Not {others}.").format(order=order, others=any_of(others))
    return f"{order}."


def wished_for(wishes: NurseWishes, when: str) -> list[str]:
    """The keys of the choices that would meet her wish on that ISO date."""
    if asked := wishes["asked"].get(when):
        return first_choices(asked)
    return sorted({DAY_OFF, *wishes["usual"]})
