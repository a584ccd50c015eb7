"""The `bilevel` method: Youssef and Senbel's shift swapping (2018).

Each trial makes a random roster legal, then trades days between nurses to meet their wishes.
"""

from solvers.bilevel.trials import run

__all__ = ["run"]
