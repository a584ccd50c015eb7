"""A pytest plugin that says loudly what was skipped, so that a green run is not taken for more."""

from collections import Counter

import pytest
from django.db import connection


def pytest_runtest_setup(item):
    if item.get_closest_marker("postgres") and connection.vendor != "postgresql":
        pytest.skip("Needs the suite to run on PostgreSQL: set DATABASE_URL.")


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_terminal_summary(terminalreporter):
    result = yield
    reasons = Counter(report.longrepr[2] for report in terminalreporter.stats.get("skipped", []))
    if reasons:
        title = f"{reasons.total()} TESTS WERE SKIPPED, AND PROVE NOTHING"
        terminalreporter.write_sep("!", title, yellow=True, bold=True)
        for reason, count in reasons.most_common():
            terminalreporter.write_line(f"{count:4}  {reason.removeprefix('Skipped: ')}")
    return result
