"""Short ways to judge and solve rows of a roster. 1 February 2027 is a Monday."""

from datetime import date, time, timedelta

from scheduling.models import ShiftType
from scheduling.planning.problem import subproblems
from scheduling.planning.problem.compiling import compiled_for
from scheduling.planning.review.assignment_matrix import empty_matrix
from scheduling.planning.review.judging import Review, review_of
from scheduling.services.rosters import editing
from scheduling.services.wards.shifts import save_shift_type
from solvers import solve
from tests import cast


def february(day):
    """Day 0 is 31 January."""
    return date(2027, 1, 31) + timedelta(day)


def nurses(ward, *names, **details):
    return [cast.nurse(ward, name, **details) for name in names]


def add_shift(ward, code, name, starts, ends, **details):
    times = {"starts": time(starts), "ends": time(ends)}
    return save_shift_type(shift=ShiftType(ward=ward, code=code, name=name, **times, **details))


def office_day(ward):
    return add_shift(ward, "O", "Office", 9, 17, gives_cover=False)


def second_ward(contract):
    """Puts the nurse on another ward as well, and returns it."""
    other = cast.ward("Ward 8", cast.head_of(contract.ward))
    cast.nurse(other, contract.nurse.name, staff_number=contract.nurse.staff_number)
    return other


def publish(ward, first_day, **rows):
    return cast.published(cast.period(ward, first_day, max(map(len, rows.values()))), **rows)


def review(period, **rows):
    return review_of(cast.draft(period, **rows))


def blank(period):
    compiled = compiled_for(period)
    return Review(compiled, empty_matrix(compiled.inputs))


def said(findings):
    return [finding.sentence for finding in findings]


def broken(period, **rows):
    return said(review(period, **rows).broken)


def pin(draft, contract, *days):
    cells = [(contract.nurse_id, february(day)) for day in days]
    by = cast.head_of(draft.ward)
    editing.set_pinned(draft=draft, revision=draft.revision, cells=cells, pinned=True, by=by)


def solved(subproblem):
    return solve(
        subproblem.problem, method="exact", start=subproblem.start, threads=1, time_limit=120
    )


def rows(judged, subproblem):
    """The task's best roster, by name."""
    inputs, result = judged.compiled.inputs, solved(subproblem)
    assert result.status == "optimal"
    codes = {choice: shift.code for choice, shift in inputs.shifts.items()}
    return {
        inputs.name(nurse): "".join(codes.get(choice, ".") for choice in row)
        for nurse, row in enumerate(result.roster.tolist())
    }


def best(period):
    judged = blank(period)
    return rows(judged, subproblems.regenerating(judged))
