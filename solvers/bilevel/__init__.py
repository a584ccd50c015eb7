"""The `bilevel` method: Youssef and Senbel's shift swapping (2018).

Each trial makes a random roster legal (`hard_phase`), then trades days between nurses to meet their
wishes (`soft_phase`). It is kept for comparison with the paper, so of what the paper lacks only
`repair` belongs here, and tuning for speed or quality does not.
"""

from solvers.bilevel.trials import run

__all__ = ["run"]
