"""Column generation over whole-period schedules, with diving and large neighbourhood search.

A column is one nurse's schedule, and only Cover rules link one nurse to another. The packages
follow the steps of the method, and each imports only from those listed before it:

- `formulation`: the master problem's objective, rows and columns.
- `networks`: each nurse's own rules, compiled to the network that pricing searches.
- `duals`: where the duals are updated.
- `pricing`: where new columns are found.
- `restricted_master`: the column generation loop, and the Lagrangian bound.
- `integer_solutions`: where rosters are made.

`engine` runs the stages in order, on the `model` compiled from the problem. Nothing that another
method needs belongs here.
"""

from concurrent.futures import wait

from solvers.columns.engine import generate_columns
from solvers.columns.loading import kernels, warm_up
from solvers.columns.networks.nurse_rules import NurseRules
from solvers.search import Search

__all__ = ["kernels", "run", "warm_up"]


def run(search: Search) -> None:
    loading = kernels()
    if not loading.done():
        NurseRules(
            search.problem
        )  # Raises UnsupportedRule now, for rules that need no kernel to refuse.
    while not (loading.done() or search.over()):
        wait([loading], timeout=0.05)
    if not search.over():
        loading.result()
        generate_columns(search)
