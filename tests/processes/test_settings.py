import os
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest
from kombu import Connection

from nsp_web import broker, data_folder, database, processes
from scheduling.management.serving import SOLVES_AT_ONCE


def test_processes_that_start_together_agree_on_the_secret(tmp_path):
    with ThreadPoolExecutor(8) as threads:
        (key,) = set(threads.map(data_folder.secret_key, [tmp_path] * 8))
    assert len(key) >= 50
    assert [path.name for path in tmp_path.iterdir()] == ["secret-key"]


def test_kernels_go_to_the_data_folder_only_if_the_package_cannot_be_written(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "environ", {})
    data_folder.keep_kernels(Path("/data"), if_read_only=tmp_path)
    assert os.environ == {}
    # Root can write to any folder that exists.
    data_folder.keep_kernels(Path("/data"), if_read_only=tmp_path / "absent")
    assert os.environ == {"NUMBA_CACHE_DIR": "/data/kernels"}


def test_a_database_url_keeps_its_own_options():
    url = "postgres://ward:p%40ss@db:5433/roster?sslmode=require"
    found = database.configure(url, Path("/data"))
    assert (found["PASSWORD"], found["PORT"], found["NAME"]) == ("p@ss", 5433, "roster")
    assert found["OPTIONS"].items() >= {"connect_timeout": 5, "sslmode": "require"}.items()


def test_the_embedded_broker_delivers_in_order_and_does_not_grow(tmp_path, settings):
    settings.DATA_DIR = tmp_path
    with Connection(f"sqlite:///{tmp_path}", transport=broker.Transport) as connection:
        queue = connection.SimpleQueue("chores", no_ack=True)
        queue.put(0)
        for number in range(20):
            queue.put(number + 1)
            assert queue.get_nowait().payload == number
        assert queue.channel._query_all("chores").count() == 2


@pytest.mark.parametrize(
    "damage",
    [
        Path.unlink,
        lambda file: file.write_bytes(b""),
        lambda file: file.write_bytes(b"not a database" * 1000),
        lambda file: file.write_bytes(file.read_bytes()[:4096]),
    ],
    ids=["deleted", "emptied", "overwritten", "cut short"],
)
@pytest.mark.parametrize("reader_is_first", [True, False])
def test_the_embedded_broker_mends_its_file(tmp_path, settings, damage, reader_is_first):
    settings.DATA_DIR = tmp_path
    with (
        Connection(f"sqlite:///{tmp_path}/one", transport=broker.Transport) as one,
        Connection(f"sqlite:///{tmp_path}/other", transport=broker.Transport) as other,
    ):
        writer, reader = (each.SimpleQueue("chores", no_ack=True) for each in (one, other))
        writer.put("before")
        assert reader.get_nowait().payload == "before"
        damage(tmp_path / "broker.sqlite3")
        if reader_is_first:
            with pytest.raises(reader.Empty):
                reader.get_nowait()
        writer.put("after")
        assert reader.get_nowait().payload == "after"
    with closing(sqlite3.connect(tmp_path / "broker.sqlite3")) as file:
        assert file.execute("SELECT name FROM kombu_queue").fetchall() == [("chores",)]


def test_the_largest_default_installation_leaves_postgresql_room_for_commands(monkeypatch):
    def most(commands):
        sizes = []
        for command in commands.values():
            monkeypatch.setattr(os, "environ", command.allowance.as_environment())
            found = database.configure("postgres://db/roster", Path("/data"))
            sizes.append(found["OPTIONS"]["pool"]["max_size"])
        return sum(sizes)

    web, worker = processes.web("127.0.0.1", 8000, 6), processes.workers(SOLVES_AT_ONCE)
    assert 6 * most(web) + most(worker) + most(processes.beat()) == 57  # as the manual says
