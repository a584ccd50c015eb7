"""Who is on which ward on a date, and on what terms."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

from django.db.models import Model, QuerySet

from scheduling.dated import DAY, Dated, ending, starting
from scheduling.models import Contract, Grade, Membership, Nurse, ShiftType, Skill, StaffGroup, Ward
from scheduling.models.rates import FormerGrade, FormerHours
from scheduling.models.staff import FormerSpell, SkillSpell
from scheduling.models.worked import Attendance
from scheduling.timeline.audience import binds, tokens_of, turning_days
from scheduling.timeline.working_days import (
    Cycle,
    DayRule,
    cycle_of,
    dated_day_rules,
    day_rules_by_ward,
)

Row = TypeVar("Row", bound=Model)
Nurses = Collection[int] | None  # None is everybody
SKILL_NOTICE = timedelta(60)  # how long before a skill expires people are warned


def only(rows: QuerySet[Row], nurses: Nurses, field: str = "nurse") -> QuerySet[Row]:
    return rows if nurses is None else rows.filter(**{f"{field}__in": nurses})


def in_minutes(hours: Decimal) -> int:
    return round(hours * 60)


class Spell(NamedTuple):
    first_day: date
    last_day: date  # `date.max` if it has no end

    def holds(self, day: date) -> bool:
        return self.first_day <= day <= self.last_day


class Terms(NamedTuple):
    weekly_hours: Decimal
    working_days: list[int]  # by her contract. Empty is any day.
    group: str
    gives_cover: bool
    grade: Grade | None
    skills: frozenset[Skill]
    cycle: Cycle  # by her contract and the ward's musts together
    staff_groups: frozenset[StaffGroup] = frozenset()
    tokens: frozenset[str] = frozenset()  # all by which a rule can name her

    @property
    def skill_names(self) -> list[str]:
        return sorted((skill.name for skill in self.skills), key=str.casefold)

    def minutes_due(self, day: date) -> float:
        return float(self.weekly_hours) * 60 * self.cycle.share(day)


@dataclass(frozen=True, eq=False)
class Post:
    """Her place on one ward."""

    staff: "Staff"
    contract: Contract
    spells: list[Spell]
    hours: Dated[Decimal]

    @property
    def ward_id(self) -> int:
        return self.contract.ward_id

    @property
    def ward(self) -> Ward:
        return self.staff.wards[self.contract.ward_id]

    @property
    def person(self) -> "Person":
        return self.staff.people[self.contract.nurse_id]

    def holds(self, day: date) -> bool:
        return any(first <= day <= last for first, last in self.spells)

    def within(self, first: date, last: date) -> list[Spell]:
        parts = (Spell(max(first, start), min(last, end)) for start, end in self.spells)
        return [part for part in parts if part.first_day <= part.last_day]

    def nearest(self, day: date) -> date:
        """That day if she is on the ward then, else her next day there, else her last."""
        return next(
            (max(first, day) for first, last in self.spells if day <= last), self.spells[-1][1]
        )

    def expiring(self) -> list[tuple[Skill, date]]:
        """The skills that she will soon lose while she is here, each with its last day."""
        today = self.ward.today()
        return [
            (skill, last)
            for skill, (_first, last) in self.person.skill_spells
            if today <= last <= today + SKILL_NOTICE and self.holds(last + DAY)
            if skill not in self.person.skills.on(last + DAY)
        ]

    def stretches(self, first: date, last: date) -> Iterator[tuple[date, date, Terms]]:
        """Her days on the ward among those dates, cut wherever her terms change."""
        for spell in self.within(first, last):
            yield from self.terms.stretches(*spell)

    @property
    def memberships(self) -> list[tuple[StaffGroup, Spell]]:
        return self.staff.memberships[self.contract.pk]

    @cached_property
    def groups(self) -> Dated[frozenset[StaffGroup]]:
        return _held(self.memberships)

    @cached_property
    def terms(self) -> Dated[Terms]:
        """Whether or not she is on the ward at the time."""
        contract, person, rules = self.contract, self.person, self.staff.day_rules(self.ward_id)
        own = [contract.dated(fact) for fact in ("working_days", "group", "gives_cover")]
        facts: list[Dated[Any]] = [self.hours, *own, person.grades, person.skills, self.groups]
        hers = [r for then in rules.values for r in then if r.nurse_id in (None, contract.nurse_id)]
        changes = {day for fact in facts for day in fact.changes}
        if hers:
            changes |= {*rules.changes, *(day for rule in hers for day in turning_days(rule))}
        shifts = self.staff.shifts_of(self.ward_id) if hers else []
        changes |= {day for shift in shifts for day in shift.dated("times").changes}

        def on(day: date) -> Terms:
            hours, days, group, gives_cover, grade, skills, groups = (f.on(day) for f in facts)
            tokens = tokens_of(contract.nurse_id, group, grade, skills, groups)
            binding = [
                rule
                for rule in (rules.on(day) if hers else ())
                if rule.first_day <= str(day) <= rule.last_day and binds(rule, tokens, day)
            ]
            paid = {shift.pk: shift.as_on(day).paid_minutes for shift in shifts}
            cycle = cycle_of(days, binding, paid, contract.nurse_id)
            return Terms(hours, days, group, gives_cover, grade, skills, cycle, groups, tokens)

        return starting(on(date.min), ((day, on(day)) for day in sorted(changes - {date.min})))


@dataclass(frozen=True, eq=False)
class Person:
    staff: "Staff"
    nurse: Nurse
    grades: Dated[Grade | None]
    posts: dict[int, Post]  # by ward id, in the order in which she joined

    def posts_on(self, day: date) -> list[Post]:
        return [post for post in self.posts.values() if post.holds(day)]

    @cached_property
    def grade_names(self) -> Dated[str]:
        """Empty while she has none."""
        return Dated(self.grades.changes, [str(grade or "") for grade in self.grades.values])

    @property
    def skill_spells(self) -> list[tuple[Skill, Spell]]:
        return self.staff.skill_spells[self.nurse.pk]

    @cached_property
    def skills(self) -> Dated[frozenset[Skill]]:
        return _held(self.skill_spells)


def _held(spells: list[tuple[Row, Spell]]) -> Dated[frozenset[Row]]:
    def on(day: date) -> frozenset[Row]:
        return frozenset(thing for thing, spell in spells if spell.holds(day))

    days = {spell.first_day for _thing, spell in spells} - {date.min}
    days |= {last + DAY for _thing, (_first, last) in spells if last < date.max}
    return starting(on(date.min), ((day, on(day)) for day in sorted(days)))


class Staff:
    """Some nurses on all their wards, at all dates. Each part is read when it is first needed."""

    def __init__(self, nurses: Nurses = None) -> None:
        self.nurses = nurses
        self._day_rules: dict[int, Dated[list[DayRule]]] = {}

    @classmethod
    def of(cls, ward: Ward, first: date = date.min, last: date = date.max) -> "Staff":
        """Those with a day on that ward among those dates."""
        return cls(list(ward.contracts.between(first, last).values_list("nurse", flat=True)))

    @classmethod
    def at_work(cls, ward: Ward, first: date, last: date) -> "Staff":
        """As `of`, and those recorded there then, though by their end dates they had left."""
        recorded = Attendance.objects.filter(ward=ward, day__range=(first, last)).values("nurse")
        contracts = ward.contracts.between(first, last) | ward.contracts.filter(nurse__in=recorded)
        return cls(list(contracts.values_list("nurse", flat=True)))

    def on(self, ward: Ward) -> list[Post]:
        """In order of name."""
        return [person.posts[ward.pk] for person in self.people.values() if ward.pk in person.posts]

    def post(self, contract: Contract) -> Post:
        return self.people[contract.nurse_id].posts[contract.ward_id]

    @cached_property
    def people(self) -> dict[int, Person]:
        """In order of name."""
        nurses = self.nurses
        former = _by(only(FormerGrade.objects.select_related("grade"), nurses), "nurse_id")
        people = {}
        for nurse in only(Nurse.objects.select_related("grade"), nurses, "pk"):
            grades = ending(((row.last_day, row.grade) for row in former[nurse.pk]), nurse.grade)
            people[nurse.pk] = Person(self, nurse, grades, {})
        hours = _by(only(FormerHours.objects.all(), nurses, "contract__nurse"), "contract_id")
        spells = _by(only(FormerSpell.objects.all(), nurses, "contract__nurse"), "contract_id")
        for contract in only(Contract.objects.order_by("pk"), nurses):
            if person := people.get(contract.nurse_id):  # or she was added a moment ago
                contract.nurse = person.nurse
                rows: list[FormerSpell | Contract] = [*spells[contract.pk], contract]
                earlier = ((row.last_day, row.weekly_hours) for row in hours[contract.pk])
                person.posts[contract.ward_id] = Post(
                    self,
                    contract,
                    [Spell(row.first_day, row.last_day or date.max) for row in rows],
                    ending(earlier, contract.weekly_hours),
                )
        return people

    @cached_property
    def wards(self) -> dict[int, Ward]:
        """Those that they have ever been on."""
        return Ward.objects.in_bulk({pk for person in self.people.values() for pk in person.posts})

    @cached_property
    def shift_types(self) -> dict[int, ShiftType]:
        shifts = {shift.pk: shift for shift in ShiftType.objects.filter(ward__in=self.wards)}
        for shift in shifts.values():
            shift.ward = self.wards[shift.ward_id]
        return shifts

    def shifts_of(self, ward_id: int) -> list[ShiftType]:
        return [shift for shift in self.shift_types.values() if shift.ward_id == ward_id]

    @cached_property
    def skill_spells(self) -> dict[int, list[tuple[Skill, Spell]]]:
        found = defaultdict(list)
        for row in only(SkillSpell.objects.select_related("skill"), self.nurses):
            spell = Spell(row.first_day or date.min, row.last_day or date.max)
            found[row.nurse_id].append((row.skill, spell))
        dated = {(pk, skill.pk) for pk, hers in found.items() for skill, _spell in hers}
        for link in only(Nurse.skills.through.objects.select_related("skill"), self.nurses):
            if (link.nurse_id, link.skill_id) not in dated:
                found[link.nurse_id].append((link.skill, Spell(date.min, date.max)))
        return found

    @cached_property
    def memberships(self) -> dict[int, list[tuple[StaffGroup, Spell]]]:
        """By contract id."""
        found = defaultdict(list)
        for row in only(Membership.objects.select_related("group"), self.nurses, "contract__nurse"):
            spell = Spell(row.first_day or date.min, row.last_day or date.max)
            found[row.contract_id].append((row.group, spell))
        return found

    def day_rules(self, ward_id: int) -> Dated[list[DayRule]]:
        if not self._day_rules:
            for pk, latest in day_rules_by_ward(self.wards).items():
                self._day_rules[pk] = dated_day_rules(self.wards[pk], latest)
        return self._day_rules[ward_id]


def post_of(contract: Contract) -> Post:
    return Staff([contract.nurse_id]).post(contract)


def _by(rows: QuerySet[Row], owner: str) -> dict[int, list[Row]]:
    found = defaultdict(list)
    for row in rows:
        found[getattr(row, owner)].append(row)
    return found
