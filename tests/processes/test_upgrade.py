"""A made-up hospital with an eventful past, stored by release 0.1.0. Never remake its files.

It has two wards that share a nurse, fixed days, leave before and after publishing, sickness with
and without a new version, recorded work, a promotion, a leaver, two closed months and back pay.
"""

import gzip
import json
from pathlib import Path

import pytest

from tests.processes.modes import installed

pytestmark = pytest.mark.processes

STORED = Path(__file__).parents[1] / "releases" / "0.1.0"


def _figures(site):
    return json.loads(site.python(f"exec({(STORED / 'figures.py').read_text()!r}, {{}})"))


def _expected():
    figures = json.loads((STORED / "figures.json").read_text())
    # The release left recorded work out of the balance: Eve stayed two hours late.
    figures["hours"]["oak"]["5"] += 120
    return figures


def test_its_data_folder_migrates_with_every_figure_as_it_was(tmp_path):
    with installed("embedded", tmp_path) as site:
        site.data.mkdir(mode=0o700)
        database = gzip.decompress((STORED / "ward.sqlite3.gz").read_bytes())
        (site.data / "wardroster.sqlite3").write_bytes(database)
        site.run("migrate")
        assert _figures(site) == _expected()


@pytest.mark.hospital
def test_its_backup_is_restored_with_every_figure_as_it_was(tmp_path):
    with installed("hospital", tmp_path) as site:
        site.run("restore", STORED / "ward.zip")
        assert _figures(site) == _expected()
