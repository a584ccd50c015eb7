"""What a page costs must not grow with the ward, and a web process carries no solver."""

import os
import subprocess
import sys
from datetime import timedelta
from pathlib import Path

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from scheduling.services.locking import changing
from scheduling.services.rosters import drafts
from scheduling.services.wishes import wishing
from tests import cast
from tests.cast import FEBRUARY
from tests.views.browsing import Visitor

PAGES = """hospital hours ward staff leave cover rules rule fairness priority period period-wishes
draft cell gap findings publish compare regenerate version ward-roster my-shifts wish-calendar
my-record my-result fairness-charts print""".split()  # noqa: SIM905


def _grow(world, names):
    """Adds these nurses, each with one of everything that a page lists."""
    ward = world.ward
    for name in names:
        contract = cast.nurse(ward, name, signs_in=True, grade=name, skills=[name])
        ward.heads.add(contract.nurse.user)
        cast.leave(contract, FEBRUARY + timedelta(13))
        cast.rule(ward, "most_days_in_a_row", scope={"nurse": contract.nurse}, number=2)
        cast.cover(ward, "N", 0, skill=name)
        wishing.set_usual(contract=contract, ranking=cast.ranking(ward, "E"))
        drafts.copy(roster=world.version, by=contract.nurse.user)
    world.version = cast.published(world.live, Ann="E", **dict.fromkeys(names, "EL"))
    world.draft = cast.draft(world.open, Ann="E", **dict.fromkeys(names, "NNN"))
    cast.leave(contract, FEBRUARY)
    world.find_urls()


def _queries(world, administrator):
    def count(send, *arguments, **options):
        with changing(world.ward):
            pass  # so that the page reads the ward afresh
        with CaptureQueriesContext(connection) as queries:
            assert send(*arguments, **options).status_code == 200
        return len(queries)

    urls = world.urls | {"hours": reverse("hours") + "?first=2027-02-01&last=2027-02-28"}
    counts = {
        name: count(Visitor(world.user_for(name, administrator)).client.get, urls[name])
        for name in PAGES
    }
    column = " ".join(f"{c.nurse_id}:2027-02-12" for c in world.ward.contracts.all())
    edit = {"revision": 0, "cells": column, "shift": cast.shift(world.ward, "L").pk}
    post = Visitor(world.head, csrf=False).client.post
    return counts | {"edit": count(post, urls["edit"], edit, HTTP_ACCEPT="application/json")}


def test_pages_and_an_edit_take_as_many_queries_for_many_nurses_as_for_few(world, administrator):
    _grow(world, ["Dee"])
    few = _queries(world, administrator)
    _grow(world, [f"Extra{number}" for number in range(4)])
    assert _queries(world, administrator) == few


SERVE_THE_PLANNER = """
import sys
from nsp_web import wsgi
from django.core.management import call_command
from django.test import Client
from scheduling.services.accounts import users
from tests import cast

call_command("migrate", verbosity=0)
users.found_hospital(name="Test Hospital")
ward = cast.ward("Ward 7", cast.account("head"), with_rules=True)
cast.nurse(ward, "Ann")
cast.cover(ward, "E", 1)
draft = cast.draft(cast.period(ward), Ann="EEN")
client = Client(SERVER_NAME="localhost")
client.force_login(cast.head_of(ward))
assert client.get(draft.get_absolute_url()).status_code == 200
assert client.post(f"/drafts/{draft.pk}/repair/", {"revision": 0}).status_code == 302
assert client.post(draft.period.get_absolute_url()).status_code == 302
print(sorted({"ortools", "highspy", "numba", "solvers"} & sys.modules.keys()))
"""


def test_a_web_process_that_serves_the_planner_imports_no_solver():
    env = {k: v for k, v in os.environ.items() if k not in ("DATABASE_URL", "REDIS_URL")}
    done = subprocess.run(
        [sys.executable, "-c", SERVE_THE_PLANNER],
        env=env | {"DJANGO_SETTINGS_MODULE": "tests.settings"},
        cwd=Path(__file__).parents[2],
        capture_output=True,
        text=True,
    )
    assert done.stdout == "['solvers']\n", done.stderr
