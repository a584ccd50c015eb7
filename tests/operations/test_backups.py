import json
import random
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from zipfile import ZipFile

import pytest

from scheduling.files import backups
from scheduling.refusals import Refused

ROWS = [[1, "Zoë\n“O’Neill”", None], [2, "=1+1", True]]


@pytest.fixture
def path(tmp_path):
    return _written(tmp_path / "backup.zip", ROWS)


def _written(path, rows):
    with path.open("wb") as file:
        tables = [("staff", ["a", "b", "c"], rows)]
        backups.write(file, tables, migrations=[("app", "0001")], secret_key="key")
    return path


def _read(path):
    with backups.Backup(path) as backup:
        return list(backup.rows("staff")), backup.migrations, backup.secret_key


def _repack(path, change):
    with ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    with ZipFile(path, "w") as archive:
        for name, content in change(members).items():
            archive.writestr(name, content)


def test_values_keep_all_their_digits(tmp_path):
    moment = datetime(2027, 3, 28, 0, 59, 59, 999999, UTC)
    rows = [[moment, date(2027, 2, 1), Decimal("17.0050")], [timedelta(1, 1), b"\0\xff", 0.1]]
    assert _read(_written(tmp_path / "b", rows))[0] == [
        ["2027-03-28T00:59:59.999999+00:00", "2027-02-01", "17.0050"],
        ["P1DT00H00M01S", "AP8=", 0.1],
    ]


def test_a_changed_bit_is_refused_or_changes_nothing(path):
    whole, refused, rng = path.read_bytes(), 0, random.Random(1)
    for place in range(len(whole)):
        damaged = bytearray(whole)
        damaged[place] ^= 1 << rng.randrange(8)
        path.write_bytes(damaged)
        try:
            assert _read(path) == (ROWS, {("app", "0001")}, "key")
        except Refused:
            refused += 1
    assert refused > len(whole) / 2


def test_a_file_cut_short_is_refused(path):
    whole = path.read_bytes()
    for length in range(0, len(whole), 7):
        path.write_bytes(whole[:length])
        with pytest.raises(Refused, match="is damaged"):
            _read(path)


@pytest.mark.parametrize(
    "change",
    [
        lambda members: members | {"tables/staff.jsonl": b'[1,"Eve",null]\n'},
        lambda members: {"manifest.json": members["manifest.json"]},
        lambda members: members | {"manifest.json": b"[]"},
        lambda members: members | {"manifest.json": b'{"product": "wardroster-backup"}'},
    ],
)
def test_a_sound_archive_with_other_contents_is_refused(path, change):
    _repack(path, change)
    with pytest.raises(Refused, match="is damaged"):
        _read(path)


def test_a_later_format_asks_for_an_upgrade(path):
    def later(members):
        return members | {
            "manifest.json": json.dumps(json.loads(members["manifest.json"]) | {"format": 99})
        }

    _repack(path, later)
    with pytest.raises(Refused, match="newer release"):
        _read(path)
