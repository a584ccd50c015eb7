"""Phase 1, steps 1 to 4: meet the paper's four hard constraints, in its order of importance."""

from collections.abc import Callable
from random import Random

from solvers.bilevel.evaluators import hard_units
from solvers.bilevel.incremental import IncrementalEvaluation, Move
from solvers.bilevel.instance import Instance
from solvers.problem import OFF

MAX_ITERATIONS = 50

Duties = list[list[set[int]]]
"""[nurse][day] -> her shifts. Until step 3 is done she may hold several in a day."""


def fill_cover(instance: Instance, random: Random, over: Callable[[], bool]) -> Duties:
    """Step 1: give each shift to as many nurses as it needs, picked at random."""
    duties: Duties = [[set() for _ in instance.days] for _ in instance.nurses]
    for nurse in instance.nurses:
        for day in instance.days:
            if instance.pinned(nurse, day):
                options = [
                    shift for shift in instance.shifts if instance.allowed[nurse][day][shift]
                ]
                duties[nurse][day].add(random.choice(options))
    for (day, shift), needed in instance.cover.items():
        if over():
            break
        missing = max(needed - sum(shift in row[day] for row in duties), 0)
        free = _free_on_shift(instance, duties, day, shift)
        for nurse in random.sample(free, min(missing, len(free))):
            duties[nurse][day].add(shift)
    return duties


def separate_consecutive_shifts(
    instance: Instance, duties: Duties, random: Random, over: Callable[[], bool]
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
                    if not _must_move(instance, duties, nurse, day, shift):
                        continue
                    found, free = True, _free_on_shift(instance, duties, day, shift)
                    random.shuffle(free)
                    rested = (
                        other for other in free if _rested(instance, duties, other, day, shift)
                    )
                    shifts.remove(shift)
                    # On the last round the shift is left unfilled, for `repair` to fill.
                    if free and iteration < MAX_ITERATIONS:
                        duties[next(rested, free[0])][day].add(shift)
        if not found:
            break
    return True


def keep_one_shift_a_day(
    instance: Instance, duties: Duties, random: Random, over: Callable[[], bool]
) -> None:
    """Step 3: pass either of two shifts in a day to a nurse who is off that day and rested.

    Trying every shift she holds covers the paper's two exchanges for three shifts a day and its
    six for four. A shift that nobody can take is left unfilled, for `repair` to fill.
    """
    for nurse in instance.nurses:
        out_of_time = over()
        for day, shifts in enumerate(duties[nurse]):
            while len(shifts) > 1:
                exchanges = [
                    (other, shift)
                    for shift in sorted(shifts)
                    for other in (
                        [] if out_of_time else _free_on_shift(instance, duties, day, shift)
                    )
                    if not duties[other][day] and _rested(instance, duties, other, day, shift)
                ]
                if exchanges:
                    other, shift = random.choice(exchanges)
                    shifts.remove(shift)
                    duties[other][day].add(shift)
                else:
                    shifts.remove(random.choice(sorted(shifts)))


def even_loads(instance: Instance, evaluation: IncrementalEvaluation, random: Random) -> None:
    """Step 4: move days from nurses above their band, and to nurses below it.

    An overloaded nurse gives to an underloaded one if she can, and otherwise to one with room.
    """
    for _ in range(MAX_ITERATIONS):
        uneven = [nurse for nurse in instance.nurses if evaluation.overload(nurse)]
        if not uneven or evaluation.over():
            return
        for nurse in uneven:
            if not (overload := evaluation.overload(nurse)) or evaluation.over():
                continue
            giving = overload > 0
            days = [day for day in instance.days if (evaluation.shift(nurse, day) != OFF) == giving]
            day = random.choice(days or instance.days)
            others = [
                other
                for other in instance.nurses
                if (evaluation.shift(other, day) == OFF) == giving
            ]
            random.shuffle(others)
            others.sort(key=evaluation.overload, reverse=not giving)
            for other in others:
                move = evaluation.exchange(nurse, other, [day])
                keeps_rest = _keeps_rest(instance, evaluation, move)
                if keeps_rest and evaluation.attempt(move, _lowers_hard_violation):
                    break


def _keeps_rest(instance: Instance, evaluation: IncrementalEvaluation, move: Move) -> bool:
    """Rest ranks above load, so a move may not break it even to correct two nurses' loads."""
    problem = instance.problem
    known = range(-problem.before.shape[1], problem.days + problem.after.shape[1])
    too_close, shift_of = instance.too_close, evaluation.shift
    for nurse, day, shift in move:
        if day - 1 in known and too_close(nurse, day - 1, shift_of(nurse, day - 1), shift):
            return False
        if day + 1 in known and too_close(nurse, day, shift, shift_of(nurse, day + 1)):
            return False
    return True


def _lowers_hard_violation(change: int) -> bool:
    return hard_units(change) < 0


def _free_on_shift(instance: Instance, duties: Duties, day: int, shift: int) -> list[int]:
    return [
        nurse
        for nurse, row in enumerate(duties)
        if shift not in row[day]
        and instance.allowed[nurse][day][shift]
        and not instance.pinned(nurse, day)
    ]


def _shifts_on(instance: Instance, duties: Duties, nurse: int, day: int) -> set[int]:
    """Her shifts on a day of the period, or on the fixed day just before or after it."""
    if day in instance.days:
        return duties[nurse][day]
    edge = instance.problem.before[nurse, -1:] if day < 0 else instance.problem.after[nurse, :1]
    return set(edge.tolist())


def _follows_closely(instance: Instance, duties: Duties, nurse: int, day: int, shift: int) -> bool:
    return shift - 1 in duties[nurse][day] or any(
        instance.too_close(nurse, day - 1, earlier, shift)
        for earlier in _shifts_on(instance, duties, nurse, day - 1)
    )


def _precedes_closely(instance: Instance, duties: Duties, nurse: int, day: int, shift: int) -> bool:
    return shift + 1 in duties[nurse][day] or any(
        instance.too_close(nurse, day, shift, later)
        for later in _shifts_on(instance, duties, nurse, day + 1)
    )


def _rested(instance: Instance, duties: Duties, nurse: int, day: int, shift: int) -> bool:
    place = (instance, duties, nurse, day, shift)
    return not _follows_closely(*place) and not _precedes_closely(*place)


def _must_move(instance: Instance, duties: Duties, nurse: int, day: int, shift: int) -> bool:
    """The second shift of a pair moves, unless it is fixed; then the first does."""
    if instance.pinned(nurse, day):
        return False
    if day + 1 not in instance.days or instance.pinned(nurse, day + 1):
        return not _rested(instance, duties, nurse, day, shift)
    return _follows_closely(instance, duties, nurse, day, shift)
