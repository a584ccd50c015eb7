"""The problems that are actually solved: the brief's, with some cells held where they are."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from scheduling.planning import prices
from scheduling.planning.candidates import fill_greedily
from scheduling.planning.findings import Finding
from scheduling.planning.review import Review
from scheduling.planning.waivers import waive
from solvers import OFF, Problem, Roster

_REPAIR_REACH = 6  # days on either side of the trouble that a repair may touch


@dataclass(frozen=True, eq=False)
class Task:
    problem: Problem
    start: Roster | None


def regenerating(
    review: Review, *, nurses: Collection[int] | None = None, days: Collection[int] | None = None
) -> Task:
    """Frees these nurses on these days, or everything, apart from pins."""
    plan = review.brief.plan
    free = np.outer(
        [nurses is None or nurse in nurses for nurse in plan.nurses],
        [days is None or day in days for day in plan.days],
    )
    held = _held(review, free)
    # A breach in cells that cannot move is not this run's to mend.
    stuck = [finding for finding in review.broken if _is_stuck(finding, ~free | _past(review))]
    problem = _narrowed(review, held, [*stuck, *(finding for finding, _ in review.overridden)])
    is_blank = not np.isin(review.sheet.choices, plan.work)[~review.sheet.pinned].any()
    return Task(problem, None if is_blank else _start(review))


def repairing(review: Review, gaps: list[Finding]) -> Task:
    """Fills these gaps with as few changed shifts as possible, and leaves all else as it is."""
    start = fill_greedily(review, gaps, held=_held(review, np.ones_like(review.sheet.pinned)))
    problem = _fewest_changes(review, [gap.violation.days[0] for gap in gaps], mend=gaps)
    return Task(problem, start)


def granting(review: Review, nurse: int, day: int, choices: Collection[int]) -> Task:
    """Gives her one of `choices` on that day with as few other changes as possible."""
    problem = _fewest_changes(review, [day], mend=[])
    allowed = problem.allowed.copy()
    allowed[nurse, day] = np.isin(range(problem.choices), list(choices))
    start = _start(review)
    start[nurse, day] = min(choices)
    return Task(replace(problem, allowed=allowed), start)


def _fewest_changes(review: Review, around: list[int], *, mend: list[Finding]) -> Problem:
    plan = review.brief.plan
    near = [any(abs(day - other) <= _REPAIR_REACH for other in around) for day in plan.days]
    held = _held(review, np.tile(near, (len(plan.nurses), 1)))
    accepted = [finding for finding in review.gaps if finding not in mend]
    accepted += [*review.broken, *(finding for finding, _ in review.overridden)]
    problem = _narrowed(review, held, accepted)
    changed = np.arange(problem.choices) != _start(review)[:, :, None]
    return replace(problem, cost=problem.cost + prices.CHANGED_SHIFT * changed)


def _past(review: Review) -> NDArray[np.bool_]:
    """[day]: what has been worked to a published roster cannot be planned again."""
    plan = review.brief.plan
    today = plan.ward.today()
    return np.array([plan.period.is_published and when < today for when in plan.dates])


def _held(review: Review, free: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """[nurse, day]. Leave wins over a pin. Office days were placed by hand and stay."""
    plan, sheet = review.brief.plan, review.sheet
    by_hand = np.isin(
        sheet.choices, [c for c, shift in plan.shifts.items() if not shift.gives_cover]
    )
    held: NDArray[np.bool_] = (~free | sheet.pinned | by_hand | _past(review)) & ~plan.is_away
    return held


def _start(review: Review) -> Roster:
    plan, choices = review.brief.plan, review.sheet.choices
    return np.where(
        plan.is_away, plan.layout.away, np.where(choices == plan.layout.away, OFF, choices)
    )


def _is_stuck(finding: Finding, frozen: NDArray[np.bool_]) -> bool:
    nurses = finding.nurses or range(len(frozen))
    days = [day for day in finding.violation.days if 0 <= day < frozen.shape[1]]
    return bool(frozen[np.ix_(nurses, days)].all())


def _narrowed(review: Review, held: NDArray[np.bool_], accepted: Iterable[Finding]) -> Problem:
    problem = waive(review.brief.problem, (finding.violation for finding in accepted))
    as_it_is = np.arange(problem.choices) == _start(review)[:, :, None]
    allowed = np.where(held[:, :, None], as_it_is, review.brief.open_cells)
    return replace(problem, allowed=allowed)
