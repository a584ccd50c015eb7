"""Stability rules, as bit sets of nurses, with the nurse the hospital ranks last in the lowest bit.

For each day and shift we keep who holds it and who would rather have it. The blocking pairs of a
shift are then those who would rather have it and have a claim, which is one mask and one count.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.annealing.incremental import (
    ANYONE,
    ConstraintBuilder,
    IncrementalEvaluation,
    stage,
    tiers,
)
from solvers.annealing.jit import (
    WORD,
    Indices,
    Integers,
    count_bits,
    kernel,
    lowest_bit,
    pack_bits,
    words_for,
)
from solvers.annealing.search_state import SearchState, horizon
from solvers.problem import Problem
from solvers.rules import UNLISTED, Stability


class Rankings(NamedTuple):
    constraint: Indices  # [rule, day]
    price: Integers  # [rule, tier]
    bit: Indices  # [rule, nurse]
    ranks: NDArray[np.int32]  # [rule, nurse, day, shift]
    list_length: NDArray[np.int32]  # [rule, nurse, day]
    places: Integers  # [rule, day, shift]
    listed: Integers  # [rule, day, shift, word]: who has it on her list
    ahead: Integers  # [rule, bit, word]: who comes before this nurse in the hospital's order


class Matching(NamedTuple):
    holders: Integers  # [rule, day, shift, word]
    envious: Integers  # [rule, day, shift, word]: who ranks it above what she holds
    off_list: Integers  # [rule, day]: the pairs of nurses given something off their lists
    stale: NDArray[np.bool_]  # [day]: changed by the move and not yet counted


def compile_rankings(problem: Problem, builder: ConstraintBuilder) -> Rankings:
    rules = [rule for rule in problem.rules if isinstance(rule, Stability)]
    (lead, days), nurses = horizon(problem), problem.nurses
    period = slice(lead, lead + problem.days)
    ranks = np.full((len(rules), nurses, days, problem.choices), UNLISTED, dtype=np.int32)
    places = np.zeros((len(rules), days, problem.choices), dtype=np.int64)
    for number, rule in enumerate(rules):
        ranks[number, :, period], places[number, period] = rule.ranks, rule.places
    priority = np.array([rule.priority for rule in rules], dtype=np.int64).reshape(-1, nurses)
    order = np.argsort(-priority, axis=1)  # [rule, bit] -> nurse
    by_bit = np.take_along_axis(priority, order, axis=1)
    listed = np.take_along_axis(ranks, order[:, :, None, None], axis=1) != UNLISTED
    constraints = [builder.add(ANYONE, (day, day)) for _ in rules for day in range(days)]
    return Rankings(
        constraint=np.array(constraints, dtype=np.uint32).reshape(-1, days),
        price=np.array([tiers(rule.price) for rule in rules], dtype=np.int64).reshape(-1, 3),
        bit=np.argsort(order, axis=1).astype(np.uint32),
        ranks=ranks,
        list_length=(ranks != UNLISTED).sum(axis=3, dtype=np.int32),
        places=places,
        listed=pack_bits(listed.transpose(0, 2, 3, 1)),
        ahead=pack_bits(by_bit[:, None, :] < by_bit[:, :, None]),
    )


def empty_matching(rankings: Rankings) -> Matching:
    rules, nurses, days, shifts = rankings.ranks.shape
    holders = np.zeros((rules, days, shifts, words_for(nurses)), dtype=np.int64)
    off_list = np.zeros((rules, days), dtype=np.int64)
    return Matching(holders, holders.copy(), off_list, np.zeros(days, dtype=np.bool_))


@kernel
def rematch(rankings: Rankings, matching: Matching, current: SearchState, direction: int) -> None:
    """Make the move in the bit sets (direction 1), or take it back (-1)."""
    shifts = rankings.ranks.shape[3]
    for rule in range(len(rankings.constraint)):
        for index in range(current.move[0].size):
            change = current.changes[index]
            nurse, day = change.nurse, change.day
            word, flag = rankings.bit[rule, nurse] // WORD, 1 << rankings.bit[rule, nurse] % WORD
            matching.stale[day] = direction > 0
            for held, sign in ((change.old, -direction), (change.new, direction)):
                if held == shifts:  # unassigned
                    continue
                matching.holders[rule, day, held, word] ^= flag
                given = rankings.ranks[rule, nurse, day, held]
                if given == UNLISTED:
                    matching.off_list[rule, day] += sign * rankings.list_length[rule, nurse, day]
                elif given:
                    for shift in range(shifts):
                        better = UNLISTED < rankings.ranks[rule, nurse, day, shift] < given
                        matching.envious[rule, day, shift, word] ^= flag * better


@kernel
def _blocking_pairs(rankings: Rankings, matching: Matching, rule: int, day: int) -> int:
    _, _, shifts, words = matching.holders.shape
    pairs: int = matching.off_list[rule, day]
    for shift in range(shifts):
        taken = unlisted_holders = 0
        weakest = -1
        for word in range(words):
            holders = matching.holders[rule, day, shift, word]
            taken += count_bits(holders)
            unlisted_holders |= holders & ~rankings.listed[rule, day, shift, word]
            if holders and weakest < 0:
                weakest = word * WORD + lowest_bit(holders)
        open_to_all = unlisted_holders != 0 or taken < rankings.places[rule, day, shift]
        if open_to_all or taken:
            for word in range(words):
                claims = -1 if open_to_all else rankings.ahead[rule, weakest, word]
                pairs += count_bits(matching.envious[rule, day, shift, word] & claims)
    return pairs


@kernel
def evaluate_stability(
    rankings: Rankings, matching: Matching, current: SearchState, evaluation: IncrementalEvaluation
) -> float:
    """The change in energy on the days that `rematch` changed."""
    delta = 0.0
    for index in range(current.move[0].size):
        day = current.changes[index].day
        if not matching.stale[day]:
            continue
        matching.stale[day] = False
        for rule in range(len(rankings.constraint)):
            pairs = _blocking_pairs(rankings, matching, rule, day)
            constraint = rankings.constraint[rule, day]
            hard, shortfall = pairs * rankings.price[rule, 0], pairs * rankings.price[rule, 1]
            score = pairs * rankings.price[rule, 2]
            delta += stage(evaluation, constraint, 0, float(hard), hard, shortfall, score)
    return delta
