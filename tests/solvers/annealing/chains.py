"""Chains that a test drives trial by trial, with no clock."""

from math import inf

from solvers import HARD, Problem, evaluate
from solvers.annealing.chain import Chain
from solvers.annealing.inner_loop import run_trials
from solvers.annealing.model import compile_model
from solvers.annealing.paper import PLAIN, Variant
from solvers.search import Search


def chain_at(
    problem: Problem, temperature: float, *, variant: Variant = PLAIN, start=None, seed: int = 0
) -> Chain:
    """A chain that stays at one temperature, with every hard weight at 1."""
    search = Search(problem=problem, began=0, deadline=inf, seed=seed)
    chain = Chain(search, compile_model(problem), variant, 0)
    chain.control.loop["sweep"] = 2**62
    chain.control.heat["temperature"] = temperature
    chain.state.evaluation.constraints["hard_weight"] = chain.state.evaluation.constraints[
        "shortfall_weight"
    ] = 1
    chain.load(start)
    return chain


def step(chain: Chain, trials: int = 1) -> None:
    run_trials(chain.model, chain.state, chain.control, trials)


def running_totals(chain: Chain) -> tuple[int, int, int]:
    return chain.state.evaluation.totals[["hard", "shortfall", "score"]][0].tolist()


def judged_totals(problem: Problem, roster) -> tuple[int, int, int]:
    """As `evaluate` has them, with hard rules counted in units missed."""
    judged = evaluate(problem, roster)
    hard = sum(each.units for each in judged.violations if each.price == HARD)
    return hard, judged.shortfall, judged.score
