"""The fixed cast, and a clock that stands still. Tests with real processes use the real clock."""

import os
from datetime import UTC, datetime

import pytest
import time_machine
from celery import current_app

from scheduling.services.accounts import users
from scheduling.services.rosters import solving
from solvers import solve
from tests import cast
from tests.views.browsing import Visitor
from tests.views.routes import World

NOW = datetime(2027, 1, 11, 9, tzinfo=UTC)  # a Monday, three weeks before cast.FEBRUARY


@pytest.fixture
def clock():
    with time_machine.travel(NOW) as traveller:
        yield traveller


@pytest.fixture
def hospital(db, clock):
    return users.found_hospital(name="Test Hospital")


@pytest.fixture
def head(hospital):
    return cast.account("head")


@pytest.fixture
def administrator(hospital):
    return cast.account("administrator", is_administrator=True)


@pytest.fixture
def ward(head):
    """E 07-15, L 15-23 and N 23-07, each with 7.5 paid hours, in London. No rules and no cover."""
    return cast.ward("Ward 7", head)


@pytest.fixture
def outsider(hospital):
    """The head nurse of another ward."""
    user = cast.account("outsider")
    cast.ward("Ward 9", user)
    return user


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


@pytest.fixture
def world(ward, head):
    return World(ward, head)


@pytest.fixture
def as_head(head):
    return Visitor(head)


@pytest.fixture
def suggestions_by_proof(monkeypatch):
    """A suggestion has three seconds of `auto`. A test must not depend on what that gets done."""

    def to_the_end(problem, **how):
        return solve(problem, **how | {"method": "exact", "time_limit": 120})

    monkeypatch.setattr(solving, "solve", to_the_end)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI everything that a test needs is there, so a skip is a failure."""
    report = yield
    if report.skipped and os.environ.get("WARDROSTER_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"Skipped in CI: {report.longrepr[2]}"
    return report
