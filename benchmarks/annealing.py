"""The three annealing variants side by side, on the stable-matching paper's eight sizes."""

import argparse
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import fmean

from benchmarks.papers import Case, bundled, load
from solvers import solve
from solvers.annealing import warm_up
from solvers.formats import FormatError

VARIANTS = ("anneal", "anneal-tabu", "anneal-tabu-greedy")
_LABEL, _COLUMNS = "{:<14} {:>5}", " | {:>6} {:>5} {:>6} {:>6}"


@dataclass(frozen=True)
class Tally:
    """The runs of one variant. Only legal rosters have a value and a gap to the best known."""

    runs: int
    values: list[float]
    gaps: list[float]

    def columns(self, *, with_values: bool = True) -> str:
        least = mean = gap = "-"
        if self.values and with_values:
            least, mean = f"{min(self.values):g}", f"{fmean(self.values):.1f}"
        if self.gaps:
            gap = f"{fmean(self.gaps):.1%}"
        return _COLUMNS.format(f"{len(self.values) / self.runs:.1%}", least, mean, gap)


def _score(case: Case, method: str, seconds: float, seed: int) -> int | None:
    return solve(case.problem, method=method, time_limit=seconds, threads=1, seed=seed).score


def _tally(case: Case, method: str, options: argparse.Namespace) -> Tally:
    with ThreadPoolExecutor(options.jobs) as runs:
        found = runs.map(partial(_score, case, method, options.time_limit), range(options.seeds))
        scores = [score for score in found if score is not None]
    gaps = [gap for gap in map(case.gap, scores) if gap is not None]
    return Tally(options.seeds, [case.value(score) for score in scores], gaps)


def _overall(tallies: list[Tally]) -> Tally:
    return Tally(
        runs=sum(tally.runs for tally in tallies),
        values=[value for tally in tallies for value in tally.values],
        gaps=[gap for tally in tallies for gap in tally.gaps],
    )


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.annealing", description=__doc__)
    add = parser.add_argument
    add("files", nargs="*", type=Path, metavar="FILE", help="default: the bundled stable-*.json")
    add("--method", action="append", choices=VARIANTS, help="may be repeated; default: all three")
    add("--seeds", type=int, default=25, metavar="N", help="runs of each variant; default: 25")
    add("--time-limit", type=float, default=2, metavar="S", help="seconds a run; default: 2")
    add("--jobs", type=int, default=2, metavar="N", help="one-thread runs at a time; default: 2")
    return parser


def main(arguments: list[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(arguments)
    if not (options.seeds > 0 and options.jobs > 0 and options.time_limit > 0):
        parser.error("--seeds, --time-limit and --jobs must be more than zero")
    files = options.files or [path for path in bundled() if path.name.startswith("stable")]
    try:
        cases = {path.stem: load(path) for path in files}
    except (FormatError, OSError) as error:
        parser.error(str(error))
    tallies: dict[str, list[Tally]] = {method: [] for method in options.method or VARIANTS}
    warm_up()
    print(_LABEL.format("", "best") + "".join(f" | {method:<26}" for method in tallies).rstrip())
    heads = _COLUMNS.format("legal", "least", "mean", "gap")
    print(_LABEL.format("instance", "known") + heads * len(tallies))
    for name, case in sorted(cases.items(), key=lambda item: item[1].problem.allowed.shape):
        row = _LABEL.format(name, f"{case.best.value:g}" if case.best else "-")
        for method, own in tallies.items():
            own.append(_tally(case, method, options))
            row += own[-1].columns()
        print(row, flush=True)
    overall = (_overall(own).columns(with_values=False) for own in tallies.values())
    print(_LABEL.format("all", "") + "".join(overall))
    return 0


if __name__ == "__main__":
    sys.exit(main())
