"""Simulated annealing in the three variants of the stable-matching paper, for every kind of rule.

`model` compiles a problem to arrays and scores moves, `walk` is the inner loop, `paper` holds what
the paper prescribes, and `chain` and `rounds` steer from Python.
"""

from solvers.annealing.loading import kernels, warm_up
from solvers.annealing.running import anneal, run_plain, run_tabu, run_tabu_greedy

__all__ = ["anneal", "kernels", "run_plain", "run_tabu", "run_tabu_greedy", "warm_up"]
