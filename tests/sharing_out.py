"""A pytest plugin that says how `--dist loadgroup` shares the tests among its processes."""

import pytest


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A file stays together, and so do all that use the browser tests' one installation.

    The slow kinds go first, so that no process is left with a long file at the end.
    """
    for item in items:
        is_shared = "shared_installation" in item.fixturenames
        item.add_marker(pytest.mark.xdist_group("browser" if is_shared else item.module.__name__))
    slow = "browser", "processes"
    items.sort(key=lambda item: [not item.get_closest_marker(kind) for kind in slow])
