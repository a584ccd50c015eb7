"""What stood in the way of each wish that a roster does not meet.

Each is found by giving her that one wish and changing nothing else, so it is true of the roster
as it stands. None depends on what a colleague asked for, or on why one is away.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from scheduling.models import Strength
from scheduling.planning.problem.demands import Demand
from scheduling.planning.review.judging import Review
from scheduling.planning.rules.hours import TARGET_SOURCE
from scheduling.planning.rules.people import ONE_DAY_KINDS
from scheduling.planning.rules.rest import OVERLAP_SOURCE
from scheduling.planning.wishes.rankings import MET, first_choices, key_of, outcomes, wish_on
from scheduling.planning.wishes.reasons import Cause, Reason
from solvers import OFF, Cover, Problem, Roster, Stability, evaluate


class Trial(NamedTuple):
    nurse: int
    day: int
    wanted: int


def reasons_in(review: Review) -> list[dict[str, list[Reason]]]:
    """[nurse][ISO date] -> a reason for each of her first choices."""
    inputs, obstacles = review.compiled.inputs, _Obstacles(review)
    found = {trial: obstacles.plain(trial) for trial in _trials(review)}
    harmed = _rules_harmed(review, [trial for trial, reason in found.items() if not reason])
    reasons: list[dict[str, list[Reason]]] = [{} for _nurse in inputs.nurses]
    for trial, reason in found.items():
        reason = reason or obstacles.among_rules(trial, harmed[trial])
        reason["wanted"] = inputs.shifts[trial.wanted].name if trial.wanted != OFF else ""
        reasons[trial.nurse].setdefault(inputs.dates[trial.day].isoformat(), []).append(reason)
    return reasons


def _trials(review: Review) -> Iterator[Trial]:
    inputs = review.compiled.inputs
    dates = [when.isoformat() for when in inputs.dates]
    choices = {
        key_of(pk): choice
        for pk, choice in inputs.layout.choices.items()
        if not isinstance(pk, str)
    }
    for nurse, record in enumerate(review.records):
        results = outcomes(record.wishes, record.away, dates, review.plan_ids[nurse])
        for day, outcome in enumerate(results):
            if outcome and outcome not in MET:
                for key in first_choices(wish_on(record.wishes, dates[day])):
                    if key in choices:
                        yield Trial(nurse, day, choices[key])


def _rules_harmed(review: Review, trials: list[Trial]) -> dict[Trial, list[str]]:
    """The sources of her own rules that each trial would miss by more than the roster does."""
    compiled, choices = review.compiled, review.matrix.choices
    sources = {*compiled.rules, OVERLAP_SOURCE, TARGET_SOURCE}
    own = [
        rule
        for rule in compiled.problem.rules
        if rule.source in sources and not isinstance(rule, Cover | Stability)
    ]
    by_nurse = defaultdict(list)
    for trial in trials:
        by_nurse[trial.nurse].append(trial)
    problem = replace(compiled.problem, rules=tuple(r for r in own if by_nurse.keys() & r.nurses))
    before, harmed = _missed(problem, choices), {}
    # Her own rules see no one else, so one evaluation judges a trial of every nurse at once.
    for batch in zip_longest(*by_nurse.values()):
        moved = choices.copy()
        for nurse, day, wanted in filter(None, batch):
            moved[nurse, day] = wanted
        after = _missed(problem, moved)
        for trial in filter(None, batch):
            harmed[trial] = list(after[trial.nurse] - before[trial.nurse])
    return harmed


def _missed(problem: Problem, choices: Roster) -> dict[int | None, Counter[str]]:
    units: dict[int | None, Counter[str]] = defaultdict(Counter)
    for violation in evaluate(problem, choices).violations:
        if violation.rule:
            units[violation.nurse][violation.rule.source] += violation.units
    return units


class _Obstacles:
    def __init__(self, review: Review) -> None:
        self.compiled, self.inputs, self.matrix = (
            review.compiled,
            review.compiled.inputs,
            review.matrix,
        )
        self.demands = defaultdict(list)
        for demand in self.compiled.demands:
            for cell in demand.cells:
                self.demands[cell].append(demand)
        self.mixes = defaultdict(list)  # rules between nurses, by day
        for rule in self.compiled.problem.rules:
            if isinstance(rule, Cover) and rule.source in self.compiled.rules:
                for day in rule.days:
                    self.mixes[day].append(rule)

    def plain(self, trial: Trial) -> Reason | None:
        """What can be seen without trying her rules."""
        if trial.wanted != OFF and not self.inputs.shifts[trial.wanted].is_ranked:
            return Reason(cause=Cause.RETIRED)
        if not self.compiled.possible[trial]:
            return None  # a rule forbids it on any roster, which says more than this one's cover
        if self.matrix.pinned[trial.nurse, trial.day]:
            return Reason(cause=Cause.PINNED)
        for demand, on_duty in self._counts_in(trial, self._given(trial), trial.wanted):
            if on_duty <= demand.least:
                return _of_cover(Cause.MINIMUM, demand, demand.least)
        for demand, on_duty in self._counts_in(trial, trial.wanted, self._given(trial)):
            if demand.most is not None and on_duty >= demand.most:
                return _of_cover(Cause.MAXIMUM, demand, demand.most)
        return None

    def among_rules(self, trial: Trial, harmed: list[str]) -> Reason:
        rules = [self.compiled.rules[source] for source in harmed if source in self.compiled.rules]
        if musts := [rule for rule in rules if rule.strength == Strength.MUST]:
            outright = [rule for rule in musts if rule.kind in ONE_DAY_KINDS]
            cause = Cause.FORBIDDEN if outright else Cause.MUST
            return Reason(cause=cause, rule=self.compiled.wording.what((outright or musts)[0]))
        if OVERLAP_SOURCE in harmed:
            return Reason(cause=Cause.OVERLAP)
        if self._upsets_the_mix(trial):
            return Reason(cause=Cause.MIX)
        if rules:
            return Reason(cause=Cause.SHOULD, rule=self.compiled.wording.what(rules[0]))
        for demand, on_duty in self._counts_in(trial, self._given(trial), trial.wanted):
            if on_duty <= demand.wanted:
                return _of_cover(Cause.PREFERRED, demand, demand.wanted)
        if TARGET_SOURCE in harmed:
            paid = self.inputs.paid[trial.day]
            is_shorter = paid[trial.wanted] < paid[self._given(trial)]
            return Reason(cause=Cause.FEW_HOURS if is_shorter else Cause.MANY_HOURS)
        needs = self.demands[trial.day, trial.wanted]
        is_cover = trial.wanted in self.inputs.open_shifts
        if is_cover and not any(demand.wanted for demand in needs):
            return Reason(cause=Cause.UNNEEDED)
        there = self._counts_in(trial, trial.wanted, self._given(trial))
        if there and all(on_duty >= demand.wanted for demand, on_duty in there):
            return Reason(cause=Cause.STAFFED)
        return Reason(cause=Cause.NONE)

    def _given(self, trial: Trial) -> int:
        return int(self.matrix.choices[trial.nurse, trial.day])

    def _counts_in(self, trial: Trial, choice: int, other: int) -> list[tuple[Demand, int]]:
        """The demands for which she counts with one choice and not the other, and their counts."""
        return [
            (demand, demand.on_duty(self.matrix.choices))
            for demand in self.demands[trial.day, choice]
            if trial.nurse in demand.nurses and (trial.day, other) not in demand.cells
        ]

    def _upsets_the_mix(self, trial: Trial) -> bool:
        hers = tuple(rule for rule in self.mixes[trial.day] if trial.nurse in rule.nurses)
        if not hers:
            return False
        problem, moved = replace(self.compiled.problem, rules=hers), self.matrix.choices.copy()
        moved[trial.nurse, trial.day] = trial.wanted
        return bool(_missed(problem, moved)[None] - _missed(problem, self.matrix.choices)[None])


def _of_cover(cause: Cause, demand: Demand, number: int) -> Reason:
    return Reason(cause=cause, shift=demand.what, who=demand.need.who, number=number)
