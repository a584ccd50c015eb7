"""The day plans that can occur on a ward, and which of them hold a shift, a set or a role."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

from django.utils.translation import gettext as _

from scheduling.models import CoverNeed, DayPlan, ShiftSet, ShiftType, Ward
from scheduling.models.plans import PlanId

Token = int | str
"""A shift type's id, "set:ID" or "role:ID"."""


class DayPlans:
    """Choices count from 1: each shift by itself, then those with a role or a second duty."""

    def __init__(self, ward: Ward, needs: Iterable[CoverNeed] = ()) -> None:
        self.types = {shift.pk: shift for shift in ward.shift_types.all()}
        self.roles = {role.pk: role for role in ward.roles.all()}
        self.pairs = {(pair.first_id, pair.second_id): pair for pair in ward.pairs.all()}
        self.sets: dict[int, set[int]] = defaultdict(set)
        self.set_names: dict[int, str] = {}
        for pk, name, shift in ShiftSet.objects.filter(ward=ward).values_list(
            "pk", "name", "shifts"
        ):
            self.set_names[pk] = name
            self.sets[pk] |= {shift} - {None}
        roles: dict[int, set[int]] = defaultdict(set)
        for need in needs:
            if need.role_id:
                for pk in self.shifts_for(need):
                    roles[pk].add(need.role_id)
        richer = [DayPlan(pk, role) for pk in self.types for role in sorted(roles[pk])]
        richer += (DayPlan(a, role, b) for a, b in self.pairs for role in (None, *sorted(roles[a])))
        self.by_choice = dict(enumerate([*map(DayPlan, self.types), *richer], 1))
        self._holding: dict[tuple[Token, ...], tuple[int, ...]] = {}
        self.richer = [str(plan.id) for plan in richer]

    def shifts_for(self, need: CoverNeed) -> list[int]:
        """The ids of those that can count towards it. By the clock, nobody on call does."""
        if need.shift_type_id:
            return [need.shift_type_id]
        usable = (shift for shift in self.types.values() if shift.gives_cover)
        if need.starts is None or need.ends is None:
            return [shift.pk for shift in usable if shift.pk in self.sets[need.shift_set_id or 0]]
        return [shift.pk for shift in usable if not shift.is_on_call]

    @cached_property
    def parts(self) -> dict[int, tuple[ShiftType, ...]]:
        """By choice."""
        return {
            c: tuple(map(self.types.__getitem__, p.shift_ids)) for c, p in self.by_choice.items()
        }

    @cached_property
    def in_use(self) -> tuple[int, ...]:
        """Those with no shift or pair that has been removed."""
        return tuple(
            choice
            for choice, plan in self.by_choice.items()
            if not any(shift.retired for shift in self.parts[choice])
            if not (plan.second_id and self.pairs[plan.shift_id, plan.second_id].retired)
        )

    def matches(self, plan: DayPlan, token: Token) -> bool:
        if isinstance(token, int):
            return token in plan.shift_ids
        kind, _colon, pk = token.partition(":")
        if kind == "role":
            return plan.role_id == int(pk)
        return not self.sets[int(pk)].isdisjoint(plan.shift_ids)

    def holding(self, *tokens: Token) -> tuple[int, ...]:
        """The choices that hold any of them."""
        if tokens not in self._holding:
            self._holding[tokens] = tuple(
                choice
                for choice, plan in self.by_choice.items()
                if any(self.matches(plan, token) for token in tokens)
            )
        return self._holding[tokens]

    def counting(self, need: CoverNeed, shift_ids: Iterable[int]) -> tuple[int, ...]:
        """The choices that have one of those shifts, with the need's role in it if it has one."""
        ids = set(shift_ids)
        if need.role_id is None:
            return self.holding(*ids)
        plans = self.by_choice.items()
        return tuple(
            c for c, plan in plans if plan.role_id == need.role_id and plan.shift_id in ids
        )

    def name(self, plan_id: PlanId) -> str:
        plan = DayPlan.of(plan_id)
        first, *second = (self.types[pk].name for pk in plan.shift_ids)
        if plan.role_id:
            first = _("{shift} ({role})").format(shift=first, role=self.roles[plan.role_id])
        return " + ".join([first, *second])

    def code(self, plan_id: PlanId) -> str:
        """As in files: D, D/IC, D+OC or D/IC+OC."""
        plan = DayPlan.of(plan_id)
        first, *second = (self.types[pk].code for pk in plan.shift_ids)
        role = f"/{self.roles[plan.role_id].code}" if plan.role_id else ""
        return "+".join([first + role, *second])

    def token_name(self, token: Token) -> str:
        if isinstance(token, int):
            return self.types[token].name
        kind, _colon, pk = token.partition(":")
        return self.roles[int(pk)].name if kind == "role" else self.set_names[int(pk)]
