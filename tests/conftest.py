"""The fixed cast, and a clock that stands still. Tests with real processes use the real clock."""

import os
from datetime import UTC, datetime

import pytest
import time_machine

from scheduling.services import accounts
from tests import cast

NOW = datetime(2027, 1, 11, 9, tzinfo=UTC)  # a Monday, three weeks before cast.FEBRUARY


@pytest.fixture
def clock():
    with time_machine.travel(NOW) as traveller:
        yield traveller


@pytest.fixture
def hospital(db, clock):
    return accounts.found_hospital(name="Test Hospital")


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


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI everything that a test needs is there, so a skip is a failure."""
    report = yield
    if report.skipped and os.environ.get("WARDROSTER_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"Skipped in CI: {report.longrepr[2]}"
    return report
