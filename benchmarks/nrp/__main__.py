"""Run methods side by side on a folder of instances, print the table and draw score against time.

Each outcome is saved as it comes, and the same command takes up where it left off.
"""

import argparse
import math
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

from benchmarks.nrp.table import Outcomes, report
from benchmarks.nrp.trial import Outcome, Trial, checked, run_apart
from solvers import METHODS

SUFFIXES = (".txt", ".json")


def main(arguments: list[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(arguments)
    files = _instances(parser, options.folder, options.only)
    if options.threads < 1:
        parser.error("--threads must be 1 or more")
    if options.checker and not shutil.which(options.checker[0]):
        parser.error(f"cannot run the checker {options.checker[0]}")
    try:
        options.results.mkdir(parents=True, exist_ok=True)
        outcomes = _gather(files, options)
        print(report(outcomes))
        _draw(outcomes, options.chart or options.results / "score-against-time.png")
    except OSError as error:
        parser.error(str(error))
    except KeyboardInterrupt:
        print("Stopped. Run the same command again to go on.", file=sys.stderr)
        return 130
    return int(any(outcome.fault for row in outcomes.values() for outcome in row.values()))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.nrp", description=__doc__)
    add = parser.add_argument
    add("folder", type=Path, metavar="FOLDER", help="Curtois-Qu .txt files, or our .json files")
    add("--only", metavar="LIST", help="numbers, ranges or names, such as 1-7,12 (default: all)")
    add(
        "--methods",
        type=_entrants,
        default="auto,exact",
        metavar="LIST",
        help="each may have its own limit, such as auto:10,exact:60 (default: auto,exact)",
    )
    add("--time-limit", type=_seconds, default=60.0, metavar="S", help="default: 60")
    add("--threads", type=int, default=2, metavar="N", help="default: 2")
    add("--seed", type=int, default=0, metavar="K", help="default: 0")
    add("--results", type=Path, default="build/nrp", metavar="DIR", help="default: build/nrp")
    add("--again", action="store_true", help="run even what has a saved outcome")
    add("--chart", type=Path, metavar="FILE", help="default: score-against-time.png in DIR")
    add(
        "--checker",
        type=shlex.split,
        metavar="COMMAND",
        help="given each instance and roster; it must exit with 0 and print the score last",
    )
    return parser


def _seconds(text: str) -> float:
    if not re.fullmatch(r"\d*\.?\d+", text) or not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"give a number of seconds above 0, not {text!r}")
    return float(text)


def _entrants(text: str) -> list[tuple[str, float | None]]:
    entrants = []
    for method, _, limit in (part.partition(":") for part in text.split(",")):
        if method not in METHODS:
            raise argparse.ArgumentTypeError(f"{method!r} is not one of {', '.join(METHODS)}")
        entrants.append((method, _seconds(limit) if limit else None))
    return entrants


def _instances(parser: argparse.ArgumentParser, folder: Path, only: str | None) -> list[Path]:
    def number(file: Path) -> int:
        return int(digits[0]) if (digits := re.search(r"\d+$", file.stem)) else -1

    files = [file for file in folder.glob("*") if file.suffix in SUFFIXES]
    if not files:
        parser.error(f"{folder} is not a folder with {' or '.join(SUFFIXES)} files in it")
    chosen = set() if only else set(files)
    for part in only.split(",") if only else ():
        if span := re.fullmatch(r"(\d+)(?:-(\d+))?", part):
            found = {f for f in files if int(span[1]) <= number(f) <= int(span[2] or span[1])}
        else:
            found = {file for file in files if file.stem == part}
        if not found:
            parser.error(f"no instance in {folder} matches {part!r}")
        chosen |= found
    return sorted(chosen, key=lambda file: (number(file), file.name))


def _gather(files: list[Path], options: argparse.Namespace) -> Outcomes:
    outcomes: Outcomes = {file.stem: {} for file in files}
    warm = False
    for file in files:
        for method, limit in options.methods:
            trial = Trial(file, method, limit or options.time_limit, options.threads, options.seed)
            entrant = f"{method} {trial.time_limit:g} s"
            saved = trial.saved_in(options.results, ".json")
            if saved.exists() and not options.again:
                outcome = Outcome.load(saved)
            else:
                if not warm and method != "exact":
                    warm = _fill_the_kernel_cache()
                outcome = run_apart(trial, options.results)
                print(f"{file.stem}, {entrant}: {outcome.fault or outcome.score}", file=sys.stderr)
            if options.checker:
                outcome = checked(outcome, trial, options.results, options.checker)
            outcomes[file.stem][entrant] = outcome
    return outcomes


def _fill_the_kernel_cache() -> bool:
    """In another process, because on Linux a child's peak memory starts from its parent's."""
    script = "from solvers.auto import warm_up; warm_up()"
    return subprocess.run([sys.executable, "-c", script]).returncode == 0


def _draw(outcomes: Outcomes, path: Path) -> None:
    # Imported after the runs, to keep it out of their peak memory.
    from benchmarks.nrp.chart import draw

    draw(outcomes, path)
    print(f"Score against time: {path}", file=sys.stderr)


if __name__ == "__main__":
    sys.exit(main())
