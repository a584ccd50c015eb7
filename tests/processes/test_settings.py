import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from kombu import Connection

from nsp_web import broker, data_folder, database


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
