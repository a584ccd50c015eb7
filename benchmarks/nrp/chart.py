"""Score against time, with a panel for each instance."""

from pathlib import Path
from typing import Literal

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from benchmarks.nrp.records import RECORDS
from benchmarks.nrp.table import Outcomes
from benchmarks.nrp.trial import Outcome

COLUMNS = 4
Dash = Literal["-", "--", "-."]
DASHES: tuple[Dash, ...] = ("-", "--", "-.")


def draw(outcomes: Outcomes, path: Path) -> None:
    columns = min(COLUMNS, len(outcomes))
    rows = -(-len(outcomes) // columns)
    figure = Figure(figsize=(max(3 * columns, 6), 2 * rows + 1), layout="constrained")
    for place, (instance, row) in enumerate(outcomes.items(), start=1):
        _panel(figure.add_subplot(rows, columns, place), instance, row)
    entrants = list(next(iter(outcomes.values())))
    keys = [Line2D([], [], color=f"C{n}", linestyle=_dash(n)) for n in range(len(entrants))]
    keys.append(Line2D([], [], color="grey", linestyle=":"))
    figure.legend(keys, [*entrants, "record"], loc="outside upper center", ncols=len(keys))
    figure.supxlabel("Seconds since the process started")
    figure.supylabel("Score (lower is better)")
    figure.savefig(path, dpi=110)


def _dash(entrant: int) -> Dash:
    return DASHES[entrant % len(DASHES)]


def _panel(axes: Axes, instance: str, row: dict[str, Outcome]) -> None:
    axes.set_title(instance, fontsize="medium")
    axes.set_xlim(0, max(outcome.seconds for outcome in row.values()) * 1.03)
    scores = [score for outcome in row.values() for _, score in outcome.progress]
    if scores and min(scores) > 0 and max(scores) > 3 * min(scores):
        axes.set_yscale("log")
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.yaxis.set_major_formatter(StrMethodFormatter("{x:.0f}"))
        axes.yaxis.set_minor_formatter(NullFormatter())
    if instance in RECORDS:
        axes.axhline(RECORDS[instance], color="grey", linestyle=":")
    for entrant, outcome in enumerate(row.values()):
        if outcome.progress:
            times, found = zip(
                *outcome.progress, (outcome.seconds, outcome.progress[-1][1]), strict=True
            )
            axes.step(times, found, where="post", color=f"C{entrant}", linestyle=_dash(entrant))
            axes.plot(times[-1], found[-1], "o", color=f"C{entrant}", markersize=3)
