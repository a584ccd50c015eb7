"""A CP-SAT model that folds constants as it is written, with one objective for each tier.

Literals are plain integers, as in CP-SAT's own model format: a variable's index, or `~index` for
its negation. Every variable is made with the value it takes in the hinted roster, because CP-SAT
accepts a complete hint at once but has to search for the rest of a partial one.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Final

from ortools.sat.python.cp_model_helper import CpModelProto

from solvers.rules import HARD, SHORTFALL, Price

TRUE: Final = 0
FALSE: Final = ~TRUE


@dataclass(slots=True)
class Sum:
    """`constant` plus each variable times its weight. The value lies from `least` to `most`."""

    constant: int = 0
    least: int = 0
    most: int = 0
    terms: defaultdict[int, int] = field(default_factory=lambda: defaultdict(int))

    def add(self, literal: int, weight: int, largest: int = 1) -> None:
        """Add `weight` times a literal, or times a variable that runs from 0 to `largest`."""
        if literal == TRUE:
            self.add_constant(weight)
        elif literal != FALSE and weight:
            self._add_term(literal, weight)
            self.least += min(weight * largest, 0)
            self.most += max(weight * largest, 0)

    def add_constant(self, value: int) -> None:
        self.constant += value
        self.least += value
        self.most += value

    def add_one_of(self, literals: Sequence[int], weights: Sequence[int]) -> None:
        """Add the weight of whichever literal holds, given that exactly one does."""
        usual = max(weights, key=weights.count)  # measuring from it leaves the fewest terms
        self.constant += usual
        self.least += min(weights)
        self.most += max(weights)
        for literal, weight in zip(literals, weights, strict=True):
            if weight != usual:
                self._add_term(literal, weight - usual)

    def _add_term(self, literal: int, weight: int) -> None:
        if literal < 0:
            self.constant += weight
            self.terms[~literal] -= weight
        else:
            self.terms[literal] += weight


class Formula:
    def __init__(self) -> None:
        self.proto = CpModelProto()
        self.proto.variables.add().domain.extend((1, 1))
        self.hint = [1]  # [variable]
        self.shortfall, self.score = Sum(), Sum()
        self.impossible = False

    def variable(self, hint: int, largest: int = 1) -> int:
        self.proto.variables.add().domain.extend((0, largest))
        self.hint.append(int(hint))
        return len(self.hint) - 1

    def hinted(self, literal: int) -> int:
        return self.hint[literal] if literal >= 0 else 1 - self.hint[~literal]

    def hinted_value(self, total: Sum) -> int:
        return total.constant + sum(self.hint[v] * weight for v, weight in total.terms.items())

    def exactly_one(self, literals: Sequence[int]) -> None:
        self.proto.constraints.add().exactly_one.literals.extend(literals)

    def clause(self, literals: Sequence[int]) -> None:
        """Require at least one of `literals`."""
        if TRUE not in literals:
            undecided = [literal for literal in literals if literal != FALSE]
            self.impossible |= not undecided
            self.proto.constraints.add().bool_or.literals.extend(undecided)

    def linear(self, terms: dict[int, int], least: int, most: int) -> None:
        constraint = self.proto.constraints.add().linear
        constraint.vars.extend(list(terms))
        constraint.coeffs.extend(list(terms.values()))
        constraint.domain.extend((least, most))

    def constrain(self, total: Sum, least: int, most: int) -> None:
        self.linear(total.terms, least - total.constant, most - total.constant)

    def any_of(self, literals: Iterable[int]) -> int:
        """A literal that holds exactly when one of `literals` does."""
        undecided = list(dict.fromkeys(literal for literal in literals if literal != FALSE))
        if TRUE in undecided:
            return TRUE
        if len(undecided) < 2:
            return undecided[0] if undecided else FALSE
        result = self.variable(any(map(self.hinted, undecided)))
        self.clause([~result, *undecided])
        for literal in undecided:
            self.clause([~literal, result])
        return result

    def charge(self, literals: Sequence[int], price: Price, units: int = 1) -> None:
        """Charge `units` at `price` when all of `literals` hold, or forbid that if it is hard."""
        if FALSE in literals or not price or not units:
            return
        undecided = [literal for literal in literals if literal != TRUE]
        escapes = [~literal for literal in undecided]
        if price == HARD:
            self.clause(escapes)
            return
        if len(undecided) < 2:
            charged = undecided[0] if undecided else TRUE
        else:
            charged = self.variable(all(map(self.hinted, undecided)))
            self.clause([*escapes, charged])
        if price == SHORTFALL:
            self.shortfall.add(charged, units)
        else:
            self.score.add(charged, units * price)
