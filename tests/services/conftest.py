import pytest
from celery import current_app

from tests import cast
from tests.services.proofs import suggestions_by_proof  # noqa: F401


@pytest.fixture
def ann(ward):
    return cast.nurse(ward, "Ann")


@pytest.fixture
def bea(ward):
    return cast.nurse(ward, "Bea")


@pytest.fixture
def period(ward, ann, bea):
    """Monday 1 to Sunday 7 February."""
    return cast.period(ward)


@pytest.fixture
def sent(monkeypatch):
    """The ids of the runs that workers have been told of."""
    ids = []
    monkeypatch.setattr(current_app, "send_task", lambda _task, args, **_: ids.extend(args))
    return ids
