import re
import subprocess
import sys

import pytest

from tests.processes.installation import ROOT, Installation

pytestmark = pytest.mark.processes


def test_an_installed_wheel_serves_the_demo_from_any_folder(tmp_path):
    """The wheel is built from the source archive, as a package index would. No network is used."""
    built, target, elsewhere = tmp_path / "built", tmp_path / "target", tmp_path / "elsewhere"
    python = [sys.executable, "-m"]
    subprocess.run([*python, "build", "--no-isolation", "--outdir", built, ROOT], check=True)
    (wheel,) = built.glob("*.whl")
    install = ["pip", "install", "--no-index", "--no-deps", "--target", target, wheel]
    subprocess.run([*python, *install], check=True)
    # A folder of the same name as one of the packages must not be taken for it.
    (elsewhere / "scheduling").mkdir(parents=True)
    (elsewhere / "scheduling" / "__init__.py").write_text("raise SystemExit('the wrong one')")

    command = [target / "bin" / "wardroster"]
    with Installation(elsewhere, command=command, PYTHONPATH=str(target)) as site:
        demo = site.start("demo", "--port", site.port).wait_for("Password: ")
        assert demo.child("granian").cwd() == str(target)
        page = site.get("/accounts/login/").text
        assert "Sample hospital" in page
        files = re.findall(r'"(/static/[^"]+)"', page)
        kinds = {"css", "js", "svg", "png", "webmanifest"}
        assert {file.rpartition(".")[2] for file in files} == kinds
        assert {site.get(file).status for file in [*files, "/static/js/planner.js"]} == {200}
        assert site.sql("SELECT count(*) FROM scheduling_ward") == (5,)
    assert not list(target.rglob("*.sqlite3"))
