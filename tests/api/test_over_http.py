"""The example script and Schemathesis, against a real installation of the general sample ward."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.processes.installation import PATIENCE, ROOT, Installation
from tests.processes.long_run import LOAD

pytestmark = pytest.mark.processes

# One person with every role, so that no operation is refused before it is tried.
TOKEN = """
from scheduling.services.accounts import tokens
user = User.objects.get(username="nurse")
user.is_administrator = True
user.save()
user.headed_wards.set(Ward.objects.all())
print(tokens.issue(user=user, name="Test", read_only=False, days=1))
"""
CHECKS = [
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_headers_conformance",
    "response_schema_conformance",
]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("api"), API_REQUESTS_A_MINUTE="100000") as made:
        made.load(LOAD)
        made.token = made.python(TOKEN)
        made.serve()
        yield made


def _run(site, *line):
    environment = site.environment | {"WARDROSTER_TOKEN": site.token, "no_proxy": "127.0.0.1"}
    finished = subprocess.run(
        line, cwd=site.folder, env=environment, capture_output=True, text=True, timeout=PATIENCE
    )
    assert finished.returncode == 0, finished.stdout + finished.stderr
    return finished.stdout


@pytest.mark.parametrize(
    "folder", [pytest.param("examples", marks=pytest.mark.thorough), "tests/releases/0.1.0"]
)
def test_the_example_does_the_whole_loop(site, folder):
    said = _run(site, sys.executable, ROOT / folder / "whole_loop.py", site.address).splitlines()
    assert said[:2] == ["0 gaps, and 100% of wishes met", "Version 1 has 14 shifts"]
    assert re.fullmatch(r"112 hours cost [1-9]\d{3}\.\d\d", said[2])


@pytest.mark.thorough
def test_schemathesis_finds_no_server_error_and_no_departure_from_the_schema(site):
    site.started[0].stop()  # or its worker would solve each run that is asked for
    site.serve("--web-only")
    (site.folder / "schemathesis.toml").write_text('[parameters]\n"path.ward" = "general"\n')
    said = _run(
        site,
        *(Path(sys.executable).with_name("schemathesis"), "run", f"{site.address}/api/v1/schema/"),
        *("--header", f"Authorization: Bearer {site.token}", "--checks", ",".join(CHECKS)),
        *("--phases", "fuzzing", "--max-examples", "10", "--seed", "1", "--no-color"),
        *("--generation-database", "none", "--suppress-health-check", "all"),
    )
    assert re.search(r"Selected: (\d+)/\1\s+Tested: \1", said), said
