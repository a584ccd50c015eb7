"""Solve one instance of a paper's model, or every bundled one, against the best value known."""

import argparse
import sys
from pathlib import Path

from benchmarks.papers import Case, bundled, load
from solvers import Result
from solvers.command import EXIT_CODES, add_solve_options, refusals, solve_as_asked
from solvers.formats import write_roster
from solvers.terminal import Interruption

_ROW = "{:<20} {:<10} {:>9} {:>11} {:>7} {:>8}"


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.papers", description=__doc__)
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="default: all bundled")
    add_solve_options(parser, time_limit=30)
    options = parser.parse_args(arguments)
    if options.output and not options.file:
        parser.error("--output needs a FILE")
    worst = 0
    with refusals(parser), Interruption() as interruption:
        cases = {path.stem: load(path) for path in ([options.file] if options.file else bundled())}
        print(_ROW.format("instance", "status", "value", "best known", "gap", "seconds"))
        for name, case in cases.items():
            result = solve_as_asked(case.problem, options, should_stop=interruption.happened)
            print(_row(name, case, result), flush=True)
            if options.output and result.roster is not None:
                write_roster(options.output, case.labelled, result.roster)
            worst = max(worst, EXIT_CODES[result.status])
            if interruption.happened():
                break
    if any(case.best and case.best.proven for case in cases.values()):
        print("* proven optimal")
    return worst


def _row(name: str, case: Case, result: Result) -> str:
    value = gap = best = "-"
    if result.score is not None:
        value = f"{case.value(result.score):.10g}"
        if (share := case.gap(result.score)) is not None:
            gap = f"{share:.1%}"
    if case.best:
        best = f"{case.best.value:.10g}{'*' if case.best.proven else ' '}"
    return _ROW.format(name, result.status, value, best, gap, f"{result.seconds:.1f}")


if __name__ == "__main__":
    sys.exit(main())
