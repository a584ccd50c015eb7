"""Each nurse's wish outcomes in published periods, and the weight that they give her now."""

from dataclasses import dataclass
from math import sqrt

from django.utils.translation import gettext as _

from scheduling.models import Contract, Period, Record, Ward
from scheduling.planning.fairness.history import read_history
from scheduling.timeline import Staff

_NOTICEABLE = 1.15


@dataclass(frozen=True)
class Standing:
    contract: Contract
    past: list[tuple[Period, Record]]  # the latest first
    weight: float
    balance: int  # minutes worked beyond contract

    def _sum(self, name: str) -> int:
        return sum(getattr(record, name) for _period, record in self.past)

    @property
    def share_met(self) -> float | None:
        made = self._sum("wishes_made")
        return self._sum("wishes_met") / made if made else None

    @property
    def totals(self) -> dict[str, int]:
        names = ("days_asked", "days_granted", "nights", "weekend_shifts", "holiday_shifts")
        return {name: self._sum(name) for name in names}

    @property
    def counts(self) -> str:
        if self.weight > _NOTICEABLE:
            return _("More than most")
        return _("Less than most") if self.weight < 1 / _NOTICEABLE else _("As much as most")

    @property
    def meaning(self) -> str:
        """Said to the nurse herself."""
        policy = self.contract.ward.wish_policy
        if policy == Ward.WishPolicy.EQUAL:
            return _("On this ward everyone’s wishes count the same, whatever happened before.")
        if policy == Ward.WishPolicy.PRIORITY:
            return _("On this ward, wishes that compete go by the head nurse’s priority order.")
        if not self.past:
            return _("You have no record yet, so your wishes count as much as most people’s.")
        if self.weight > _NOTICEABLE:
            return _(
                "You have missed out more than others lately, so your next wishes count for more."
            )
        if self.weight < 1 / _NOTICEABLE:
            return _(
                "You have done better than most lately, so others go first where wishes compete."
            )
        return _(
            "You have done about as well as others, so your next wishes count as much as most."
        )


def standings(ward: Ward, *, only: Contract | None = None) -> list[Standing]:
    contracts = list(ward.contracts.between(ward.today()).select_related("nurse"))
    history = read_history(ward, staff=Staff([c.nurse_id for c in ([only] if only else contracts)]))
    weights = history.weights(ward.wish_policy, contracts)
    return [
        Standing(
            contract,
            past=[
                (period, records[contract.nurse_id])
                for period, records in zip(history.periods, history.records, strict=True)
                if contract.nurse_id in records
            ],
            weight=sqrt(weight.usual * weight.asked),
            balance=history.balance.get(contract.nurse_id, 0),
        )
        for contract, weight in zip(contracts, weights, strict=True)
        if only in (None, contract)
    ]
