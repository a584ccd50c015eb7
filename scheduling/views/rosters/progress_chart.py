"""Score against time, as the coordinates of an inline SVG."""

from typing import NamedTuple

from scheduling.models.runs import Outcome

_LEFT, _RIGHT, _TOP, _BOTTOM = 70, 620, 15, 235
_TICKS = 4


class Plot(NamedTuple):
    lines: list[tuple[int, str]]  # an outcome's index, and its path
    times: list[tuple[int, str]]  # x, label
    scores: list[tuple[int, str]]  # y, label


def progress_chart(outcomes: list[Outcome], seconds: float) -> Plot | None:
    """A method's line starts once it has its least shortfall: scores compare only from there."""
    series = {
        index: [(t, score) for t, short, score in points if short == points[-1][1]]
        for index, outcome in enumerate(outcomes)
        if (points := outcome["progress"])
    }
    if not series:
        return None
    ends = [line[-1][1] for line in series.values()]
    # First rosters score far worse than last ones, and would squash what matters.
    low, high = min(ends) * 0.9, max(*ends, min(ends) * 1.5, 1) * 1.1

    def x(time: float) -> int:
        return round(_LEFT + (_RIGHT - _LEFT) * min(time / seconds, 1))

    def y(score: float) -> int:
        return round(_BOTTOM - (_BOTTOM - _TOP) * (min(score, high) - low) / (high - low))

    def path(line: list[tuple[float, float]], until: float) -> str:
        steps = "".join(f"H{x(time)}V{y(score)}" for time, score in line[1:])
        return f"M{x(line[0][0])} {y(line[0][1])}{steps}H{max(x(until), x(line[-1][0]) + 4)}"

    times = [seconds * tick / _TICKS for tick in range(_TICKS + 1)]
    scores = [low + (high - low) * tick / _TICKS for tick in range(_TICKS + 1)]
    return Plot(
        [(index, path(line, outcomes[index]["seconds"])) for index, line in series.items()],
        [(x(time), f"{time:g}") for time in times],
        [(y(score), f"{score:,.0f}") for score in scores],
    )
