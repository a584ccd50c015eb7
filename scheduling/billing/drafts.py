"""What a draft would cost."""

from decimal import Decimal
from typing import NamedTuple

from scheduling.billing.facts import Facts
from scheduling.billing.lines import Line
from scheduling.billing.pricing import Pricing
from scheduling.billing.totals import Group, Totals, total, totals_by
from scheduling.models import Roster


class DraftCost(NamedTuple):
    totals: Totals
    shares: list[Group]  # basic pay and each premium
    change: Decimal | None  # from the published version, if there is one
    problem: str  # why there is no amount
    currency: str


def draft_cost(draft: Roster) -> DraftCost:
    """What its ward would be billed for its period. Her other shifts count towards overtime."""
    period = draft.period
    facts = Facts(list(period.ward.contracts.values_list("nurse", flat=True)))
    pricing = Pricing(facts, period.first_day, period.last_day)

    def lines_with(roster: Roster | None) -> list[Line]:
        priced = pricing.lines(facts.nurses, draft=roster)
        return [line for line in priced if line.ward_id == period.ward_id]

    lines, change = lines_with(draft), None
    totals = total(lines)
    if period.is_published and totals.amount is not None:
        now = total(lines_with(None)).amount
        change = None if now is None else totals.amount - now
    problem = next((line.problem for line in lines if line.price.missing), "")
    return DraftCost(totals, totals_by(lines, "premium"), change, problem, facts.currency)
