"""The benchmark command, on instances small enough to score by hand."""

import shlex
import sys

import pytest

from benchmarks.nrp.__main__ import main
from benchmarks.nrp.table import report
from benchmarks.nrp.trial import Outcome

# One nurse may work three days in a row, so one of the four is left uncovered, at 100.
INSTANCE = """
SECTION_HORIZON
4
SECTION_SHIFTS
D,480,
SECTION_STAFF
A,D=4,1920,0,3,1,1,1
SECTION_DAYS_OFF
SECTION_SHIFT_ON_REQUESTS
SECTION_SHIFT_OFF_REQUESTS
SECTION_COVER
0,D,1,100,1
1,D,1,100,1
2,D,1,100,1
3,D,1,100,1
"""


@pytest.fixture
def command(tmp_path):
    for name in ("Ward1", "Ward2"):
        (tmp_path / f"{name}.txt").write_text(INSTANCE)
    return [str(tmp_path), "--results", str(tmp_path / "out"), "--methods", "exact", "--only", "2"]


def cells(table, first):
    rows = [[cell.strip() for cell in line.strip("|").split("|")] for line in table.splitlines()]
    return [row[1:] for row in rows if row[0] == first]


def saying(words):
    return ["--checker", shlex.join([sys.executable, "-c", f"print({words!r})"])]


def test_a_run_is_tabled_drawn_checked_and_not_repeated(command, tmp_path, capsys):
    assert main([*command, *saying("penalty 100")]) == 0
    first = capsys.readouterr()
    assert cells(first.out, "Ward2")[0][:3] == ["-", "100*", "-"]
    assert not cells(first.out, "Ward1")
    assert (tmp_path / "out" / "score-against-time.png").read_bytes().startswith(b"\x89PNG")

    (tmp_path / "Ward2.txt").write_text("no longer readable, so a second run would fail")
    assert main(command) == 0
    assert capsys.readouterr().out == first.out

    assert main([*command, *saying("penalty 99")]) == 1
    assert "scored 100, but the checker said penalty 99" in capsys.readouterr().out

    assert main([*command, "--again"]) == 1
    assert cells(capsys.readouterr().out, "Ward2")[0][1] == "failed"


def test_gaps_are_against_the_records_and_a_missing_roster_is_counted():
    scores = {"Instance1": 607, "Instance8": 1430, "Instance9": None}
    table = report(
        {
            name: {"auto 60 s": Outcome("feasible", 60, score, peak_megabytes=300)}
            for name, score in scores.items()
        }
    )
    assert cells(table, "Instance8") == [["1300", "1430", "10.00%", "60.0", "300"]]
    assert cells(table, "Instances 1 to 19") == [
        ["auto 60 s", "2 of 3", "1", "5.00%", "10.00%", "300"]
    ]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--only", "7-9"], "matches '7-9'"),
        (["--methods", "magic"], "'magic' is not one of auto"),
        (["--methods", "auto:soon"], "seconds above 0"),
        (["--checker", "no-such-checker"], "cannot run the checker"),
    ],
)
def test_a_bad_option_is_named_before_anything_runs(command, options, cause, capsys):
    with pytest.raises(SystemExit):
        main([*command, *options])
    assert cause in capsys.readouterr().err
