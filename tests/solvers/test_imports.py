"""Each check needs a process that has imported nothing yet."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]


def run(code):
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_what_a_web_process_imports_loads_no_solver():
    code = "import sys, solvers, solvers.formats, solvers.history; print(*sys.modules)"
    packages = {module.partition(".")[0] for module in run(code).split()}
    assert "numpy" in packages
    assert not packages & {"ortools", "numba", "llvmlite", "django"}
