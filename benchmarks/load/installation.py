"""A temporary installation, and the trials that run against it in processes of their own."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from urllib.error import URLError
from urllib.parse import urlsplit
from urllib.request import urlopen
from uuid import uuid4

import psycopg

_WARDROSTER = (sys.executable, "-c", "from nsp_web.cli import main; main()")


def _free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


class Installation:
    def __init__(self, endings: ExitStack) -> None:
        self._endings, self.port = endings, _free_port()
        self.environment = os.environ | {
            "WARDROSTER_DATA": endings.enter_context(tempfile.TemporaryDirectory()),
            "DJANGO_SETTINGS_MODULE": "nsp_web.settings",
            "DATABASE_URL": "",
            "REDIS_URL": "",
            "EMAIL_URL": "",
            "BENCHMARK_PORT": str(self.port),
        }

    def start(self, *line: object) -> None:
        words = list(map(str, line))
        process = subprocess.Popen(words, env=self.environment, stdout=subprocess.DEVNULL)
        self._endings.callback(process.wait)
        self._endings.callback(process.terminate)

    def _output(self, *line: object) -> str:
        words = list(map(str, line))
        return subprocess.check_output(words, env=self.environment, text=True).rstrip()

    def command(self, *arguments: object) -> str:
        return self._output(*_WARDROSTER, *arguments)

    def trial(self, name: str, *arguments: object) -> str:
        return self._output(sys.executable, "-m", f"benchmarks.load.{name}", *arguments)

    def serve(self, *, workers: int | None = None) -> None:
        """As docker-compose.yml does, or with no number of workers, as `make run` does."""
        if workers is None:
            self.start(*_WARDROSTER, "serve", "--port", self.port)
        else:
            self.start(*_WARDROSTER, "serve", "--web-only", "--port", self.port)
            for line in [("worker", "--solves", 1)] * workers + [("beat",)] * bool(workers):
                self.start(*_WARDROSTER, *line)
        for _ in range(600):
            try:
                urlopen(f"http://127.0.0.1:{self.port}/healthz").close()
            except URLError:
                time.sleep(0.1)
            else:
                return
        sys.exit("The site did not start.")


@contextmanager
def installed(postgres: str | None) -> Iterator[Installation]:
    """With no PostgreSQL server, in the embedded mode."""
    with ExitStack() as endings:
        site = Installation(endings)
        if postgres:
            name, port = f"wardroster_load_{uuid4().hex}", _free_port()
            server = endings.enter_context(psycopg.connect(postgres, autocommit=True))
            server.execute(f"CREATE DATABASE {name}")
            endings.callback(server.execute, f"DROP DATABASE {name} WITH (FORCE)")
            site.start("redis-server", "--bind", "127.0.0.1", "--port", port, "--save", "")
            site.environment["DATABASE_URL"] = urlsplit(postgres)._replace(path=f"/{name}").geturl()
            site.environment["REDIS_URL"] = f"redis://127.0.0.1:{port}/0"
        yield site
