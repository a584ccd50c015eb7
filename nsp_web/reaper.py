"""Stops a supervisor's processes once the supervisor has gone, however it went.

Each line of standard input lists the process groups now running. Input ends when the supervisor
closes it or dies. Run as a script, so that it imports nothing else and starts at once.
"""

import os
import signal
import sys
import time

SECONDS_TO_STOP = 10


def signal_group(group: int, number: int) -> bool:
    """Returns whether anything in the group was there to hear it."""
    try:
        os.killpg(group, number)
    except (ProcessLookupError, PermissionError):  # macOS refuses a group of zombies
        return False
    return True


def main() -> None:
    groups: list[int] = []
    for line in sys.stdin:
        groups = [int(word) for word in line.split()]
    deadline = time.monotonic() + SECONDS_TO_STOP
    groups = [group for group in groups if signal_group(group, signal.SIGTERM)]
    while groups and time.monotonic() < deadline:
        time.sleep(0.05)
        groups = [group for group in groups if signal_group(group, 0)]
    for group in groups:
        signal_group(group, signal.SIGKILL)


if __name__ == "__main__":
    main()
