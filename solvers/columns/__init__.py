"""Column generation over whole-period schedules, with diving and large-neighbourhood search.

- Rules become lattices: `filing`, `automata`, `graph`, `compiler`, `narrowing`.
- A lattice is priced: `pricing`, with `table` and `beam`.
- Nurses are tied together: `covers`, `pool`, `blending`, `generation`, `master`.
- Rosters are found: `haggling`, `root`, `dive`, `exploring`, in the order that `engine` sets.
"""

from concurrent.futures import wait

from solvers.columns.engine import generate_columns
from solvers.columns.filing import Filing
from solvers.columns.loading import kernels, warm_up
from solvers.search import Search

__all__ = ["kernels", "run", "warm_up"]


def run(search: Search) -> None:
    loading = kernels()
    if not loading.done():
        Filing(search.problem)  # Most refusals need not wait for the kernels.
    while not (loading.done() or search.over()):
        wait([loading], timeout=0.05)
    if not search.over():
        loading.result()
        generate_columns(search)
