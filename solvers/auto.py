"""The default method."""

from solvers import exact
from solvers.search import Search


def run(search: Search) -> None:
    exact.run(search)
