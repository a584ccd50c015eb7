"""The processes of an installation, and a supervisor that runs some or all of them."""

import os
import resource
import signal
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, Self

from nsp_web import reaper
from nsp_web.database import Allowance

_CELERY = [sys.executable, "-m", "celery", "--quiet", "--app", "nsp_web", "--skip-checks"]
_SECONDS_BEFORE_RESTART = 2
_NICENESS = 10
_WEB_THREADS = 8
_MOST_FILES = 10_240  # all that macOS allows
_FILES_FOR_THE_APP = 240  # the database, the broker, uploads and static files
_SOCKETS_TO_SPARE = 3_000  # With fewer, none is left open for a browser that may not come back.


class Command(NamedTuple):
    line: list[str]
    allowance: Allowance


Commands = dict[str, Command]


def web(host: str, port: int, count: int) -> Commands:
    # Granian's backpressure counts connections, idle ones too, and makes the next one wait.
    sockets = max(_raise_file_limit() - _FILES_FOR_THE_APP, _WEB_THREADS)
    keep_alive = "--http1-keep-alive" if sockets >= _SOCKETS_TO_SPARE else "--no-http1-keep-alive"
    line = [
        *(sys.executable, "-m", "granian", "--interface", "wsgi", "--log-level", "error"),
        *("--host", host, "--port", str(port)),
        *("--workers", str(count), "--blocking-threads", str(_WEB_THREADS)),
        *("--backpressure", str(sockets), keep_alive),
        *("--workers-kill-timeout", "3", "nsp_web.wsgi:application"),
    ]
    return {"web": Command(line, Allowance(least=1, most=_WEB_THREADS, patience=30))}


def _raise_file_limit() -> int:
    """Returns how many files this process and its children may then use. It is often 1,024."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = _MOST_FILES if hard == resource.RLIM_INFINITY else min(hard, _MOST_FILES)
    if soft != resource.RLIM_INFINITY and soft < wanted:
        try:
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
        except (OSError, ValueError):
            return soft
    return wanted


def workers(solves: int) -> Commands:
    """Threads, not prefork: the solvers' kernels release the GIL and start threads of their own."""
    return {
        queue: Command(
            [
                *(*_CELERY, "worker", "--pool", "threads", "--concurrency", str(threads)),
                *("--queues", queue, "--hostname", f"{queue}@%h"),
                *("--without-gossip", "--without-mingle", "--without-heartbeat"),
            ],
            # A task keeps its connection to the end. Two more serve the threads beside the tasks.
            Allowance(least=1, most=threads + 2, patience=120),
        )
        for queue, threads in {"solves": solves, "chores": 2}.items()
    }


def give_way() -> None:
    """Lets pages go first when the cores are busy. Threads started from here on inherit it."""
    os.nice(_NICENESS)
    # Linux may share the cores between sessions first, and then a process's own figure is moot.
    if os.getsid(0) == os.getpid():
        with suppress(OSError):
            Path("/proc/self/autogroup").write_text(str(_NICENESS))


def beat() -> Commands:
    return {"beat": Command([*_CELERY, "beat"], Allowance(most=1, patience=120))}


class Supervisor:
    """Keeps commands running until SIGINT, SIGTERM or SIGHUP, and leaves none of them behind.

    Each has a process group of its own, so that Ctrl-C reaches the supervisor alone and a
    command's own children go with it. The files in `hold` stay open until all have gone.
    """

    def __init__(self, environment: Mapping[str, str], *, hold: Sequence[int] = ()) -> None:
        self.is_stopping = False
        self._environment = {**os.environ, **environment}
        self._hold = hold
        self._children: dict[str, subprocess.Popen[bytes]] = {}
        self._commands: Commands = {}

    def __enter__(self) -> Self:
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._stop)
        if signal.getsignal(signal.SIGHUP) is not signal.SIG_IGN:  # as it is under nohup
            signal.signal(signal.SIGHUP, self._stop)
        self._reaper = subprocess.Popen(
            [sys.executable, "-I", "-S", reaper.__file__],
            stdin=subprocess.PIPE,
            start_new_session=True,
            pass_fds=self._hold,
            text=True,
        )
        return self

    def _stop(self, *_: object) -> None:
        self.is_stopping = True

    def start(self, commands: Commands) -> None:
        self._commands |= commands
        for name, (line, allowance) in commands.items():
            self._children[name] = subprocess.Popen(
                line,
                stdin=subprocess.DEVNULL,
                # Celery logs to standard error, and only chatters on standard output.
                stdout=subprocess.DEVNULL if "celery" in line else None,
                # Celery and Granian import from the working folder first, so it must be ours.
                cwd=Path(__file__).parent.parent,
                env=self._environment | allowance.as_environment(),
                start_new_session=True,
            )
            groups = (child.pid for child in self._children.values())
            print(*groups, file=self._reaper.stdin, flush=True)

    def is_running(self, name: str) -> bool:
        return self._children[name].poll() is None

    def pause(self, seconds: float) -> bool:
        """Returns False as soon as it is time to stop."""
        end = time.monotonic() + seconds
        while not self.is_stopping and time.monotonic() < end:
            time.sleep(0.05)
        return not self.is_stopping

    def watch(self) -> None:
        """Start again any process that dies, until told to stop."""
        while self.pause(_SECONDS_BEFORE_RESTART):
            for name, child in self._children.items():
                if not self.is_running(name):
                    print(f"{name} stopped ({child.returncode}); restarting it", file=sys.stderr)
                    reaper.signal_group(child.pid, signal.SIGKILL)
                    self.start({name: self._commands[name]})

    def __exit__(self, *_: object) -> None:
        assert self._reaper.stdin
        self._reaper.stdin.close()
        while self._reaper.poll() is None:
            for child in self._children.values():
                child.poll()  # Until it is collected, a dead child counts as one of its group.
            time.sleep(0.05)
        for child in self._children.values():
            child.kill()
            child.wait()
