"""Made-up nurses, with their leave and wishes. A ward's seed gives the same ones every time."""

from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from itertools import count
from random import Random

from django.utils.text import slugify

from scheduling.models import (
    Contract,
    Grade,
    Leave,
    LeaveKind,
    Nurse,
    Period,
    Reply,
    Skill,
    Ward,
    Wish,
)
from scheduling.models.wishes import DAY_OFF, Ranking
from scheduling.sample.wards import STUDENTS, SampleWard
from scheduling.services.wards.staff import label

_GIVEN = """Amara Ben Chloé Dev Elif Farah Grace Hugo Inês Jon Kemi Lena Mei Noor Omar Priya Quinn
Rosa Sam Tariq Uma Viktor Wanjiru Yusuf Zoë Aisha Bruno Carys Dara""".split()  # noqa: SIM905
_FAMILY = """Okafor Hughes Martin Patel Demir Aziz Lin Silva Costa Berg Adeyemi Novak Tanaka Haddad
Diallo Nair O’Neill Álvarez Leung Rahman Iyer Petrov Kamau Kaya Möller Bello Rossi Evans Walsh Sato
Kowalski""".split()  # noqa: SIM905
FIRST_NAMES = [slugify(name) for name in _GIVEN]  # as user names
_LEAVE_EVERY = 14  # weeks
_ANSWERING = 0.9


def identities() -> Iterator[tuple[str, str]]:
    """Staff numbers and names. The lists' lengths share no factor, so no name comes twice."""
    for number in count():
        name = f"{_GIVEN[number % len(_GIVEN)]} {_FAMILY[number % len(_FAMILY)]}"
        yield f"{number + 5001:05}", name


def hire(
    ward: Ward, sample: SampleWard, people: Iterator[tuple[str, str]], *, before: date
) -> list[Contract]:
    random, contracts = Random(sample.slug), []
    for line in sample.staff:
        grade, skills = label(Grade, line.grade), [label(Skill, name) for name in line.skills]
        for _ in range(line.number):
            staff_number, name = next(people)
            nurse = Nurse.objects.create(staff_number=staff_number, name=name, grade=grade)
            nurse.skills.add(*skills)
            contracts.append(
                Contract(
                    ward=ward,
                    nurse=nurse,
                    weekly_hours=Decimal(line.hours),
                    group=line.group,
                    gives_cover=line.group != STUDENTS,
                    first_day=before - timedelta(random.randrange(30, 4000 if skills else 1500)),
                )
            )
    return Contract.objects.bulk_create(contracts)


def grant_leave(contracts: list[Contract], *, monday: date, weeks: int) -> None:
    """A week each, in turn, so that the ward is never emptied."""
    kind = LeaveKind.objects.get(code="AL")
    Leave.objects.bulk_create(
        Leave(
            nurse=contract.nurse,
            kind=kind,
            first_day=monday + timedelta(weeks=week),
            last_day=monday + timedelta(weeks=week, days=6),
        )
        for place, contract in enumerate(contracts)
        for week in range(place * 5 % _LEAVE_EVERY, weeks, _LEAVE_EVERY)
    )


def _shift_keys(ward: Ward) -> tuple[list[str], list[str]]:
    shifts = ward.shift_types.filter(gives_cover=True, on_call_share=None)
    return [str(s.pk) for s in shifts if not s.is_night], [str(s.pk) for s in shifts if s.is_night]


def rank_usually(ward: Ward, sample: SampleWard, contracts: list[Contract]) -> None:
    """Most like the early shifts and few like nights, so wishes compete."""
    random, (days, nights) = Random(f"{ward.slug} usual"), _shift_keys(ward)
    wishes = []
    for index, contract in enumerate(contracts):
        own = {kind for who, (kind, *_) in sample.own_rules if who in (index, contract.group)}
        liked = sorted(days, key=lambda key: random.random() + 0.25 * days.index(key) / len(days))
        favourites = max(len(days) // 2, 1)
        ranking: Ranking = {key: 1 + (place >= favourites) for place, key in enumerate(liked)}
        taste = random.random()
        # The sample's rules on shifts are all about nights, and nobody wishes against her own.
        if "only_shifts" in own or (taste < 0.12 and "never_shifts" not in own):
            ranking = {key: place + 1 for key, place in ranking.items()} | dict.fromkeys(nights, 1)
        elif taste < 0.45:
            ranking = dict.fromkeys(days, 1) | dict.fromkeys(nights, 1 + (len(days) > 1))
        else:
            ranking |= dict.fromkeys(nights, max(ranking.values()) + 1)
        wishes.append(Wish(contract=contract, ranking=ranking | {DAY_OFF: max(ranking.values())}))
    Wish.objects.bulk_create(wishes)


def ask_for_days(period: Period, contracts: list[Contract], *, seed: int) -> None:
    """Everyone wants a weekend off, and most want the same one."""
    random, (days, _nights) = Random(f"{period.ward.slug} {seed}"), _shift_keys(period.ward)
    dates = period.dates
    saturdays = [day for day in dates if day.weekday() == 5]
    wishes, replies = [], []
    for contract in contracts:
        if random.random() > _ANSWERING:
            continue
        saturday = saturdays[1] if random.random() < 0.45 else random.choice(saturdays)
        asked: dict[date, Ranking] = {
            day: {DAY_OFF: 1} for day in random.sample(dates, len(saturdays) // 2)
        }
        asked[random.choice(dates)] = {random.choice(days): 1, DAY_OFF: 2}
        asked |= {saturday + timedelta(day): {DAY_OFF: 1, days[0]: 2} for day in (0, 1)}
        wishes += [
            Wish(contract=contract, day=day, ranking=ranking) for day, ranking in asked.items()
        ]
        if contract.nurse.user_id is None or period.first_day <= period.ward.today():
            replies.append(Reply(period=period, contract=contract))
    Wish.objects.bulk_create(wishes)
    Reply.objects.bulk_create(replies)
