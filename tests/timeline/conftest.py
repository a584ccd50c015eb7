import pytest

from tests import cast
from tests.billing import pay


@pytest.fixture
def ada(ward):
    """37.5 hours a week at 20 an hour. She can sign in."""
    pay.rate(20)
    return cast.nurse(ward, "Ada", grade="Band 5", staff_number="A1", signs_in=True)


@pytest.fixture
def other(head):
    """A second ward, with the same head nurse."""
    return cast.ward("Ward 8", head)
