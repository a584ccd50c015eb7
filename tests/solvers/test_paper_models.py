import csv
import json

import pytest

from benchmarks.papers import INSTANCES, bundled, load, spread
from benchmarks.papers.__main__ import main
from solvers import Status, evaluate, solve
from solvers.formats import FormatError


def changed(tmp_path, name, **members):
    path = tmp_path / "instance.json"
    original = json.loads((INSTANCES / f"{name}.json").read_text())
    path.write_text(json.dumps(original | {"best": None} | members))
    return path


def test_every_size_is_bundled():
    assert len(bundled()) == 10


@pytest.mark.parametrize("path", bundled(), ids=lambda path: path.stem)
def test_the_best_roster_is_legal_and_has_its_stated_value(path):
    case = load(path)
    judged = evaluate(case.problem, case.best.roster)
    assert judged.legal
    assert case.value(judged.score) == json.loads(path.read_text())["best"]["value"]
    assert case.gap(judged.score) == 0
    assert case.gap(judged.score + 1) > 0


@pytest.mark.parametrize("name", ["history-30x14", "swapping-32x28"])
def test_exact_proves_the_proven_optimum(name):
    case = load(INSTANCES / f"{name}.json")
    result = solve(case.problem, method="exact", threads=2, time_limit=600)
    assert (result.status, case.value(result.score)) == (Status.OPTIMAL, case.best.value)


@pytest.mark.parametrize(
    ("name", "letter", "sources"),
    [
        ("swapping-32x28", "M", {"cover", "load"}),
        ("stable-10x7", "N", {"cover", "no NNN", "total of N", "total of X"}),
        ("history-30x14", "E", {"days off", "weekly day off", "team size"}),
    ],
)
def test_a_nurse_who_never_rests_breaks_the_rules(name, letter, sources):
    case = load(INSTANCES / f"{name}.json")
    roster = case.best.roster.copy()
    roster[0] = case.letters.index(letter)
    assert {found.rule.source for found in evaluate(case.problem, roster).violations} >= sources


@pytest.mark.parametrize("shifts", [2, 3, 4])
def test_the_last_shift_of_the_previous_day_rules_out_the_first(tmp_path, shifts):
    penalty = [[[0, *[9] * (shifts - 1)]], *[[[5, *[0] * (shifts - 1)]]] * (shifts - 1)]
    previous = ["N", *"X" * (shifts - 1)]
    path = changed(tmp_path, "swapping-32x28", cover=1, penalty=penalty, previous_day=previous)
    assert solve(load(path).problem, method="exact", threads=1).score == 9 + 5


def test_the_command_needs_no_best_and_writes_the_roster(tmp_path, capsys):
    output = tmp_path / "roster.csv"
    path = changed(tmp_path, "swapping-32x28")
    assert main([str(path), "--method", "exact", "--output", str(output)]) == 0
    assert capsys.readouterr().out.splitlines()[1].split()[:3] == ["instance", "optimal", "355"]
    _, *rows = csv.reader(output.read_text().splitlines())
    assert [[row[1] for row in rows].count(cell) for cell in ("M", "E", "N", "")] == [8] * 4


def test_with_no_file_the_command_lists_every_instance(capsys):
    assert main(["--method", "exact", "--time-limit", "1e-9"]) == 3
    names = [line.split()[0] for line in capsys.readouterr().out.splitlines()[1:-1]]
    assert names == [path.stem for path in bundled()]


def test_the_spread_command_counts_legal_seeds(capsys):
    assert spread.main(["--seeds", "2"]) == 0
    assert "legal on 2 of 2 seeds" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("name", "members", "message"),
    [
        ("stable-10x7", {"lists": [["M,(E,M)"]]}, r"\$.lists\[0\]\[0\]: .* at most once"),
        ("stable-10x7", {"priority": [1]}, r"\$.priority: expected a list of 10"),
        ("stable-10x7", {"lists": None}, "no paper's instance"),
        ("swapping-32x28", {"penalty": [[[0] * 5]]}, "2, 3 or 4 shifts"),
        ("history-30x14", {"team": {"M": 12}}, r'\$.team: "E" is missing'),
    ],
)
def test_a_malformed_instance_names_the_place(tmp_path, name, members, message):
    with pytest.raises(FormatError, match=message):
        load(changed(tmp_path, name, **members))
