import pytest

from scheduling.services import solving
from solvers import solve


@pytest.fixture
def suggestions_by_proof(monkeypatch):
    """A suggestion has three seconds of `auto`. A test must not depend on what that gets done."""

    def to_the_end(problem, **how):
        return solve(problem, **how | {"method": "exact", "time_limit": 120})

    monkeypatch.setattr(solving, "solve", to_the_end)
