"""Each release's backup of the made-up sample hospital opens whole. Never remake one."""

import csv
import json
from decimal import Decimal
from pathlib import Path
from zipfile import ZipFile

import pytest

from tests.processes.modes import CHIEFLY_EMBEDDED, installed

pytestmark = pytest.mark.processes

FOLDER = Path(__file__).parent / "released"
# A closed month and the open one after it, as that release exported them: lines, hours and pay.
BILLED = {"0.1.0.zip": ("2026-11-01", "2026-12-31", (5677, "48466.50", "1139929.85"))}
READ_EVERYTHING = """
import json
from django.apps import apps
from scheduling.planning.review.snapshots import version_snapshot
assert User.objects.get(username="head").check_password("sample")
assert all(version_snapshot(roster) for roster in Roster.objects.exclude(version=None))
models = apps.get_app_config("scheduling").get_models(include_auto_created=True)
print(json.dumps({model._meta.db_table: len(model._base_manager.all()) for model in models}))
"""


@pytest.mark.parametrize("mode", CHIEFLY_EMBEDDED)
@pytest.mark.parametrize("name", sorted({*BILLED, *(file.name for file in FOLDER.iterdir())}))
def test_a_released_backup_is_restored_whole(name, mode, tmp_path):
    first, last, expected = BILLED[name]
    with installed(mode, tmp_path) as site:
        site.run("restore", FOLDER / name)
        rows = json.loads(site.python(READ_EVERYTHING))
        site.run("export_billing", "--from", first, "--to", last, "--output", "billing.csv")
    with ZipFile(FOLDER / name) as archive:
        tables = json.loads(archive.read("manifest.json"))["tables"]
    saved = {table: tables[table]["rows"] for table in tables if table.startswith("scheduling_")}
    saved["scheduling_auditentry"] += 1  # the restore's own
    assert saved.items() <= rows.items()
    with (tmp_path / "billing.csv").open(encoding="utf-8-sig") as file:
        lines = list(csv.DictReader(file))
    sums = (str(sum(Decimal(line[column]) for line in lines)) for column in ("hours", "amount"))
    assert (len(lines), *sums) == expected
