"""Groups of people, roles, sets of shifts, and pairs of duties."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from scheduling import limits
from scheduling.api.fields import Day, Own, Shape, optional, text
from scheduling.api.guards import HEAD
from scheduling.api.resource import READS, WRITES, Changing, Creating, Removing, filled, may
from scheduling.models import Nurse, Pair, Role, ShiftSet, StaffGroup
from scheduling.services.wards import day_plans, staff_groups


def _shift(**options: Any) -> Own:
    return Own(lambda view: view.ward.shift_types.filter(retired=False), **options)


class MemberSerializer(Shape):
    nurse = serializers.IntegerField(source="contract.nurse_id")
    first_day = serializers.DateField(allow_null=True)
    last_day = serializers.DateField(allow_null=True)


class GroupSerializer(Shape):
    id = serializers.IntegerField(read_only=True)
    name = serializers.CharField(**limits.LABEL)
    members = MemberSerializer(many=True, source="memberships", read_only=True)


class MembersSerializer(Shape):
    nurses = serializers.ListField(
        child=Own(lambda view: Nurse.objects.filter(contracts__ward=view.ward)), **limits.NURSES
    )
    since = Day(help_text="Without it, from the next shift.", **optional())
    until = Day(**optional())


class Groups(Changing, Removing):
    """The ward's teams and other groups of people, each with its members and their dates."""

    model, serializer_class = StaffGroup, GroupSerializer
    allowed = may({HEAD}, *READS, *WRITES, "join", "leave")

    def rows(self) -> QuerySet[StaffGroup]:
        return self.ward.staff_groups.prefetch_related("memberships__contract")

    def save(self, row: StaffGroup | None, values: dict[str, Any]) -> StaffGroup:
        return staff_groups.save_group(group=filled(row or StaffGroup(ward=self.ward), values))

    def remove(self, row: StaffGroup) -> None:
        staff_groups.remove_group(group=row)

    @extend_schema(request=MembersSerializer, responses=GroupSerializer, description="Adds nurses.")
    @action(["post"], detail=True)
    def join(self, request: Request, **_rest: Any) -> Response:
        return self._move(request, "into")

    @extend_schema(
        request=MembersSerializer, responses=GroupSerializer, description="Takes nurses out."
    )
    @action(["post"], detail=True)
    def leave(self, request: Request, **_rest: Any) -> Response:
        return self._move(request, "out_of")

    def _move(self, request: Request, way: str) -> Response:
        group, sent = self.get_object(), self.checked(MembersSerializer, request.data)
        sent["contracts"] = list(self.ward.contracts.filter(nurse__in=sent.pop("nurses")))
        sent[way] = [group]
        staff_groups.move(ward=self.ward, **sent)
        return self.answer(self.get_object())


class RoleSerializer(Shape):
    id = serializers.IntegerField(read_only=True)
    name = serializers.CharField(**limits.LABEL)
    code = text(help_text="Empty takes the name's initials.", **limits.CODE)


class Roles(Changing, Removing):
    """Jobs within a shift. Cover says where each is needed, and adds one that it names."""

    model, serializer_class, allowed = Role, RoleSerializer, may({HEAD}, *READS, *WRITES)

    def rows(self) -> QuerySet[Role]:
        return self.ward.roles.all()

    def save(self, row: Role | None, values: dict[str, Any]) -> Role:
        return day_plans.save_role(role=filled(row or Role(ward=self.ward), values))

    def remove(self, row: Role) -> None:
        day_plans.remove_role(role=row)


class ShiftSetSerializer(Shape):
    id = serializers.IntegerField(read_only=True)
    name = serializers.CharField(**limits.LABEL)
    shifts = serializers.ListField(child=_shift(), source="shifts_in_use", **limits.LABELS)


class ShiftSets(Changing, Removing):
    """Shifts under one name. A rule names one as "set:ID"."""

    model, serializer_class, allowed = ShiftSet, ShiftSetSerializer, may({HEAD}, *READS, *WRITES)

    def rows(self) -> QuerySet[ShiftSet]:
        return self.ward.shift_sets.prefetch_related("shifts")

    def save(self, row: ShiftSet | None, values: dict[str, Any]) -> ShiftSet:
        shifts = values.pop("shifts_in_use")
        return day_plans.save_set(
            shift_set=filled(row or ShiftSet(ward=self.ward), values), shifts=shifts
        )

    def remove(self, row: ShiftSet) -> None:
        day_plans.remove_set(shift_set=row)


class PairSerializer(Shape):
    id = serializers.IntegerField(read_only=True)
    first = _shift()
    second = _shift()


class Pairs(Creating, Removing):
    """Two duties that one nurse may have on one day."""

    model, serializer_class = Pair, PairSerializer
    allowed = may({HEAD}, *READS, "create", "destroy")

    def rows(self) -> QuerySet[Pair]:
        return self.ward.pairs.filter(retired=False).select_related("first", "second")

    def save(self, row: None, values: dict[str, Any]) -> Pair:
        return day_plans.allow_pair(**values)

    def remove(self, row: Pair) -> None:
        day_plans.remove_pair(pair=row)
