"""Simulated annealing in the three variants of the stable-matching paper, for every kind of rule.

- The search: `running` starts a `chain` on each thread, `rounds` plans its coolings, and
  `inner_loop` tries `moves` on the `search_state`. `paper` holds what the paper prescribes.
- The evaluation of a move: `model` joins `sequences`, `sums`, `groups` and `stability`, which write
  to `incremental`. `weights` adapts the penalty weights.

The choice between methods does not belong here, but in `solvers.auto`.
"""

from solvers.annealing.loading import kernels, warm_up
from solvers.annealing.running import anneal, run_plain, run_tabu, run_tabu_greedy

__all__ = ["anneal", "kernels", "run_plain", "run_tabu", "run_tabu_greedy", "warm_up"]
