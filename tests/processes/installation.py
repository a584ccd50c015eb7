"""A real installation for a test: its own data folder, its own processes, and the real clock."""

import atexit
import os
import socket
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress
from functools import cache
from http.client import HTTPConnection
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp
from urllib.parse import urlsplit
from uuid import uuid4

import psutil
import psycopg

ROOT = Path(__file__).parents[2]
PATIENCE = 240  # seconds: far more than anything takes, so that only a hang reaches it
_SETTINGS = {
    *("DJANGO_SETTINGS_MODULE", "DATABASE_URL", "REDIS_URL", "DEMO_PASSWORD", "SECRET_KEY"),
    *("DEBUG", "ALLOWED_HOSTS", "BEHIND_HTTPS_PROXY", "EMAIL_URL", "SITE_URL", "LOG_LEVEL"),
    "WEB_PROCESSES",
}
_MIGRATE = "from django.core.management import call_command as run; run('migrate', verbosity=0)\n"
_IMAGES = TemporaryDirectory(prefix="wardroster-databases-")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def eventually(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, f"Waited in vain for {what}."
        time.sleep(0.05)
    return value


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


class Running:
    """A command in the background."""

    def __init__(self, line, log, **options):
        self.log = log
        with log.open("w") as file:
            self.process = subprocess.Popen(
                line, stdout=file, stderr=file, start_new_session=True, **options
            )

    @property
    def output(self):
        return self.log.read_text()

    def wait_for(self, text):
        eventually(lambda: text in self.output or self.process.poll() is not None, repr(text))
        assert text in self.output, self.output
        return self

    def family(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def child(self, word):
        """The process it started that has this word on its command line."""
        children = psutil.Process(self.process.pid).children()
        return next(child for child in children if is_alive(child) and word in child.cmdline())

    def stop(self):
        self.process.terminate()
        return self.process.wait(PATIENCE)


class Installation:
    def __init__(self, folder, *, command=(sys.executable, ROOT / "manage.py"), **environment):
        self.folder, self.data, self.command = folder, folder / "data", list(command)
        inherited = {name: value for name, value in os.environ.items() if name not in _SETTINGS}
        self.environment = inherited | {"WARDROSTER_DATA": "data"} | environment
        self.port = free_port()
        self.address = f"http://127.0.0.1:{self.port}"
        self.started = []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for running in self.started:
            running.process.terminate()
        for running in self.started:
            running.process.wait(PATIENCE)
            print(running.output)  # pytest shows it if the test failed

    def run(self, *arguments, code=0, **environment):
        finished = subprocess.run(
            [*self.command, *map(str, arguments)],
            cwd=self.folder,
            env=self.environment | environment,
            capture_output=True,
            text=True,
            timeout=PATIENCE,
        )
        assert finished.returncode == code, finished.stdout + finished.stderr
        return finished

    def migrate(self):
        self.load("")

    def load(self, code):
        """Replaces the database with a migrated one on which `code` has run, on SQLite even
        while serving.

        Returns the last line that it printed. Each `code` is run once for all SQLite installations.
        """
        if url := self.environment.get("DATABASE_URL"):
            name, template = urlsplit(url).path[1:], _migrated_on_postgres()
            _on_postgres(f"DROP DATABASE {name}", f"CREATE DATABASE {name} TEMPLATE {template}")
            return self.python(f"print()\n{code}") if code else ""
        image, printed = _database_after(code)
        self.data.mkdir(mode=0o700, exist_ok=True)
        with (
            closing(sqlite3.connect(image)) as source,
            closing(sqlite3.connect(self.data / "wardroster.sqlite3", 30)) as own,
        ):
            source.backup(own)
        return printed

    def refusal(self, *arguments, **environment):
        said = self.run(*arguments, code=1, **environment).stderr
        assert "Traceback" not in said, said
        return said

    def python(self, code):
        """Runs it with Django set up and the models imported. Returns the last line printed."""
        printed = self.run("shell", "--command", code).stdout
        return printed.splitlines()[-1]

    def start(self, *arguments, **environment):
        running = Running(
            [*self.command, *map(str, arguments)],
            self.folder / f"output-{len(self.started)}.txt",
            cwd=self.folder,
            env=self.environment | environment,
        )
        self.started.append(running)
        return running

    def serve(self, *arguments, **environment):
        running = self.start("serve", "--port", self.port, *arguments, **environment)
        return running.wait_for("Wardroster is at")

    def get(self, path, **headers):
        """One request, with no redirect followed. The body is in `text`."""
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)) as site:
            site.request("GET", path, headers={k.replace("_", "-"): v for k, v in headers.items()})
            response = site.getresponse()
            response.text = response.read().decode(errors="replace")
            return response

    def sql(self, statement):
        """The first row. This sees the database as it is, through none of the app's code."""
        url = self.environment.get("DATABASE_URL")
        file = self.data / "wardroster.sqlite3"
        with closing(psycopg.connect(url) if url else sqlite3.connect(file, 30)) as database:
            cursor = database.execute(statement)
            rows = cursor.fetchall() if cursor.description else []
            database.commit()
        return rows[0] if rows else None


@cache
def _database_after(code):
    site = Installation(Path(mkdtemp(dir=_IMAGES.name)), PYTHONPATH=str(ROOT))
    if code:
        site.migrate()
    printed = site.python(f"print()\n{code or _MIGRATE}")
    site.sql(f"VACUUM INTO '{site.folder / 'image'}'")
    return site.folder / "image", printed


def _on_postgres(*statements):
    with psycopg.connect(os.environ["WARDROSTER_TEST_POSTGRES"], autocommit=True) as server:
        for statement in statements:
            server.execute(statement)


@cache
def _migrated_on_postgres():
    """The name of a database to copy, since migrating takes ten seconds."""
    name, server = (
        f"wardroster_test_{uuid4().hex}",
        urlsplit(os.environ["WARDROSTER_TEST_POSTGRES"]),
    )
    _on_postgres(f"CREATE DATABASE {name}")
    atexit.register(_on_postgres, f"DROP DATABASE {name} WITH (FORCE)")
    url = server._replace(path=f"/{name}").geturl()
    folder = Path(mkdtemp(dir=_IMAGES.name))
    Installation(folder, PYTHONPATH=str(ROOT), DATABASE_URL=url).python(f"{_MIGRATE}print()")
    return name
