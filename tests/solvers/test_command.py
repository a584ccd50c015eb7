import csv
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.papers import INSTANCES, load
from solvers import evaluate
from solvers.command import main
from solvers.formats import dumps

ROOT = Path(__file__).parents[2]
SMALL_WARD = Path(__file__).parent / "formats" / "small-ward.txt"


def solve_file(*arguments):
    return main(["solve", "--method", "exact", *map(str, arguments)])


def test_json_has_the_fixed_keys_and_the_roster_is_written(tmp_path, capsys):
    assert solve_file(SMALL_WARD, "--json", "--output", tmp_path / "roster.csv") == 0
    printed = capsys.readouterr()
    summary = json.loads(printed.out)
    assert summary.pop("seconds") >= 0
    # All is met but Ada's wish for a night, which would leave the next day short.
    expected = {"status": "optimal", "score": 3, "bound": 3, "shortfall": 0, "hard_violations": 0}
    assert summary == expected
    assert printed.err == ""
    assert (tmp_path / "roster.csv").read_text(encoding="utf-8").count("\n") == 4


def test_an_impossible_problem_exits_1_and_writes_nothing(tmp_path, capsys):
    path = tmp_path / "ward.txt"
    path.write_bytes(SMALL_WARD.read_bytes().replace(b"2400,960", b"9000,8000"))
    assert solve_file(path, "--output", tmp_path / "roster.csv") == 1
    assert "no roster can meet every hard rule" in capsys.readouterr().out
    assert not (tmp_path / "roster.csv").exists()


def test_finding_nothing_in_time_exits_3(capsys):
    assert solve_file(SMALL_WARD, "--time-limit", "1e-9") == 3
    assert "try a longer --time-limit" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.txt"], "missing.txt: cannot be opened"),
        ([__file__], "line 1: "),
        ([SMALL_WARD, "--time-limit", "soon"], "a number of seconds above 0"),
        ([SMALL_WARD, "--threads", "0"], "a whole number from 1"),
        ([SMALL_WARD, "--method", "guess"], "bilevel"),
        ([SMALL_WARD, "--output", "missing/roster.csv"], "the folder missing does not exist"),
        ([SMALL_WARD.with_name("version-1.json"), "--method", "bilevel"], "the Stability rule"),
    ],
)
def test_bad_input_exits_2_with_its_cause(arguments, message, capsys):
    with pytest.raises(SystemExit) as ended:
        solve_file(*arguments)
    assert ended.value.code == 2
    assert message in capsys.readouterr().err


def test_the_problem_file_is_never_overwritten(tmp_path):
    path = tmp_path / "ward.txt"
    path.write_bytes(SMALL_WARD.read_bytes())
    with pytest.raises(SystemExit):
        solve_file(path, "--output", path)
    assert path.read_bytes() == SMALL_WARD.read_bytes()


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_best_roster(tmp_path, stop):
    problem = load(INSTANCES / "stable-20x7.json").problem
    path, output = tmp_path / "problem.json", tmp_path / "roster.csv"
    path.write_text(dumps(problem))
    command = [sys.executable, "-m", "solvers", "solve", path, "--method", "exact", "--json"]
    command += ["--time-limit", "3600", "--output", output]
    screen, terminal = os.openpty()
    process = subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=terminal)
    os.close(terminal)
    try:
        shown = b""
        while b"score" not in shown:
            shown += os.read(screen, 1024) or pytest.fail(f"it ended after {shown!r}")
        process.send_signal(stop)
        summary = json.loads(process.communicate(timeout=120)[0])
    finally:
        process.kill()
        os.close(screen)
    assert (process.returncode, summary["status"]) == (0, "feasible")
    _, *rows = csv.reader(output.read_text().splitlines())
    roster = [[int(cell or 0) for cell in row[1:]] for row in rows]
    assert evaluate(problem, roster).rank == (0, 0, summary["score"])
