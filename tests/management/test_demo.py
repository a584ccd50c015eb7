import re
import shutil
from contextlib import closing
from sqlite3 import connect

import pytest
from django.contrib.auth.hashers import Argon2PasswordHasher

from tests.processes.installation import Installation

pytestmark = [pytest.mark.processes, pytest.mark.thorough]


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    made = Installation(tmp_path_factory.mktemp("demo"))
    made.said = made.run("demo", "--no-serve").stdout
    return made


@pytest.fixture
def demo(loaded, tmp_path):
    with Installation(tmp_path) as copy:
        shutil.copytree(loaded.data, copy.data)
        yield copy


def signs_in(site, username, password):
    (stored,) = site.sql(f"SELECT password FROM scheduling_user WHERE username = '{username}'")
    return Argon2PasswordHasher().verify(password, stored)


def test_the_printed_password_signs_all_three_in(loaded):
    password = re.search(r"Password: (\w{12})\n", loaded.said)[1]
    assert all(signs_in(loaded, name, password) for name in ("nurse", "head", "admin"))


def test_a_second_time_keeps_the_work_and_takes_the_chosen_password(demo):
    demo.sql("UPDATE scheduling_ward SET name = 'Renamed' WHERE slug = 'icu'")
    said = demo.run("demo", "--no-serve", DEMO_PASSWORD="chosen one").stdout
    assert "chosen one" not in said
    assert signs_in(demo, "head", "chosen one")
    assert demo.sql("SELECT count(*), sum(name = 'Renamed') FROM scheduling_ward") == (5, 1)


def test_real_data_is_refused_and_untouched(demo):
    def contents():
        with closing(connect(demo.data / "wardroster.sqlite3")) as database:
            return list(database.iterdump())

    demo.sql("UPDATE scheduling_hospital SET is_sample = false")
    before = contents()
    assert "real installation" in demo.refusal("demo", "--no-serve")
    assert contents() == before


def test_serve_offers_no_set_up_once_there_is_a_hospital(demo):
    assert "token" not in demo.serve("--web-only").output
    assert demo.get("/setup/").status == 302
