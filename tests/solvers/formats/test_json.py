import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solvers import Run, at_most, evaluate
from solvers.formats import FormatError, dumps, loads, read
from tests.solvers.strategies import problems, seeded

# Stored runs hold this version, so every later release must open this file unchanged.
VERSION_1 = Path(__file__).with_name("version-1.json")


def edited(path, value):
    document = parent = json.loads(VERSION_1.read_text())
    for key in path[:-1]:
        parent = parent[key]
    parent[path[-1]] = value
    return json.dumps(document)


def every_path(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield (*path, key)
            yield from every_path(value[key], (*path, key))


@seeded(100)
@given(problems(most_rules=6))
def test_a_problem_survives_the_round_trip(problem):
    copy = loads(dumps(problem))
    assert copy.rules == problem.rules
    for name in ("allowed", "cost", "before", "after"):
        assert np.array_equal(getattr(copy, name), getattr(problem, name))


def test_a_version_1_file_still_means_the_same():
    labelled = read(VERSION_1)
    assert (labelled.nurses, labelled.shifts) == (("Ada", "Bea"), ("D", "N"))
    judged = evaluate(labelled.problem, [[0, 0, 0], [1, 1, 2]])
    cell, minutes, run, group, pair = 4, 2 * 120, 30, 7, 1000
    assert judged.rank == (0, 1, cell + minutes + run + group + pair)
    assert evaluate(labelled.problem, [[1, 0, 2], [1, 1, 0]]).hard_violations == 4


def test_labels_are_optional(tmp_path):
    path, problem = tmp_path / "problem.anything", read(VERSION_1).problem
    path.write_text(dumps(problem))
    assert (read(path).nurses, read(path).shifts) == (("0", "1"), ("1", "2"))
    path.write_text(dumps(problem, nurses=["Zoë", "Bea"], shifts=["D", "N"]))
    assert read(path).nurses == ("Zoë", "Bea")
    with pytest.raises(ValueError, match="one label for each"):
        dumps(problem, shifts=["off", "D", "N"])


def test_numpy_integers_in_a_rule_are_written():
    rule = Run(nurses=tuple(np.arange(1)), shifts=(np.int8(1),), bounds=(at_most(np.int64(2)),))
    assert loads(dumps(replace(read(VERSION_1).problem, rules=(rule,)))).rules == (rule,)


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["version"], 2, "version 2 and this release reads up to version 1; upgrade"),
        (["format"], "other", "not a problem file"),
        (["days"], None, '$: "days" is missing'),
        (["days"], 10**8, "too many to hold"),
        (["days"], True, "$.days: expected a whole number"),
        (["nurses", 1], "Ada", "$.nurses[1]: expected a label"),
        (["allowed", 0, 1], 3, "$.allowed[0][1]: expected a whole number from 0 to 2, found 3"),
        (["allowed", 1], [0, 0, 1], "nurse 0, day 0 is listed twice"),
        (["cost", 0], [0, 0, 1], "$.cost[0][2:]: expected a list of 3"),
        (["cost", 0, 2], 0.5, "found 0.5"),
        (["before", 1], [1], "$.before[1]: expected a list of 2"),
        (["rules", 0, "kind"], "rest", '$.rules[0].kind: expected one of "cover"'),
        (["rules", 0, "nurse"], [0], '$.rules[0]: unknown key "nurse"'),
        (["rules", 0, "weights"], [1], "$.rules[0].weights: expected a list of 2"),
        (["rules", 0, "bounds", 0, 0], "min", "$.rules[0].bounds[0][0]"),
        (["rules", 0, "bounds", 0, 2], -1, "$.rules[0].bounds[0][2]"),
        (["rules", 1, "nurses"], [2], "$.rules[1].nurses[0]"),
        (["rules", 1, "nurses"], [1, 1], "1 is listed twice"),
        (["rules", 1, "weights"], [[0, 1, 1]] * 2, "one for each of 3 days"),
        (["rules", 2, "span"], [2, 1], "the first day comes after the last"),
        (["rules", 3, "steps"], [], "at least one step"),
        (["rules", 3, "price"], "soft", '"hard", "shortfall" or a number'),
        (["rules", 4, "groups", 0, 0], [1, 3], "$.rules[4].groups[0][0][1]"),
        (["rules", 5, "ranks", 1, 0, 0], -2, "$.rules[5].ranks[1][0][0]"),
    ],
)
def test_a_fault_is_named_by_its_path(path, value, message):
    with pytest.raises(FormatError, match=re.escape(message)):
        loads(edited(path, value))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{\n"days": 3,\n}', "line 3, column 1: this is not valid JSON"),
        ('{"days": 3, "days": 4}', '"days" is given twice'),
        ("[]", "expected an object"),
        ("[" * 100_000, "nested"),
    ],
    ids=["syntax", "repeat", "list", "deep"],
)
def test_broken_json_is_explained(text, message):
    with pytest.raises(FormatError, match=message):
        loads(text)


@seeded(400)
@given(
    st.sampled_from(list(every_path(json.loads(VERSION_1.read_text())))),
    st.sampled_from([None, -1, 0, 3, 10**30, 1.5, float("nan"), "x", [], [[]], [7], {}, False]),
)
def test_whatever_is_accepted_can_be_judged(path, value):
    try:
        problem = loads(edited(path, value))
    except FormatError:
        return
    everyone_off = np.zeros((problem.nurses, problem.days), dtype=int)
    assert (
        evaluate(problem, everyone_off).rank == evaluate(loads(dumps(problem)), everyone_off).rank
    )
