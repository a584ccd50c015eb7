import pytest
from django.core.cache import caches

from tests.api.caller import Caller


@pytest.fixture(autouse=True)
def _no_requests_counted_yet():
    caches["process"].clear()


@pytest.fixture
def api(head):
    return Caller(head)


@pytest.fixture
def at(ward):
    return f"wards/{ward.slug}/"
