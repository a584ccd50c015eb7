import pytest

from tests.spreadsheets import load, sample


@pytest.fixture
def staffed(ward):
    load(ward, "staff", sample("staff.csv"))
    return ward
