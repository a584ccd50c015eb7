"""Pattern and Run rules, matched all at once by the bit-parallel shift-and algorithm.

Both become sequences of shift sets. A nurse's sequences lie end to end in one bit set, where a bit
is set on a day if her row matches its sequence up to that step. A day's bits follow from the day
before's in a few operations, so a move is evaluated by scanning on from each changed cell until the
bits are again what they were.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solvers.annealing.incremental import IncrementalEvaluation, stage, tiers
from solvers.annealing.jit import (
    WORD,
    Indices,
    Integers,
    kernel,
    lowest_bit,
    pack_bits,
    words_for,
)
from solvers.annealing.search_state import SearchState, horizon
from solvers.evaluate import pattern_starts
from solvers.problem import Problem
from solvers.rules import Bound, Pattern, Run


class Sequences(NamedTuple):
    """Nurses under the same rules are of one kind, and share its tables."""

    kind: Indices  # [nurse]
    words: Indices  # [kind]: how many words its bits fill
    first: Integers  # [kind, word]: the first step of each sequence
    fits: Integers  # [kind, shift, word]: the steps that the shift matches
    charged: Integers  # [kind, day, word]: the steps that cost something if reached that day
    price: Integers  # [kind, bit, tier]


class Matches(NamedTuple):
    held: Integers  # [nurse * days + day, word]: the bits on each day of the roster
    staged: Integers  # [entry, word]: the bits after the move, for each staged entry


class _Sequence(NamedTuple):
    steps: tuple[tuple[int, ...], ...]
    price: tuple[int, int, int]
    charged: frozenset[tuple[int, int]]  # (day, step)


def _of_pattern(rule: Pattern, problem: Problem) -> Iterator[_Sequence]:
    lead, last = horizon(problem)[0], len(rule.steps) - 1
    starts = pattern_starts(rule, problem)
    while starts:  # A day that is listed twice is charged twice.
        charged = frozenset((lead + start + last, last) for start in starts)
        yield _Sequence(rule.steps, tiers(rule.price), charged)
        for start in set(starts):
            starts.remove(start)


def _too_long(rule: Run, bound: Bound, first: int, last: int, days: int) -> Iterator[_Sequence]:
    """Step k is reached on each day of a run from its (k + 1)th, so step `limit` counts the excess.

    A run is evaluated whole if it has a day in the span. Its excess before the span is charged on
    the span's first day, and a day after the span only if the run reaches back into it.
    """
    charged = {(first, step) for step in range(bound.limit, first + 1)}
    charged |= {(day, max(bound.limit, day - last)) for day in range(first + 1, days)}
    charged = {(day, step) for day, step in charged if step <= day < days}
    if charged:
        length = max(step for _, step in charged) + 1
        yield _Sequence((rule.shifts,) * length, tiers(bound.price), frozenset(charged))


def _of_run(rule: Run, problem: Problem) -> Iterator[_Sequence]:
    lead, days = horizon(problem)
    first, last = (lead + day for day in rule.span or (0, problem.days - 1))
    others = tuple(shift for shift in range(problem.choices) if shift not in rule.shifts)
    for bound in rule.bounds:
        if bound.side == "most":
            if last >= 0:
                yield from _too_long(rule, bound, max(first, 0), last, days)
            continue
        for length in range(1, min(bound.limit, days - 1)):
            ends = range(max(first, length + 1), min(last + length + 2, days))
            hard, shortfall, score = (bound.missed_by(length) * x for x in tiers(bound.price))
            steps = (others, *(rule.shifts,) * length, others)
            charged = frozenset((day, length + 1) for day in ends)
            yield _Sequence(steps, (hard, shortfall, score), charged)


def _merged(sequences: tuple[_Sequence, ...]) -> list[_Sequence]:
    """Sequences that differ only in their days share their bits."""
    kept: list[_Sequence] = []
    latest: dict[object, int] = {}
    for sequence in sequences:
        index = latest.get(sequence[:2])
        if index is not None and kept[index].charged.isdisjoint(sequence.charged):
            kept[index] = sequence._replace(charged=kept[index].charged | sequence.charged)
        else:
            latest[sequence[:2]] = len(kept)
            kept.append(sequence)
    return kept


def _by_nurse(problem: Problem) -> list[tuple[_Sequence, ...]]:
    found: list[list[_Sequence]] = [[] for _ in range(problem.nurses)]
    for rule in problem.rules:
        if isinstance(rule, Pattern | Run):
            own = _of_run(rule, problem) if isinstance(rule, Run) else _of_pattern(rule, problem)
            sequences = list(own)
            for nurse in rule.nurses:
                found[nurse] += sequences
    return [tuple(sequences) for sequences in found]


def compile_sequences(problem: Problem) -> Sequences:
    numbers: dict[tuple[_Sequence, ...], int] = {}
    kind_of = [numbers.setdefault(own, len(numbers)) for own in _by_nurse(problem)]
    kinds = [_merged(sequences) for sequences in numbers]
    sizes = [sum(len(sequence.steps) for sequence in sequences) for sequences in kinds]
    bits = max(*sizes, 1)
    first = np.zeros((len(kinds), bits), dtype=np.bool_)
    fits = np.zeros((len(kinds), problem.choices + 1, bits), dtype=np.bool_)
    charged = np.zeros((len(kinds), horizon(problem)[1], bits), dtype=np.bool_)
    price = np.zeros((len(kinds), bits, 3), dtype=np.int64)
    for kind, sequences in enumerate(kinds):
        bit = 0
        for sequence in sequences:
            first[kind, bit] = True
            for day, step in sequence.charged:
                charged[kind, day, bit + step] = True
            for shifts in sequence.steps:
                fits[kind, list(shifts), bit] = True
                price[kind, bit] = sequence.price
                bit += 1
    return Sequences(
        kind=np.array(kind_of, dtype=np.uint32),
        words=np.array([words_for(size) for size in sizes], dtype=np.uint32),
        first=pack_bits(first),
        fits=pack_bits(fits),
        charged=pack_bits(charged),
        price=price,
    )


def no_matches(sequences: Sequences) -> Matches:
    _, days, words = sequences.charged.shape
    held = np.zeros((len(sequences.kind) * days, words), dtype=np.int64)
    return Matches(held, held.copy())


@kernel
def evaluate_sequences(
    sequences: Sequences,
    matches: Matches,
    current: SearchState,
    evaluation: IncrementalEvaluation,
    cutoff: float,
) -> float:
    """The move's change in energy, or infinity as soon as its matches cost more than `cutoff`."""
    days = current.trial.shape[1]
    delta, spent, reached = 0.0, 0.0, -1
    last_nurse = -1
    for index in range(current.move[0].size):
        nurse, start = current.changes[index].nurse, current.changes[index].day
        if nurse == last_nurse and start <= reached:
            continue
        kind, last_nurse = sequences.kind[nurse], nurse
        for day in range(start, days):
            constraint = nurse * days + day
            entry = evaluation.totals[0].staged
            shift = current.trial[nurse, day]
            hard = shortfall = score = carry = differs = 0
            for word in range(sequences.words[kind]):
                if day > start:
                    before = matches.staged[entry - 1, word]
                else:
                    before = matches.held[constraint - 1, word] if day else 0
                bits = before << 1 | carry | sequences.first[kind, word]
                bits &= sequences.fits[kind, shift, word]
                carry = before >> (WORD - 1)
                matches.staged[entry, word] = bits
                differs |= bits ^ matches.held[constraint, word]
                bits &= sequences.charged[kind, day, word]
                while bits:
                    bit = word * WORD + lowest_bit(bits)
                    hard += sequences.price[kind, bit, 0]
                    shortfall += sequences.price[kind, bit, 1]
                    score += sequences.price[kind, bit, 2]
                    bits &= bits - 1
            reached = day
            if not differs:
                break
            delta += stage(evaluation, constraint, 0, float(hard), hard, shortfall, score)
            spent += evaluation.staged[entry].energy
            if spent > cutoff:
                return np.inf
    return delta


@kernel
def keep_matches(matches: Matches, evaluation: IncrementalEvaluation) -> None:
    """Sequences are evaluated first, so their staged entries come before all others."""
    for entry in range(evaluation.totals[0].staged):
        constraint = evaluation.staged[entry].constraint
        if constraint >= len(matches.held):
            break
        for word in range(matches.held.shape[1]):
            matches.held[constraint, word] = matches.staged[entry, word]
