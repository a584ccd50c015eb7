"""An empty installation in either mode. A hospital's has a database and a Redis of its own."""

import os
import shutil
from contextlib import contextmanager
from urllib.parse import urlsplit
from uuid import uuid4

import psycopg
import pytest

from tests.processes.installation import Installation, Running, free_port

MODES = ["embedded", pytest.param("hospital", marks=pytest.mark.hospital)]
# For a slow test: one mode every time, and the other in a thorough run.
CHIEFLY_HOSPITAL = [pytest.param("embedded", marks=pytest.mark.thorough), MODES[1]]
CHIEFLY_EMBEDDED = [
    "embedded",
    pytest.param("hospital", marks=[pytest.mark.hospital, pytest.mark.thorough]),
]


@contextmanager
def installed(mode, folder):
    if mode == "embedded":
        with Installation(folder) as installation:
            yield installation
        return
    with (
        _database() as database,
        Redis(folder) as redis,
        Installation(
            folder, DATABASE_URL=database, REDIS_URL=redis.url, WEB_PROCESSES="2"
        ) as installation,
    ):
        installation.redis = redis
        yield installation


@contextmanager
def _database():
    url, name = os.environ.get("WARDROSTER_TEST_POSTGRES"), f"wardroster_test_{uuid4().hex}"
    if not url:
        pytest.skip("Needs PostgreSQL: set WARDROSTER_TEST_POSTGRES=postgres://USER@HOST/postgres.")
    with psycopg.connect(url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(url)._replace(path=f"/{name}").geturl()
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


class Redis:
    def __init__(self, folder):
        self.folder, self.port = folder, free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"

    def __enter__(self):
        if not shutil.which("redis-server"):
            pytest.skip("Needs Redis: there is no redis-server on the PATH.")
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    def start(self):
        line = ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.running = Running(line, self.folder / "redis.txt", cwd=self.folder)
        self.running.wait_for("Ready to accept connections")

    def stop(self):
        self.running.stop()
