import pytest

from solvers import columns


@pytest.fixture(scope="session", autouse=True)
def _compiled():
    columns.warm_up()
