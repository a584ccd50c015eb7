import re
from pathlib import Path

import pytest

from solvers import evaluate
from solvers.formats import FormatError, dumps, read, write_roster

SMALL_WARD = Path(__file__).with_name("small-ward.txt")
TEXT = SMALL_WARD.read_text(encoding="utf-8")
LEGAL = {"Ada": ".DD....", "Bea": "DDD....", "Zoë": ".....N."}


def roster(**rows):
    return [[".DN".index(letter) for letter in row] for row in (LEGAL | rows).values()]


def read_bytes(tmp_path, data):
    (tmp_path / "ward.txt").write_bytes(data)
    return read(tmp_path / "ward.txt")


def test_the_penalty_adds_requests_and_cover():
    problem = read(SMALL_WARD).problem
    night_refused, day_imposed, one_over = 3, 2, 1
    assert evaluate(problem, roster()).rank == (0, 0, night_refused + day_imposed + one_over)
    assert evaluate(problem, roster(Zoë="......N")).score == 6 + 50


@pytest.mark.parametrize(
    ("rows", "broken"),
    [
        ({"Ada": "DDD...."}, None),
        ({"Bea": "DDN...."}, None),
        ({"Ada": ".ND...."}, "rest"),
        ({"Ada": ".NNN..."}, "most shifts of a kind"),
        ({"Bea": "D......"}, "minutes"),
        ({"Ada": ".DDDD.."}, "days in a row"),
        ({"Ada": ".D..DD."}, "days in a row"),
        ({"Ada": ".DD.DD."}, "days off"),
        ({"Bea": "DD....D"}, "weekends"),
    ],
)
def test_each_hard_rule_binds(rows, broken):
    violations = evaluate(read(SMALL_WARD).problem, roster(**rows)).violations
    hard = [found.rule and found.rule.source for found in violations if found.price == "hard"]
    assert hard == [broken]


@pytest.mark.parametrize(
    "data",
    [
        pytest.param(TEXT.encode("utf-8-sig"), id="byte-order mark"),
        pytest.param(TEXT.encode("utf-16"), id="UTF-16"),
        pytest.param(TEXT.encode("utf-16-be"), id="UTF-16 with no mark"),
        pytest.param(TEXT.replace("\n", "\r\n").encode(), id="CRLF"),
        pytest.param(TEXT.replace("\n", "\r").encode(), id="CR"),
        pytest.param(re.sub("[,|=\n]", r" \g<0>\t", TEXT).encode(), id="stray spaces"),
        pytest.param(TEXT.replace(",0", ",-0").encode(), id="minus zero"),
        pytest.param(TEXT.replace("\n", ",,\n").encode(), id="padded rows"),
        pytest.param(TEXT.replace(",", ";").encode(), id="semicolons"),
        pytest.param(TEXT.replace("Ada", '"Ada"').encode(), id="quotes"),
        pytest.param("# Süd\n".encode("cp1252") + TEXT.encode(), id="code page in a comment"),
    ],
)
def test_files_as_people_save_them_read_the_same(tmp_path, data):
    labelled = read_bytes(tmp_path, data)
    assert (labelled.nurses, labelled.shifts) == (tuple(LEGAL), ("D", "N"))
    assert dumps(labelled.problem) == dumps(read(SMALL_WARD).problem)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\n7\n", "\nseven\n", "line 3: the horizon must be a whole number, not 'seven'"),
        ("N,600,D", "N,600,E", "line 8: 'E' is not listed in SECTION_SHIFTS"),
        ("Bea,D=7", "Ada,D=7", "line 13: the ID 'Ada' is used twice"),
        ("N=2", "N2", "line 12: MaxShifts gives each shift once"),
        (",2,2,0", ",2,2", "line 13: expected 8 values"),
        ("Zoë,2,3", "Zoë,2,7", "line 18: the day must be from 0 to 6, not 7"),
        ("Ada,1,N,3", "Eve,1,N,3", "line 21: 'Eve' is not listed in SECTION_STAFF"),
        ("5,N,1,50", "5,N,1,-50", "line 31: WeightForUnder must be from 0"),
        ("SECTION_COVER", "SECTION_COVERS", "line 26: unknown SECTION_COVERS"),
        ("SECTION_DAYS_OFF", "SECTION_STAFF", "line 16: SECTION_STAFF must appear once"),
        (TEXT[TEXT.index("SECTION_COVER") :], "", "line 24: the file ends without a SECTION_COVER"),
    ],
    ids=lambda text: text[:20],
)
def test_a_fault_is_named_by_its_line(tmp_path, old, new, message):
    with pytest.raises(FormatError, match=re.escape(f"ward.txt: {message}")):
        read_bytes(tmp_path, TEXT.replace(old, new).encode())


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "is empty"),
        (b"nurse,0,1\n", "neither a JSON problem"),
        (TEXT.encode("cp1252"), "line 14: this is not Unicode text; save it as UTF-8"),
    ],
    ids=["empty", "roster", "code page"],
)
def test_other_files_are_refused(tmp_path, data, message):
    with pytest.raises(FormatError, match=message):
        read_bytes(tmp_path, data)


def test_a_roster_is_written_with_the_labels(tmp_path):
    write_roster(tmp_path / "roster.csv", read(SMALL_WARD), roster())
    assert (tmp_path / "roster.csv").read_text(encoding="utf-8").splitlines() == [
        "nurse,0,1,2,3,4,5,6",
        "Ada,,D,D,,,,",
        "Bea,D,D,D,,,,",
        "Zoë,,,,,,N,",
    ]
