"""`make` picks a Python on which the packages install, or says why there is none."""

import shutil
import subprocess
import sys

import pytest

from tests.processes.installation import ROOT

# This Python, passing for another. It notes that it was chosen, and makes no environment.
DISGUISED = """#!{python} -S
import platform, runpy, sys
{disguise}
if sys.argv[1] == "-m":
    open("chosen", "w").write("{name}")
elif sys.argv[1] == "-c":
    exec(sys.argv[2])
else:
    runpy.run_path(sys.argv[1], run_name="__main__")
"""
TOO_NEW = "sys.version_info = (3, 15, 0)"


def make(folder, **pythons):
    for file in ROOT / "Makefile", *ROOT.glob("*.py"):
        shutil.copy(file, folder)
    for name, disguise in pythons.items():
        file = folder / name.replace("_", ".")
        file.write_text(DISGUISED.format(python=sys.executable, disguise=disguise, name=file.name))
        file.chmod(0o755)
    line = [shutil.which("make"), ".venv/bin/pip"]
    return subprocess.run(line, cwd=folder, env={"PATH": folder}, capture_output=True, text=True)


def test_a_python_that_is_too_new_is_passed_over_for_one_that_works(tmp_path):
    assert make(tmp_path, python3=TOO_NEW, python3_12="").returncode == 0
    assert (tmp_path / "chosen").read_text() == "python3.12"


@pytest.mark.parametrize(
    ("disguise", "reason"),
    [
        (TOO_NEW, "OR-Tools has no build for Python 3.15"),
        ("sys.version_info = (3, 9, 6)", "older than 3.11"),
        ("sys.platform, platform.machine = 'darwin', lambda: 'x86_64'", "Intel Macs"),
        ("sys.platform = 'win32'", "WSL"),
        ("sys.platform, platform.libc_ver = 'linux', lambda: ('musl', '1')", "Alpine"),
        ("sys.modules['ensurepip'] = None", "python3-venv"),
    ],
)
def test_with_none_that_works_it_says_why_and_installs_nothing(tmp_path, disguise, reason):
    finished = make(tmp_path, python3=disguise)
    assert finished.returncode != 0
    assert reason in finished.stderr
    assert not (tmp_path / "chosen").exists()
