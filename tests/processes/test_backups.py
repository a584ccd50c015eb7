"""`backup` and `restore` on real installations. Django's own `dumpdata` says what each holds."""

import json
import sqlite3
import stat
from contextlib import closing
from zipfile import ZipFile

import psycopg
import pytest

from tests.processes.installation import Installation, eventually
from tests.processes.long_run import LOAD
from tests.processes.modes import CHIEFLY_HOSPITAL, installed

pytestmark = pytest.mark.processes

TRAIL = "SELECT what FROM scheduling_auditentry WHERE area = 'backups'"
SAVE_WHILE_HIRING = """
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from scheduling.services.operations.backups import saving
read, other_connection = saving._rows, ThreadPoolExecutor(1)
def hire_then_read(model, read=read, pool=other_connection, create=Nurse.objects.create):
    pool.submit(create, name="New", staff_number=model._meta.db_table[-20:]).result()
    return read(model)
before, saving._rows = Nurse.objects.count(), hire_then_read
saving.save(to=Path("busy.zip"))
print(before, Nurse.objects.count())
"""


def _place(folder, name):
    (folder / name).mkdir()
    return folder / name


def _contents(site):
    """Every row, but for the audit entries of backups and restores, whose words come second."""
    lines = site.run("dumpdata", "--all", "--format", "jsonl").stdout.splitlines()
    rows = sorted(map(json.loads, filter(None, lines)), key=lambda r: (r["model"], str(r["pk"])))
    own = [row for row in rows if row["fields"].get("area") == "backups"]
    trail = [row["fields"]["what"] for row in sorted(own, key=lambda row: row["pk"])]
    return [row for row in rows if row not in own], trail


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("source")) as site:
        site.load(LOAD)
        generating = site.start("generate", "--ward", "general", "--time-limit", "600")
        eventually(
            lambda: site.sql("SELECT 1 FROM scheduling_run WHERE best IS NOT NULL"), "a roster"
        )
        generating.stop()  # which keeps its best roster
        site.file = site.folder / "saved.zip"
        site.run("backup", site.file)
        site.contents, site.trail = _contents(site)
        yield site


@pytest.mark.parametrize("mode", CHIEFLY_HOSPITAL)
def test_everything_comes_back_and_can_be_saved_again(source, mode, tmp_path):
    with installed(mode, _place(tmp_path, "up")) as site:
        if mode == "hospital":
            site.migrate()  # as docker-compose.yml has done by then
        site.run("restore", source.file)
        contents, [restored] = _contents(site)
        assert contents == source.contents
        assert restored.startswith("Restored the backup of 2")
        assert f"from {source.file}," in restored
        assert (site.data / "secret-key").read_text() == (source.data / "secret-key").read_text()
        assert "already an installation" in site.refusal("restore", source.file)

        # New rows get ids of their own, and are not in a backup that had begun.
        before, after = map(int, site.python(SAVE_WHILE_HIRING).split())
        assert after > before > 0
    with Installation(_place(tmp_path, "down")) as back:
        back.run("restore", site.folder / "busy.zip")
        contents, trail = _contents(back)
        assert contents == source.contents
        assert [trail[0], len(trail)] == [restored, 2]


def test_a_backup_is_in_the_audit_trail(source):
    [saved] = source.trail
    assert saved.startswith(f"Saved a backup to {source.file}, not encrypted, as the server’s user")


@pytest.mark.thorough
def test_an_encrypted_backup_comes_back_only_with_its_passphrase(source, installation):
    file, words = installation.folder / "saved.zip.age", "five words picked at random"
    source.run("backup", file, BACKUP_PASSPHRASE=words)
    assert file.read_bytes().startswith(b"age-encryption.org/v1")
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    said = installation.refusal("restore", file, BACKUP_PASSPHRASE=words.title())
    assert "That passphrase does not open" in said
    assert not (installation.data / "wardroster.sqlite3").exists()

    (installation.folder / "words").write_text(f"{words}\n")
    installation.run("restore", file, "--passphrase-file", "words")
    assert _contents(installation)[0] == source.contents


@pytest.mark.hospital
@pytest.mark.thorough
def test_more_stars_than_postgresql_holds_do_not_stop_a_move_to_it(installation, tmp_path):
    installation.migrate()
    installation.python(
        "from pathlib import Path; from scheduling.services.operations import backups\n"
        "Ward.objects.create(name='Oak', slug='oak', star_allowance=40000)\n"
        "print(backups.save(to=Path('stars.zip')))"
    )
    with installed("hospital", _place(tmp_path, "up")) as site:
        site.run("restore", installation.folder / "stars.zip")
        assert site.sql("SELECT star_allowance FROM scheduling_ward") == (32767,)


def test_a_backup_is_private_and_replaces_only_a_backup(source):
    assert stat.S_IMODE(source.file.stat().st_mode) == 0o600
    source.run("backup", source.file)
    assert "is not a backup" in source.refusal("backup", source.data / "wardroster.sqlite3")
    assert "Cannot write" in source.refusal("backup", source.folder / "absent" / "saved.zip")
    assert source.sql("SELECT name FROM scheduling_hospital") == ("Sample Hospital",)
    assert not list(source.folder.rglob("*.part"))


def test_a_damaged_file_touches_nothing(source, installation):
    damaged, whole = installation.folder / "damaged.zip", source.file.read_bytes()
    middle = len(whole) // 2
    damaged.write_bytes(whole[:middle] + bytes(200) + whole[middle + 200 :])
    assert "is damaged" in installation.refusal("restore", damaged)
    assert not (installation.data / "wardroster.sqlite3").exists()
    assert "nothing to back up" in installation.refusal("backup", "empty.zip")


@pytest.mark.hospital
def test_an_empty_database_that_wardroster_is_running_on_is_refused(source, tmp_path):
    with installed("hospital", tmp_path) as site:
        with psycopg.connect(site.environment["DATABASE_URL"], application_name="wardroster"):
            assert "is running on this database" in site.refusal("restore", source.file)
        assert site.sql("SELECT count(*) FROM pg_tables WHERE schemaname = 'public'") == (0,)


def test_serve_backs_up_an_older_database_before_it_upgrades_it(installation, tmp_path):
    installation.run("migrate", "scheduling", "0001")  # and the libraries' tables are to come
    with closing(sqlite3.connect(installation.data / "wardroster.sqlite3")) as database, database:
        database.execute(
            "INSERT INTO scheduling_hospital (id, name, is_sample, requires_second_step, currency)"
            " VALUES (1, 'Old', 0, 0, 'GBP')"
        )
    serving = installation.serve()
    [file] = (installation.data / "backups").iterdir()
    assert str(file) in serving.output
    assert str(file) in installation.sql(TRAIL)[0]
    assert "already running" in installation.refusal("restore", file)
    with ZipFile(file) as archive:
        applied = json.loads(archive.read("manifest.json"))["migrations"]
    assert {app for app, _name in applied} == {"auth", "contenttypes", "scheduling"}
    with Installation(_place(tmp_path, "new")) as new:
        new.run("restore", file)
        new.run("migrate", "--check")
        assert new.sql("SELECT name FROM scheduling_hospital") == ("Old",)
        assert new.sql(TRAIL)[0].startswith("Restored the backup")
