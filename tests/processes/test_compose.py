"""No image is built here. The files are read, and their commands run as ordinary processes."""

import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml

from tests.processes.installation import ROOT, eventually
from tests.processes.long_run import LOAD, LongRun
from tests.processes.modes import installed

SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
DOCKERFILE = (ROOT / "Dockerfile").read_text()


def test_only_the_site_is_published_and_only_on_loopback():
    assert {"web", "worker", "beat", "postgres", "redis"} <= set(SERVICES)
    published = {name: service["ports"] for name, service in SERVICES.items() if "ports" in service}
    assert published == {"web": ["127.0.0.1:${PORT:-8000}:8000"]}


def test_every_service_rotates_its_log():
    for service in SERVICES.values():
        assert service["logging"]["options"].keys() == {"max-size", "max-file"}


def test_no_secret_has_a_default():
    for service in SERVICES.values():
        for name, value in service.get("environment", {}).items():
            if re.search("PASSWORD|SECRET", name):
                assert re.fullmatch(r"\$\{\w+(:-|:\?.+)\}", value)


def test_the_image_copies_all_that_the_wheel_is_made_of_and_drops_root():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    wheel = project["tool"]["hatch"]["build"]["targets"]["wheel"]
    copied = " ".join(re.findall(r"^COPY (?!--)(.+) \S+$", DOCKERFILE, re.MULTILINE)).split()
    needed = {*wheel["packages"], *wheel["force-include"], project["project"]["readme"]}
    assert set(copied) == needed | {"pyproject.toml", "requirements.txt"}
    assert re.findall(r"^USER (.+)", DOCKERFILE, re.MULTILINE) == ["wardroster"]


def test_the_manual_names_every_variable_that_the_settings_read():
    files = [*(ROOT / "nsp_web/settings").glob("*.py"), ROOT / "nsp_web/mail_settings.py"]
    read = set(re.findall(r'(?:env\.\w+|read)\("(\w+)"', "".join(map(Path.read_text, files))))
    manual = "".join((ROOT / "docs" / page).read_text() for page in ("deployment.md", "mail.md"))
    first_cells = "".join(re.findall(r"^\| ([^|]+)", manual, re.MULTILINE))
    assert read <= set(re.findall(r"`(\w+)`", first_cells))
    assert set(SERVICES["web"]["environment"]) == read - {"DEBUG"} | {"PGPASSWORD"}


@pytest.mark.processes
@pytest.mark.hospital
@pytest.mark.thorough
def test_the_services_commands_make_a_healthy_installation_that_solves(tmp_path):
    with installed("hospital", tmp_path) as site:

        def local(words):
            here = {"8000": str(site.port), "0.0.0.0": "127.0.0.1", "$$": "$"}
            return [re.sub(r"8000|0\.0\.0\.0|\$\$", lambda m: here[m[0]], word) for word in words]

        def arguments(service):
            program, *rest = SERVICES[service]["command"]
            assert program == "wardroster"
            return local(rest)

        def is_healthy(service):
            kind, *words = SERVICES[service]["healthcheck"]["test"]
            path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
            environment = site.environment | {"PATH": path, "PYTHONPATH": str(ROOT)}
            shell = kind == "CMD-SHELL"
            check = subprocess.run(local(words), shell=shell, env=environment, cwd=site.folder)
            return check.returncode == 0

        site.run(*arguments("migrate"))
        assert not is_healthy("web")
        started = [site.start(*arguments(service)) for service in ("web", "worker", "beat")]
        site.python(LOAD)
        eventually(lambda: is_healthy("web") and is_healthy("worker"), "the health checks")
        assert LongRun(site).ends_in_one_draft()
        assert [running.stop() for running in started] == [0, 0, 0]
