"""Each check needs a process that has imported nothing yet."""

import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]

USE_HIGHS = """
import highspy
highs = highspy.Highs()
highs.silent()
highs.minimize(highs.addVariable(lb=3))
assert highs.getObjectiveValue() == 3
"""
USE_OR_TOOLS = """
import solvers
problem = solvers.Problem(allowed=[[[True, True]]], cost=[[[5, 2]]])
assert solvers.solve(problem, method="exact").score == 2
"""


def run(code):
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize(
    "code", [USE_HIGHS + USE_OR_TOOLS, USE_OR_TOOLS + USE_HIGHS], ids=["highs first", "highs last"]
)
def test_highspy_and_or_tools_work_in_one_process(code):
    assert run(code + "print('both')") == "both\n"


def test_what_a_web_process_imports_loads_no_solver():
    code = "import sys, solvers, solvers.formats, solvers.history; print(*sys.modules)"
    packages = {module.partition(".")[0] for module in run(code).split()}
    assert "numpy" in packages
    assert not packages & {"ortools", "numba", "highspy", "django"}
