from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from rest_framework import exceptions, serializers

from scheduling import limits
from scheduling.api.fields import Day, Filters, Id, IdFilter, Shape, day_filter, optional
from scheduling.api.guards import HEAD, NURSE
from scheduling.api.resource import READS, Creating, Removing, may
from scheduling.models import Contract, Wish
from scheduling.models.wishes import DAY_OFF, Ranking
from scheduling.refusals import Refused
from scheduling.services.rosters import periods
from scheduling.services.wishes import wishing


class WishSerializer(Shape):
    id = serializers.IntegerField(read_only=True)
    nurse = Id(source="contract.nurse_id", required=False, help_text="Yourself, if left out.")
    day = Day(**optional())
    weekday = serializers.IntegerField(**limits.WEEKDAY, **optional())
    ranking = serializers.DictField(
        child=serializers.IntegerField(**limits.PLACE),
        allow_empty=False,
        help_text="A shift's id, or `off`, and its place from 1. Places can tie.",
    )
    starred = serializers.BooleanField(default=False)
    firm = serializers.BooleanField(
        default=False, help_text="It gives way only to musts and minimum cover."
    )

    def validate_ranking(self, ranking: Ranking) -> Ranking:
        shifts = self.context["view"].ward.shift_types.all()
        known = [DAY_OFF, *(str(shift.pk) for shift in shifts if shift.is_ranked)]
        if not ranking.keys() <= set(known):
            text = _("Rank only these: {known}.")
            raise serializers.ValidationError(text.format(known=", ".join(known)))
        return ranking

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs["day"] and attrs["weekday"] is not None:
            raise serializers.ValidationError(_("Give a day or a weekday, not both."))
        if attrs["starred"] and not attrs["day"]:
            raise serializers.ValidationError({"starred": _("Only a wish for a day has a star.")})
        if attrs["firm"] and not attrs["day"]:
            raise serializers.ValidationError({"firm": _("Only a wish for a day can be firm.")})
        return attrs


class WishFilters(Filters):
    nurse = IdFilter("contract__nurse")
    since = day_filter("day", "gte", "For this date or later.")
    until = day_filter("day", "lte", "For this date or earlier.")


class Wishes(Creating, Removing):
    """A ranking for a day, for a weekday, or with neither, her usual one. A new one replaces the
    old. A nurse has her own; a head nurse reads all, and can enter them for her."""

    model, serializer_class, filterset_class = Wish, WishSerializer, WishFilters
    allowed = may({HEAD, NURSE}, *READS, "create", "destroy")

    def rows(self) -> QuerySet[Wish]:
        rows = Wish.objects.filter(contract__ward=self.ward).select_related("contract__nurse")
        return (rows if self.is_head else rows.filter(contract__nurse__user=self.user)).order_by(
            "pk"
        )

    def save(self, row: None, values: dict[str, Any]) -> Wish:
        if named := values.pop("contract", None):
            contract = self.ward.contracts.filter(nurse=named["nurse_id"]).first()
        else:
            contract = self.own_contract()
        return self._set(contract, **values).wishes.get(
            day=values["day"], weekday=values["weekday"]
        )

    def remove(self, row: Wish) -> None:
        self._set(row.contract, day=row.day, weekday=row.weekday, ranking={}, starred=False)

    @transaction.atomic
    def _set(
        self,
        contract: Contract | None,
        *,
        day: date | None,
        weekday: int | None,
        ranking: Ranking,
        starred: bool,
        firm: bool = False,
    ) -> Contract:
        is_own = bool(contract and contract.nurse.user_id == self.user.pk)
        if contract is None or not (is_own or self.is_head):
            text = _("Name yourself or, as a head nurse, a nurse of this ward.")
            raise exceptions.PermissionDenied(text)
        if day is None:
            period = None if is_own else periods.open_period(self.ward)
            wishing.set_usual(
                contract=contract, ranking=ranking, weekday=weekday, by_head_for=period
            )
            return contract
        period = self.ward.periods.filter(first_day__lte=day, last_day__gte=day).first()
        if period is None:
            raise Refused(_("No period holds that day. Choose a day of an open one."), field="day")
        wishing.set_days(
            contract=contract,
            period=period,
            days=[day],
            ranking=ranking,
            starred=starred,
            by_head=not is_own,
        )
        if contract.wishes.filter(day=day, firm=not firm).exists():
            wishing.set_firm(contract=contract, period=period, firm={day: firm}, by_head=not is_own)
        return contract
