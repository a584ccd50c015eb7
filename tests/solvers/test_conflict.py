from dataclasses import replace

import numpy as np
from hypothesis import given

from solvers import Cover, Pattern, Problem, Stability, Total, at_least, at_most, conflict, solve
from solvers.conflict import find_conflict
from tests.solvers.brute_force import optimum
from tests.solvers.strategies import problems, seeded


def _with_only(problem, parts):
    rules = []
    for rule in problem.rules:
        if isinstance(rule, Cover | Stability):
            rules += [rule] if (rule.source, None) in parts else []
        elif nurses := tuple(n for n in rule.nurses if (rule.source, n) in parts):
            rules.append(replace(rule, nurses=nurses))
    return replace(problem, rules=rules)


@seeded(80)
@given(problems(most_rosters=40, most_rules=6))
def test_a_conflict_is_impossible_and_needs_every_part(problem):
    rules = [replace(rule, source=str(index)) for index, rule in enumerate(problem.rules)]
    problem = replace(problem, rules=rules)
    found = find_conflict(problem, time_limit=300)
    assert (found is None) == (optimum(problem) is not None)
    if found is not None:
        parts = {(source, nurse) for source, nurses in found.items() for nurse in nurses or [None]}
        assert optimum(_with_only(problem, parts)) is None
        assert all(optimum(_with_only(problem, parts - {part})) is not None for part in parts)


def _ward(size, *rules):
    """Everyone works at least two of three days."""
    works = Total(
        nurses=tuple(range(size)),
        days=(0, 1, 2),
        weights=((0, 1),),
        bounds=(at_least(2),),
        source="hours",
    )
    return Problem(
        allowed=np.ones((size, 3, 2)), cost=np.zeros((size, 3, 2)), rules=(works, *rules)
    )


def test_the_last_of_many_nurses_is_found_in_a_few_small_solves(monkeypatch):
    sizes = []

    def counted(problem, **options):
        sizes.append(problem.nurses)
        return solve(problem, **options)

    monkeypatch.setattr(conflict, "solve", counted)
    problem = _ward(120, Pattern(nurses=(119,), steps=((1,),), starts=(0, 1), source="never"))
    assert find_conflict(problem, time_limit=300) == {"hours": (119,), "never": (119,)}
    assert len(sizes) < 10
    assert set(sizes) == {1}


def test_a_rule_between_two_nurses_is_named_with_theirs_alone():
    apart = Cover(nurses=(3, 7), days=(0, 1, 2), shifts=(1,), bounds=(at_most(3),), source="apart")
    assert find_conflict(_ward(9, apart), time_limit=300) == {"apart": (), "hours": (3, 7)}


def test_nothing_is_claimed_without_time_to_prove_it():
    problem = _ward(1, Pattern(nurses=(0,), steps=((1,),), source="never"))
    assert find_conflict(problem, time_limit=0) is None


def test_no_rule_is_blamed_for_a_cell_that_allows_nothing():
    assert find_conflict(replace(_ward(1), allowed=np.zeros((1, 3, 2))), time_limit=300) == {}
