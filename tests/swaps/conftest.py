import pytest

from scheduling.services.wards import ward_settings
from tests import cast


@pytest.fixture
def ann(ward):
    return cast.nurse(ward, "Ann", signs_in=True)


@pytest.fixture
def bea(ward):
    return cast.nurse(ward, "Bea", signs_in=True)


@pytest.fixture
def cat(ward):
    return cast.nurse(ward, "Cat", signs_in=True)


@pytest.fixture
def version(period, cat):
    return cast.published(period, Ann="EE.....", Bea="L.N....", Cat="...E...")


@pytest.fixture
def automatic(ward):
    ward_settings.change_settings(ward=ward, approves_legal_swaps=True)
