"""What was really worked between any two dates, judged by the ward's musts and packs."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

from scheduling.models import Period, Strength, Ward, WardRule
from scheduling.planning.problem.compiling import compile_problem
from scheduling.planning.problem.inputs import read_inputs
from scheduling.planning.problem.surroundings import surroundings
from scheduling.planning.review.assignment_matrix import empty_matrix
from scheduling.planning.review.findings import Finding
from scheduling.planning.review.judging import Review
from scheduling.planning.rules import KINDS
from solvers import Run, Violation

LONGEST = 366


class Verdict(NamedTuple):
    rule: WardRule
    sentence: str
    breaches: list[Finding]


def verdicts(ward: Ward, first: date, last: date) -> list[Verdict]:
    """Rules about a whole period are left out, since these dates need not be one."""
    inputs = read_inputs(Period(ward=ward, first_day=first, last_day=last))
    rules = [
        rule
        for rule in inputs.ward_rules
        if (rule.pack or rule.strength == Strength.MUST) and not KINDS[rule.kind].is_per_period
    ]
    if not (rules and inputs.posts):
        return []
    inputs = replace(inputs, ward_rules=rules, needs=[])
    compiled, matrix = compile_problem(inputs), empty_matrix(inputs)
    around = surroundings(inputs, 1)
    known = around.known[:, around.reach - 1 : around.reach + len(inputs.days) + 1]
    matrix.choices[~known[:, 1:-1]] = inputs.layout.away  # A day with no roster is not a day off.
    for cell in inputs.duties:
        matrix.choices[cell] = inputs.worked(cell) or matrix.choices[cell]

    def may_go_on(violation: Violation) -> bool:
        """A run that reaches a day with no roster is never too short."""
        rule, bound, days = violation.rule, violation.bound, violation.days
        if not (isinstance(rule, Run) and bound and bound.side == "least"):
            return False
        ends = [day + 1 for day in (days[0] - 1, days[-1] + 1) if -1 <= day <= len(inputs.days)]
        return not known[violation.nurse, ends].all()

    findings = [f for f in Review(compiled, matrix).findings if not may_go_on(f.violation)]
    return [
        Verdict(
            rule, compiled.wording.sentence(rule), [f for f in findings if f.source == rule.source]
        )
        for rule in rules
    ]
