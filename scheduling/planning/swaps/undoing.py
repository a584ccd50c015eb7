"""The swaps that a draft would take back, because it was not made from their version."""

from scheduling.models import Roster
from scheduling.models.swaps import Cells, Swap
from scheduling.planning.review.assignment_matrix import stored_cells
from scheduling.planning.review.judging import Review
from scheduling.planning.swaps.swappable import is_lost_night


def swaps_undone(draft: Roster, review: Review) -> dict[Swap, Cells]:
    """Each with the cells that the draft would need in order to keep it.

    A cell does not count if a later version has changed it again, or the nurse is away by now.
    """
    since = Swap.objects.filter(
        period=draft.period_id, state=Swap.State.DONE, version__version__gt=draft.based_on or 0
    )
    if not (swaps := list(since.shown())):
        return {}
    current = stored_cells(draft.period.rosters.get(is_current=True)).plans
    inputs, found = review.compiled.inputs, dict[Swap, Cells]()
    for swap in swaps:
        for (pk, when), shift_id in swap.after.items():
            nurse, day = inputs.layout.rows.get(pk), inputs.layout.day(when)
            if (
                nurse is not None
                and not inputs.is_away[nurse, day]
                and not is_lost_night(inputs, nurse, day, inputs.layout.nearest(shift_id))
                and current.get((pk, when)) == shift_id != review.plan_ids[nurse][day]
            ):
                found.setdefault(swap, {})[pk, when] = shift_id
    return found
