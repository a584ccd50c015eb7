import pytest

from tests.services.proofs import suggestions_by_proof  # noqa: F401
from tests.views.browsing import Visitor
from tests.views.routes import World


@pytest.fixture
def world(ward, head):
    return World(ward, head)


@pytest.fixture
def as_head(head):
    return Visitor(head)
