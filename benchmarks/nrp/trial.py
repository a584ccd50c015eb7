"""One method on one instance, in a process of its own, and the file that keeps its outcome."""

import json
import resource
import subprocess
import sys
import time
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from solvers import Progress, solve
from solvers.formats import read, write_roster

GRACE_SECONDS = 120  # past its limit, after which a process is ended


@dataclass(frozen=True)
class Trial:
    file: Path
    method: str
    time_limit: float
    threads: int
    seed: int

    def saved_in(self, folder: Path, suffix: str) -> Path:
        settings = f"{self.method}-{self.time_limit:g}s-{self.threads}threads-seed{self.seed}"
        return folder / f"{self.file.stem}-{settings}{suffix}"


@dataclass(frozen=True)
class Outcome:
    status: str
    seconds: float
    score: int | None = None
    shortfall: int | None = None
    bound: int | None = None
    peak_megabytes: int | None = None
    progress: tuple[tuple[float, int], ...] = ()  # (seconds, score) of each better roster
    fault: str = ""  # why the run or its roster does not count

    def save(self, path: Path) -> None:
        """Whole or not at all, so that an interrupted benchmark can be resumed."""
        partial = path.with_suffix(".partial")
        partial.write_text(json.dumps(asdict(self)))
        partial.replace(path)

    @classmethod
    def load(cls, path: Path) -> "Outcome":
        fields = json.loads(path.read_text())
        return cls(**fields | {"progress": tuple(map(tuple, fields["progress"]))})


def run_apart(trial: Trial, folder: Path) -> Outcome:
    """The clock starts before the process does, so imports, reading and set-up all count."""
    began, saved = time.time(), trial.saved_in(folder, ".json")
    trial.saved_in(folder, ".csv").unlink(missing_ok=True)
    settings = trial.file, trial.method, trial.time_limit, trial.threads, trial.seed
    command = [sys.executable, "-m", __name__, *map(str, (*settings, folder, began))]
    try:
        ended = subprocess.run(
            command, capture_output=True, text=True, timeout=trial.time_limit + GRACE_SECONDS
        )
    except subprocess.TimeoutExpired:
        return Outcome("failed", time.time() - began, fault="did not stop")
    if ended.returncode:
        fault = (ended.stderr.strip().splitlines() or [f"exit code {ended.returncode}"])[-1]
        return Outcome("failed", time.time() - began, fault=fault)
    return Outcome.load(saved)


def checked(outcome: Outcome, trial: Trial, folder: Path, checker: list[str]) -> Outcome:
    """The roster counts if `checker INSTANCE ROSTER` succeeds and its last word is the score."""
    if outcome.score is None:
        return outcome
    files = [str(trial.file), str(trial.saved_in(folder, ".csv"))]
    ended = subprocess.run([*checker, *files], capture_output=True, text=True)
    if ended.returncode == 0 and ended.stdout.split()[-1:] == [str(outcome.score)]:
        return outcome
    said = ((ended.stdout + ended.stderr).strip().splitlines() or ["nothing"])[-1]
    fault = f"scored {outcome.score}, but the checker said {said}"
    return replace(outcome, score=None, progress=(), fault=fault)


def _run_here(trial: Trial, folder: Path, began: float) -> None:
    labelled = read(trial.file)
    progress: list[tuple[float, int]] = []

    def note(found: Progress) -> None:
        progress.append((round(time.time() - began, 3), found.score))

    result = solve(
        labelled.problem,
        method=trial.method,
        time_limit=max(began + trial.time_limit - time.time(), 1e-3),
        threads=trial.threads,
        seed=trial.seed,
        on_progress=note,
    )
    seconds = round(time.time() - began, 3)
    if result.roster is not None:
        write_roster(trial.saved_in(folder, ".csv"), labelled, result.roster)
    found = result.score, result.shortfall, result.bound
    outcome = Outcome(result.status, seconds, *found, _peak_megabytes(), tuple(progress))
    outcome.save(trial.saved_in(folder, ".json"))


def _peak_megabytes() -> int:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit // 2**20


if __name__ == "__main__":
    file, method, time_limit, threads, seed, folder, began = sys.argv[1:]
    trial = Trial(Path(file), method, float(time_limit), int(threads), int(seed))
    _run_here(trial, Path(folder), float(began))
