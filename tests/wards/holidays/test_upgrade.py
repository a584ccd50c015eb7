"""A ward of release 0.1.0 keeps exactly its days. tests/processes/test_released.py checks pay."""

from datetime import date

import holidays as library
import pytest
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from scheduling.models import Ward

REGIONS = ["GB", "GB/ENG", "SE", "CH", "CH/AG", "AU/NSW", "US", "JP", "CO", "ES/MD", "UK/England"]
FAIR = date(2027, 6, 9)


@pytest.mark.django_db(transaction=True)
def test_a_ward_keeps_the_days_that_it_had():
    released, executor = [("scheduling", "0001_initial")], MigrationExecutor(connection)
    latest = executor.loader.graph.leaf_nodes()
    try:
        old = executor.migrate(released).apps.get_model("scheduling", "Ward")
        for number, region in enumerate(REGIONS):
            ward = old.objects.create(name=region, slug=number, holiday_region=region)
            ward.own_holidays.create(day=FAIR, name="Fair")
    finally:
        MigrationExecutor(connection).migrate(latest)
    for region in REGIONS:
        country, _slash, part = region.partition("/")
        had = library.country_holidays(country, subdiv=part or None, years=range(2020, 2035))
        has = Ward.objects.get(name=region).holidays_between(date(2020, 1, 1), date(2034, 12, 31))
        assert has.keys() == {*had, FAIR}, region
