"""`python -m solvers solve`: a problem file in, a summary and a roster out."""

import argparse
import json
import math
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Final

from solvers.evaluate import evaluate
from solvers.formats import FormatError, read, write_roster
from solvers.problem import InvalidProblem, Problem
from solvers.result import Progress, Result, Status
from solvers.search import UnsupportedRule
from solvers.solve import METHODS, solve
from solvers.terminal import Interruption, ProgressLine

BAD_INPUT: Final = 2  # as argparse has it
EXIT_CODES: Final = {Status.OPTIMAL: 0, Status.FEASIBLE: 0, Status.INFEASIBLE: 1, Status.UNKNOWN: 3}

_MEANINGS = {
    Status.OPTIMAL: "proved best",
    Status.FEASIBLE: "legal, not proved best",
    Status.INFEASIBLE: "no roster can meet every hard rule",
    Status.UNKNOWN: "no legal roster found; try a longer --time-limit or another --method",
}


def main(arguments: list[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(arguments)
    with refusals(parser), Interruption() as interruption:
        labelled = read(options.file)
        with ProgressLine(sys.stderr, options.time_limit) as line:
            result = solve_as_asked(labelled.problem, options, interruption.happened, line.update)
        if options.output and result.roster is not None:
            write_roster(options.output, labelled, result.roster)
        summary = _summary(labelled.problem, result)
        print(json.dumps(summary) if options.json else _in_words(summary, result.status))
    return EXIT_CODES[result.status]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m solvers", description="Solve a roster.")
    command = parser.add_subparsers(required=True, metavar="COMMAND").add_parser(
        "solve",
        help="solve a problem file",
        description="Solve a problem file. Ctrl-C ends the search and keeps the best roster.",
        epilog="Exit code: 0 roster found, 1 proved impossible, 2 bad input, 3 none found in time.",
    )
    command.add_argument("file", type=Path, metavar="FILE", help="our JSON or a Curtois-Qu file")
    add_solve_options(command, time_limit=60)
    command.add_argument("--json", action="store_true", help="print the summary as JSON")
    return parser


def add_solve_options(parser: argparse.ArgumentParser, *, time_limit: float) -> None:
    add = parser.add_argument
    methods = f"one of {', '.join(METHODS)} (default: auto)"
    add("--method", choices=METHODS, default="auto", metavar="M", help=methods)
    limit = f"in seconds (default: {time_limit})"
    add("--time-limit", type=_seconds, default=time_limit, metavar="S", help=limit)
    add("--threads", type=_whole_number(1, 1024), metavar="N", help="default: every core")
    add("--seed", type=_whole_number(0, 2**32 - 1), default=0, metavar="K", help="default: 0")
    add("--output", type=_writable, metavar="CSV", help="write the roster here")


def solve_as_asked(
    problem: Problem,
    options: argparse.Namespace,
    should_stop: Callable[[], bool],
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    if options.output and options.output.resolve() == options.file.resolve():
        raise FormatError(f"{options.output}: --output would overwrite the problem file")
    return solve(
        problem,
        method=options.method,
        time_limit=options.time_limit,
        threads=options.threads,
        seed=options.seed,
        on_progress=on_progress,
        should_stop=should_stop,
    )


@contextmanager
def refusals(parser: argparse.ArgumentParser) -> Iterator[None]:
    """Ends the command with one line, not a traceback, when the fault is in what it was given."""
    try:
        yield
    except UnsupportedRule as error:
        parser.exit(BAD_INPUT, f"error: {error}. Try --method auto.\n")
    except (FormatError, InvalidProblem, OSError) as error:
        parser.exit(BAD_INPUT, f"error: {error}\n")


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < math.inf:
        raise argparse.ArgumentTypeError(f"give a number of seconds above 0, not {text!r}")
    return seconds


def _whole_number(least: int, most: int) -> Callable[[str], int]:
    def convert(text: str) -> int:
        if not text.isdecimal() or not least <= int(text) <= most:
            raise argparse.ArgumentTypeError(f"give a whole number from {least} to {most}")
        return int(text)

    return convert


def _writable(text: str) -> Path:
    """Checked before the search, so that its result is not lost to a mistyped folder."""
    path = Path(text)
    if path.is_dir():
        raise argparse.ArgumentTypeError(f"{path} is a folder; give a file name")
    if not path.parent.is_dir():
        raise argparse.ArgumentTypeError(f"the folder {path.parent} does not exist")
    if not os.access(path if path.exists() else path.parent, os.W_OK):
        raise argparse.ArgumentTypeError(f"no permission to write {path}")
    return path


def _summary(problem: Problem, result: Result) -> dict[str, object]:
    judged = None if result.roster is None else evaluate(problem, result.roster)
    return {
        "status": result.status,
        "score": result.score,
        "bound": result.bound,
        "shortfall": result.shortfall,
        "hard_violations": judged.hard_violations if judged else None,
        "seconds": round(result.seconds, 2),
    }


def _in_words(summary: dict[str, object], status: Status) -> str:
    shown = summary | {"status": f"{status} ({_MEANINGS[status]})"}
    return "\n".join(
        f"{key.replace('_', ' '):<16} {value}" for key, value in shown.items() if value is not None
    )
