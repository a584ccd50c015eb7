"""How single `bilevel` trials spread above the best known value, one trial for each seed."""

import argparse
import sys
import threading
from pathlib import Path
from statistics import mean, median

from benchmarks.papers import INSTANCES, Case, load
from solvers import Result, solve
from solvers.command import refusals

_BAND = 100  # the paper groups its trials by hundreds


def first_trial(case: Case, seed: int) -> Result:
    found = threading.Event()
    return solve(
        case.problem,
        method="bilevel",
        seed=seed,
        on_progress=lambda _: found.set(),
        should_stop=found.is_set,
    )


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.papers.spread", description=__doc__)
    parser.add_argument("file", nargs="?", type=Path, default=INSTANCES / "swapping-32x28.json")
    parser.add_argument("--seeds", type=int, default=100, help="default: 100")
    options = parser.parse_args(arguments)
    with refusals(parser):
        case = load(options.file)
        results = [first_trial(case, seed) for seed in range(options.seeds)]
    values = [case.value(result.score) for result in results if result.score is not None]
    print(f"legal on {len(values)} of {options.seeds} seeds")
    if not values:
        return 1
    print(f"seconds a trial: mean {mean(result.seconds for result in results):.3f}")
    print(f"value: least {min(values):g}, median {median(values):g}, most {max(values):g}")
    if case.best:
        print(f"best known: {case.best.value:g}{' (proven)' * case.best.proven}")
        bands = [int(value - case.best.value) // _BAND * _BAND for value in values]
        for band in sorted(set(bands)):
            print(f"  {band} to {band + _BAND - 1} above: {bands.count(band)}")
    return int(len(values) < options.seeds)


if __name__ == "__main__":
    sys.exit(main())
