"""What a method is handed: the problem, the clock, and the best roster and proofs so far."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from numpy.typing import ArrayLike

from solvers.evaluate import evaluate
from solvers.problem import Problem, Roster
from solvers.result import Progress, Result, Status
from solvers.rules import Rule


class UnsupportedRule(ValueError):
    """A method cannot honour a rule, and says which."""

    def __init__(self, method: str, rule: Rule, reason: str) -> None:
        name = f"{type(rule).__name__} rule {rule.source}".strip()
        super().__init__(f"{method} cannot honour the {name}: {reason}")
        self.method, self.rule, self.reason = method, rule, reason


@dataclass
class _Findings:
    best: Progress | None = None
    impossible: bool = False
    least_shortfall: int = 0
    bounds: dict[int, int] = field(default_factory=dict)  # shortfall -> bound on the score
    lock: threading.RLock = field(default_factory=threading.RLock)


@dataclass(frozen=True, eq=False, kw_only=True)
class Search:
    """A method works until `over()`, and passes what it finds to `offer` and the `prove_` calls.

    Every call is safe from any thread. `start` is a hint and need not be legal.
    """

    problem: Problem
    began: float
    deadline: float
    threads: int = 1
    seed: int = 0
    start: Roster | None = None
    on_progress: Callable[[Progress], None] | None = None
    should_stop: Callable[[], bool] | None = None
    _findings: _Findings = field(default_factory=_Findings)

    @property
    def best(self) -> Progress | None:
        return self._findings.best

    def seconds_left(self) -> float:
        return max(self.deadline - time.monotonic(), 0.0)

    def over(self) -> bool:
        """Whether time is up, the caller said stop, or there is nothing left to find."""
        return (
            self.seconds_left() == 0
            or self.status() in (Status.OPTIMAL, Status.INFEASIBLE)
            or (self.should_stop is not None and self.should_stop())
        )

    def share(self, *, seconds: float | None = None, threads: int | None = None) -> "Search":
        """A smaller budget for one stage, which shares this search's best roster and proofs."""
        end = self.deadline if seconds is None else min(self.deadline, time.monotonic() + seconds)
        start = self.best.roster if self.best else self.start
        return replace(self, deadline=end, threads=threads or self.threads, start=start)

    def offer(self, roster: ArrayLike) -> bool:
        """Judge a roster, and keep and report it if it is legal and the best so far."""
        roster = self.problem.as_roster(roster)
        judged = evaluate(self.problem, roster)
        with self._findings.lock:
            best = self.best
            if not judged.legal or (best and (0, best.shortfall, best.score) <= judged.rank):
                return False
            roster.flags.writeable = False
            bound, seconds = self._bound(judged.shortfall), time.monotonic() - self.began
            best = Progress(roster, judged.shortfall, judged.score, bound, seconds)
            self._findings.best = best
            if self.on_progress:
                self.on_progress(best)
        return True

    def prove_impossible(self) -> None:
        self._findings.impossible = True

    def prove_shortfall(self, least: int) -> None:
        """Record that no legal roster has a shortfall below `least`."""
        with self._findings.lock:
            self._findings.least_shortfall = max(self._findings.least_shortfall, least)

    def prove_score(self, least: int, *, shortfall: int) -> None:
        """Record that no legal roster with at most this shortfall scores below `least`."""
        with self._findings.lock:
            bounds = self._findings.bounds
            bounds[shortfall] = max(bounds.get(shortfall, least), least)

    def _bound(self, shortfall: int) -> int | None:
        with self._findings.lock:
            bounds = self._findings.bounds.items()
            return max((score for most, score in bounds if most >= shortfall), default=None)

    def status(self) -> Status:
        best = self.best
        if best is None:
            return Status.INFEASIBLE if self._findings.impossible else Status.UNKNOWN
        bound = self._bound(best.shortfall)
        fewest_gaps = best.shortfall <= self._findings.least_shortfall
        if fewest_gaps and bound is not None and bound >= best.score:
            return Status.OPTIMAL
        return Status.FEASIBLE

    def result(self) -> Result:
        best, seconds = self.best, time.monotonic() - self.began
        if best is None:
            return Result(None, self.status(), None, None, None, seconds)
        bound = self._bound(best.shortfall)
        return Result(best.roster, self.status(), best.shortfall, best.score, bound, seconds)
