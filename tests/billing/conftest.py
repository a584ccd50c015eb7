import pytest

from tests import cast
from tests.billing import pay


@pytest.fixture
def ann(ward):
    """On 20.00 an hour, so that a shift of the ward's costs 150.00."""
    pay.rate(20)
    return cast.nurse(ward, "Ann", grade="Band 5", signs_in=True)
