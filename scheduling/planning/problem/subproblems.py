"""The problems that are actually solved: the compiled one, with some cells fixed."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from itertools import product
from typing import Literal

import numpy as np
from django.utils import timezone
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from scheduling.planning.problem import penalties
from scheduling.planning.problem.relaxations import relax
from scheduling.planning.problem.spans import minutes_since_1970
from scheduling.planning.review.candidates import fill_greedily
from scheduling.planning.review.findings import Finding
from scheduling.planning.review.judging import Review
from scheduling.refusals import Refused
from solvers import Cover, Problem, Roster

_REPAIR_REACH = 6  # days on either side of the trouble that a repair may touch


@dataclass(frozen=True, eq=False)
class Subproblem:
    problem: Problem
    start: Roster | None


def regenerating(
    review: Review, *, nurses: Collection[int] | None = None, days: Collection[int] | None = None
) -> Subproblem:
    """Frees these nurses on these days, or everything, apart from pins."""
    clashes = _start(review) != review.matrix.choices
    review = replace(
        review,
        matrix=replace(review.without_clashes.matrix, pinned=review.matrix.pinned & ~clashes),
    )
    inputs = review.compiled.inputs
    free = np.outer(
        [nurses is None or nurse in nurses for nurse in inputs.nurses],
        [days is None or day in days for day in inputs.days],
    )
    held = _held(review, free)
    frozen = ~free | past_cells(review) | inputs.is_away
    # A breach in cells that cannot move is not this run's to mend.
    stuck = [finding for finding in review.broken if _is_stuck(finding, frozen)]
    problem = _restricted(
        review, held, [*stuck, *(finding for finding, _reason in review.overridden)]
    )
    is_own = np.isin(review.matrix.choices, inputs.on_duty) & ~review.matrix.pinned
    is_blank = not any(tuple(cell) not in inputs.recorded for cell in np.argwhere(is_own).tolist())
    return Subproblem(problem, None if is_blank else _start(review))


def repairing(review: Review, gaps: list[Finding]) -> Subproblem:
    """Fills these gaps with as few changed shifts as possible, and leaves all else as it is."""
    start = fill_greedily(review, gaps, held=_held(review, np.ones_like(review.matrix.pinned)))
    problem = _fewest_changes(review, [gap.violation.days[0] for gap in gaps], mend=gaps)
    return Subproblem(problem, start)


def granting(review: Review, nurse: int, day: int, choices: Collection[int]) -> Subproblem:
    """Gives her one of `choices` on that day with as few other changes as possible."""
    if past_cells(review)[nurse, day]:
        raise Refused(_("That has been worked already, so it can no longer be planned."))
    if review.matrix.pinned[nurse, day]:
        raise Refused(_("That day is pinned. Unpin it to see what granting the wish would take."))
    problem = _fewest_changes(review, [day], mend=[])
    allowed = problem.allowed.copy()
    allowed[nurse, day] = np.isin(range(problem.choices), list(choices))
    start = _start(review)
    start[nurse, day] = min(choices)
    return Subproblem(replace(problem, allowed=allowed), start)


def _fewest_changes(review: Review, around: list[int], *, mend: list[Finding]) -> Problem:
    inputs = review.compiled.inputs
    near = [any(abs(day - other) <= _REPAIR_REACH for other in around) for day in inputs.days]
    held = _held(review, np.tile(near, (len(inputs.nurses), 1)))
    left_open = {gap.key for gap in review.gaps} - {gap.key for gap in mend}
    review = review.without_clashes
    accepted = [gap for gap in review.gaps if gap.key in left_open]
    accepted += [*review.broken, *(finding for finding, _reason in review.overridden)]
    problem = _restricted(review, held, accepted)
    changed = np.arange(problem.choices) != review.matrix.choices[:, :, None]
    # A change must cost more than any wish it meets, and a wish's cost can be tripled.
    price = penalties.CHANGED_SHIFT + 3 * int(problem.cost.max())
    return replace(problem, allowed=problem.allowed | ~changed, cost=problem.cost + price * changed)


def _gone_by(review: Review, moment: Literal["first", "last"]) -> NDArray[np.bool_]:
    """[day, choice] -> whether that moment of the shift has passed, in a published period."""
    inputs, now = review.compiled.inputs, minutes_since_1970(timezone.now())
    gone = np.zeros(inputs.shape[1:], dtype=np.bool_)
    if inputs.period.is_published:
        gone[: max(inputs.layout.day(inputs.ward.today()), 0)] = True
        for day, choice in product(inputs.days, inputs.on_duty):
            gone[day, choice] |= getattr(inputs.spans[day, choice], moment) <= now
    return gone


def past_cells(review: Review) -> NDArray[np.bool_]:
    """[nurse, day]: what has been worked, begun or recorded cannot be planned again."""
    inputs = review.compiled.inputs
    past = _gone_by(review, "first")[np.arange(len(inputs.days)), review.matrix.choices]
    for cell in inputs.recorded:
        past[cell] = True
    return past


def _held(review: Review, free: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """[nurse, day]. Leave wins over a pin.

    One-off times stay, and so do office days that no wish or rule accounts for.
    """
    inputs, matrix = review.compiled.inputs, review.matrix
    office = [c for c, parts in inputs.plans.parts.items() if not all(s.gives_cover for s in parts)]
    is_open = np.take_along_axis(review.compiled.open_cells, matrix.choices[:, :, None], 2)[:, :, 0]
    by_hand = np.isin(matrix.choices, office) & ~is_open
    for cell in inputs.one_off_cells:
        by_hand[cell] = True
    stands = (_start(review) == matrix.choices) & ~inputs.is_away
    held: NDArray[np.bool_] = (~free | matrix.pinned | by_hand | past_cells(review)) & stands
    return held


def _start(review: Review) -> Roster:
    return review.without_clashes.matrix.choices.copy()


def _is_stuck(finding: Finding, frozen: NDArray[np.bool_]) -> bool:
    rule, bound = finding.violation.rule, finding.violation.bound
    nurses = finding.nurses or range(len(frozen))
    if isinstance(rule, Cover) and bound and bound.side == "most":
        on_duty = np.isin(finding.choices[:, rule.days], rule.shifts).sum(axis=1)
        nurses = tuple(nurse for nurse in rule.nurses if on_duty[nurse])
    days = [day for day in finding.violation.days if 0 <= day < frozen.shape[1]]
    if not days:  # a published run that ends at an edge: the day beside it could lengthen it
        days = [0 if finding.violation.days[0] < 0 else frozen.shape[1] - 1]
    return bool(frozen[np.ix_(nurses, days)].all())


def _restricted(review: Review, held: NDArray[np.bool_], accepted: Iterable[Finding]) -> Problem:
    problem = relax(
        review.compiled.problem, (v for f in accepted for v in (f.violation, *f.echoes))
    )
    as_it_is = np.arange(problem.choices) == _start(review)[:, :, None]
    allowed = np.where(
        held[:, :, None],
        as_it_is,
        review.compiled.open_cells & (as_it_is | ~_gone_by(review, "last")),
    )
    return replace(problem, allowed=allowed)
