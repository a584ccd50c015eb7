"""Taking up a pack of rules. They then are the ward's own, to change or remove."""

from collections.abc import Collection
from typing import NamedTuple

from scheduling.models import ShiftType, Ward, WardRule
from scheduling.planning.rules.packs import Pack, rules_out
from scheduling.services.locking import changing
from scheduling.services.wards.rules import save_rule


class Offer(NamedTuple):
    rule: WardRule
    is_taken: bool  # the ward has it from this pack already
    barred: list[ShiftType]


def offers(ward: Ward, pack: Pack) -> list[Offer]:
    stated = [(rule.kind, rule.clause, rule.values) for rule in ward.rules.filter(pack=pack.key)]
    rules, shifts = pack.rules_for(ward), list(ward.shift_types.filter(retired=False))

    def is_taken(rule: WardRule) -> bool:
        """Where a clause has one rule of its kind, the ward may have changed its numbers."""
        is_single = sum((r.kind, r.clause) == (rule.kind, rule.clause) for r in rules) == 1
        same = (
            values for kind, clause, values in stated if (kind, clause) == (rule.kind, rule.clause)
        )
        return any(is_single or values == rule.values for values in same)

    return [
        Offer(rule, is_taken(rule), [s for s in shifts if rules_out(rule, s)]) for rule in rules
    ]


def take_up(*, ward: Ward, pack: Pack, only: Collection[int] | None = None) -> list[WardRule]:
    """`only` has places among its offers. Without it: all that rule out none of her shifts."""
    with changing(ward):
        return [
            save_rule(rule=offer.rule)
            for place, offer in enumerate(offers(ward, pack))
            if not offer.is_taken and (not offer.barred if only is None else place in only)
        ]
