"""A run's clock never pays for compiling once the kernels are warm."""

import subprocess
import sys
from concurrent.futures import Future
from pathlib import Path

from solvers import Status, columns, solve
from tests.solvers.wards import planted_ward


def test_warming_up_leaves_nothing_to_compile():
    script = """
import sys
from itertools import count
from numba.core.dispatcher import Dispatcher
from solvers import columns, solve
from tests.solvers.wards import planted_ward

def compiled():
    modules = [m for name, m in sys.modules.items() if name.startswith("solvers.columns")]
    kernels = {k for m in modules for k in vars(m).values() if isinstance(k, Dispatcher)}
    return sum(len(kernel.signatures) for kernel in kernels)

columns.warm_up()
warm, asked = compiled(), count()
problem, _ = planted_ward(extra_demand=1)
solve(problem, method="columns", time_limit=1e6, threads=2, should_stop=lambda: next(asked) > 1500)
print(warm, compiled())
"""
    root = Path(__file__).parents[3]
    warm, after = subprocess.check_output([sys.executable, "-c", script], cwd=root).split()
    assert 0 < int(warm) == int(after)


def test_a_run_ends_at_its_limit_while_the_kernels_compile(monkeypatch):
    monkeypatch.setattr(columns, "kernels", Future)
    assert solve(planted_ward()[0], method="columns", time_limit=0.05).status == Status.UNKNOWN
