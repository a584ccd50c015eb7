"""Exits with a reason if Wardroster's packages cannot be installed on this Python. For `make`."""

import importlib.util
import platform
import sys


def obstacle() -> str:
    if sys.platform in ("win32", "cygwin", "msys"):
        return "On Windows, run Wardroster inside WSL."
    if sys.platform == "darwin" and platform.machine() == "x86_64":
        return (
            "It is built for Intel Macs, for which Numba has no build. "
            "On Apple silicon, install an arm64 Python. On an Intel Mac, use Docker."
        )
    if sys.platform == "linux" and platform.libc_ver()[0] != "glibc":
        return "OR-Tools and Numba need glibc, which Alpine Linux lacks. Use Docker."
    if sys.version_info < (3, 11):  # noqa: UP036
        return "It is older than 3.11."
    if sys.version_info >= (3, 15):
        return "OR-Tools has no build for Python 3.15 or later."
    if not importlib.util.find_spec("ensurepip"):
        return "It cannot make a virtual environment. On Debian or Ubuntu, install python3-venv."
    return ""


if __name__ == "__main__" and obstacle():
    # In syntax that the oldest Python 3 can read.
    sys.exit("Not using " + sys.executable + ". " + obstacle())
