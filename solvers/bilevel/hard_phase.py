"""Phase 1, steps 1 to 4: meet the paper's four hard constraints, in its order of importance."""

from collections.abc import Callable
from random import Random

from solvers.bilevel.ledger import Ledger, Move
from solvers.bilevel.meters import hard_units
from solvers.bilevel.ward import Ward
from solvers.problem import OFF

MAX_ITERATIONS = 50

Duties = list[list[set[int]]]
"""[nurse][day] -> her shifts. Until step 3 is done she may hold several in a day."""


def fill_cover(ward: Ward, random: Random, over: Callable[[], bool]) -> Duties:
    """Step 1: give each shift to as many nurses as it needs, picked at random."""
    duties: Duties = [[set() for _ in ward.days] for _ in ward.nurses]
    for nurse in ward.nurses:
        for day in ward.days:
            if ward.pinned(nurse, day):
                options = [shift for shift in ward.shifts if ward.allowed[nurse][day][shift]]
                duties[nurse][day].add(random.choice(options))
    for (day, shift), needed in ward.cover.items():
        if over():
            break
        missing = max(needed - sum(shift in row[day] for row in duties), 0)
        free = _free_on_shift(ward, duties, day, shift)
        for nurse in random.sample(free, min(missing, len(free))):
            duties[nurse][day].add(shift)
    return duties


def separate_consecutive_shifts(
    ward: Ward, duties: Duties, random: Random, over: Callable[[], bool]
) -> bool:
    """Step 2: pass the second of two consecutive shifts to a nurse who is free then.

    That may give her two in a row, so it repeats. Returns False if it runs out of time.
    """
    for iteration in range(MAX_ITERATIONS + 1):
        found = False
        for nurse, row in enumerate(duties):
            if over():
                return False
            for day, shifts in enumerate(row):
                for shift in sorted(shifts):
                    if not _must_move(ward, duties, nurse, day, shift):
                        continue
                    found, free = True, _free_on_shift(ward, duties, day, shift)
                    random.shuffle(free)
                    rested = (other for other in free if _rested(ward, duties, other, day, shift))
                    shifts.remove(shift)
                    # On the last round the shift is left as a gap, for mending to fill.
                    if free and iteration < MAX_ITERATIONS:
                        duties[next(rested, free[0])][day].add(shift)
        if not found:
            break
    return True


def keep_one_shift_a_day(
    ward: Ward, duties: Duties, random: Random, over: Callable[[], bool]
) -> None:
    """Step 3: pass either of two shifts in a day to a nurse who is off that day and rested.

    Trying every shift she holds covers the paper's two exchanges for three shifts a day and its
    six for four. A shift that nobody can take is left as a gap, for mending to fill.
    """
    for nurse in ward.nurses:
        hurried = over()
        for day, shifts in enumerate(duties[nurse]):
            while len(shifts) > 1:
                exchanges = [
                    (other, shift)
                    for shift in sorted(shifts)
                    for other in ([] if hurried else _free_on_shift(ward, duties, day, shift))
                    if not duties[other][day] and _rested(ward, duties, other, day, shift)
                ]
                if exchanges:
                    other, shift = random.choice(exchanges)
                    shifts.remove(shift)
                    duties[other][day].add(shift)
                else:
                    shifts.remove(random.choice(sorted(shifts)))


def even_loads(ward: Ward, ledger: Ledger, random: Random) -> None:
    """Step 4: move days from nurses above their band, and to nurses below it.

    An overloaded nurse gives to an underloaded one if she can, and otherwise to one with room.
    """
    for _ in range(MAX_ITERATIONS):
        uneven = [nurse for nurse in ward.nurses if ledger.overload(nurse)]
        if not uneven or ledger.over():
            return
        for nurse in uneven:
            if not (overload := ledger.overload(nurse)) or ledger.over():
                continue
            giving = overload > 0
            days = [day for day in ward.days if (ledger.shift(nurse, day) != OFF) == giving]
            day = random.choice(days or ward.days)
            others = [other for other in ward.nurses if (ledger.shift(other, day) == OFF) == giving]
            random.shuffle(others)
            others.sort(key=ledger.overload, reverse=not giving)
            for other in others:
                move = ledger.exchange(nurse, other, [day])
                if _keeps_rest(ward, ledger, move) and ledger.attempt(move, _mends):
                    break


def _keeps_rest(ward: Ward, ledger: Ledger, move: Move) -> bool:
    """Rest ranks above load, so mending two loads is no excuse for breaking it once."""
    known = range(-ward.problem.before.shape[1], len(ward.days) + ward.problem.after.shape[1])
    for nurse, day, shift in move:
        if day - 1 in known and ward.too_close(nurse, day - 1, ledger.shift(nurse, day - 1), shift):
            return False
        if day + 1 in known and ward.too_close(nurse, day, shift, ledger.shift(nurse, day + 1)):
            return False
    return True


def _mends(change: int) -> bool:
    return hard_units(change) < 0


def _free_on_shift(ward: Ward, duties: Duties, day: int, shift: int) -> list[int]:
    return [
        nurse
        for nurse, row in enumerate(duties)
        if shift not in row[day] and ward.allowed[nurse][day][shift] and not ward.pinned(nurse, day)
    ]


def _shifts_on(ward: Ward, duties: Duties, nurse: int, day: int) -> set[int]:
    """Her shifts on a day of the period, or on the fixed day just before or after it."""
    if day in ward.days:
        return duties[nurse][day]
    edge = ward.problem.before[nurse, -1:] if day < 0 else ward.problem.after[nurse, :1]
    return set(edge.tolist())


def _follows_closely(ward: Ward, duties: Duties, nurse: int, day: int, shift: int) -> bool:
    return shift - 1 in duties[nurse][day] or any(
        ward.too_close(nurse, day - 1, earlier, shift)
        for earlier in _shifts_on(ward, duties, nurse, day - 1)
    )


def _precedes_closely(ward: Ward, duties: Duties, nurse: int, day: int, shift: int) -> bool:
    return shift + 1 in duties[nurse][day] or any(
        ward.too_close(nurse, day, shift, later)
        for later in _shifts_on(ward, duties, nurse, day + 1)
    )


def _rested(ward: Ward, duties: Duties, nurse: int, day: int, shift: int) -> bool:
    place = (ward, duties, nurse, day, shift)
    return not _follows_closely(*place) and not _precedes_closely(*place)


def _must_move(ward: Ward, duties: Duties, nurse: int, day: int, shift: int) -> bool:
    """The second shift of a pair moves, unless it is fixed; then the first does."""
    if ward.pinned(nurse, day):
        return False
    if day + 1 not in ward.days or ward.pinned(nurse, day + 1):
        return not _rested(ward, duties, nurse, day, shift)
    return _follows_closely(ward, duties, nurse, day, shift)
