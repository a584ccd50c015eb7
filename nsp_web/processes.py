"""The processes of an installation, and a supervisor that runs them all on one machine."""

import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import suppress

_CELERY = [sys.executable, "-m", "celery", "--quiet", "--app", "nsp_web"]
# Threads, not prefork: the solvers' kernels release the GIL and start threads of their own.
_WORKER = [*_CELERY, "worker", "--pool", "threads", "--without-gossip", "--without-mingle"]

BACKGROUND = {
    "worker": [*_WORKER, "--queues", "solves", "--concurrency", "2", "--hostname", "solves@%h"],
    "chores": [*_WORKER, "--queues", "chores", "--concurrency", "2", "--hostname", "chores@%h"],
    "beat": [*_CELERY, "beat"],
}
_SECONDS_TO_STOP = 10
_SECONDS_BETWEEN_CHECKS = 2


def web(host: str, port: int) -> list[str]:
    return [
        *(sys.executable, "-m", "granian", "--interface", "wsgi", "--log-level", "error"),
        *("--host", host, "--port", str(port), "--blocking-threads", "8", "--backpressure", "256"),
        *("--workers-kill-timeout", "3", "nsp_web.wsgi:application"),
    ]


class Supervisor:
    """Starts the commands on entry and stops them on exit. SIGINT and SIGTERM end `watch`."""

    def __init__(self, commands: dict[str, list[str]]) -> None:
        self.commands = commands
        self.stopping = threading.Event()
        self.children: dict[str, subprocess.Popen[bytes]] = {}

    def __enter__(self) -> "Supervisor":
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: self.stopping.set())
        self.children = {name: subprocess.Popen(line) for name, line in self.commands.items()}
        return self

    def wait_for_port(self, host: str, port: int) -> bool:
        while not self.stopping.wait(0.1) and self.children["web"].poll() is None:
            with suppress(OSError), socket.create_connection((host, port), timeout=1):
                return True
        return False

    def watch(self) -> None:
        """Start again any process that dies, until told to stop."""
        while not self.stopping.wait(_SECONDS_BETWEEN_CHECKS):
            for name, child in self.children.items():
                if child.poll() is not None:
                    print(f"{name} stopped ({child.returncode}); restarting it", file=sys.stderr)
                    self.children[name] = subprocess.Popen(self.commands[name])

    def __exit__(self, *_: object) -> None:
        for child in self.children.values():
            child.terminate()
        deadline = time.monotonic() + _SECONDS_TO_STOP
        for child in self.children.values():
            try:
                child.wait(max(deadline - time.monotonic(), 0))
            except subprocess.TimeoutExpired:
                child.kill()
                child.wait()
