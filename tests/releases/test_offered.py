"""All that a release offered to other programs is still there. Never edit a release's list."""

import ast
import inspect
import json
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name
from unittest import mock

import pytest

from tests.releases import offered
from wardroster_compat.moves import MODULES, NAMES

RELEASES = {
    file.parent.name: json.loads(file.read_text())
    for file in Path(__file__).parent.glob("*/offered.json")
}
each_release = pytest.mark.parametrize("release", sorted({"0.1.0", *RELEASES}))


def listed(release, kind):
    found = {
        key.removeprefix(f"{kind} "): items
        for key, items in RELEASES[release].items()
        if key.startswith(f"{kind} ")
    }
    assert found
    return found.items()


@each_release
def test_every_module_and_name_is_at_its_old_path(release):
    modules = {path: import_module(path) for path, _names in listed(release, "module")}
    lost = [
        f"{path}.{name}"
        for path, names in listed(release, "module")
        for name in names
        # A module that has taken a function's name hides it.
        if inspect.ismodule(getattr(modules[path], name, sys))
    ]
    assert lost == []


@each_release
def test_classes_keep_their_members(release):
    lost = [
        f"{path}.{name}"
        for path, names in listed(release, "class")
        for name in set(names) - set(offered.members(resolve_name(path)))
    ]
    assert lost == []


def accepts_old_calls(old, new):
    """With the least arguments and with all, by name and by place."""

    def bare(parameter):
        return parameter.strip("*=")

    by_place = [[bare(each) for each in side if each[0] != "*"] for side in (old, new)]
    required = [{bare(each) for each in side if each[-1] != "="} for side in (old, new)]
    return (
        by_place[1][: len(by_place[0])] == by_place[0]
        and set(map(bare, old)) <= set(map(bare, new))
        and required[1] <= required[0]
    )


def test_the_check_of_arguments_knows_a_break():
    old = ["ward", "days=", "*by"]
    assert accepts_old_calls(old, ["ward", "days=", "more=", "*by=", "*note="])
    assert not accepts_old_calls(old, ["ward", "more=", "days=", "*by"])
    assert not accepts_old_calls(old, ["ward", "days", "*by"])
    assert not accepts_old_calls(old, ["ward", "days=", "*who="])
    assert not accepts_old_calls(old, ["ward", "days=", "*by", "*note"])


@each_release
def test_functions_take_their_old_arguments(release):
    broken = [
        path
        for path, old in listed(release, "call")
        if not accepts_old_calls(old, offered.parameters(resolve_name(path)))
    ]
    assert broken == []


@each_release
@pytest.mark.django_db
def test_commands_variables_tasks_routes_api_fields_and_columns_are_all_there(release):
    today = dict(offered.interfaces())
    for key, items in RELEASES[release].items():
        if not key.startswith(("module ", "class ", "call ")):
            assert set(items) <= set(today[key]), key
        if key.startswith("columns "):
            assert today[key][: len(items)] == items, key


def test_todays_code_uses_no_old_path_or_name():
    def exists(path):
        place = offered.ROOT / path.replace(".", "/")
        return place.with_suffix(".py").exists() or (place / "__init__.py").exists()

    gone = {path for path in (*MODULES, *NAMES) if not exists(path)}
    gone |= {f"{path}.{name}" for path, names in NAMES.items() for name in names}
    folders = *offered.PACKAGES, "benchmarks", "docs", "tests"
    used = {
        (file.name, path)
        for folder in folders
        for file in (offered.ROOT / folder).rglob("*.py")
        if file.parent.parent.name != "releases"  # these are written against a release
        for node in ast.walk(ast.parse(file.read_text()))
        if isinstance(node, ast.ImportFrom)
        for path in (node.module, *(f"{node.module}.{name.name}" for name in node.names))
        if path in gone
    }
    assert used == set()


def test_a_name_patched_by_its_old_path_is_patched_for_todays_code():
    from scheduling.services.leave import entering

    original = entering.add_leave
    with mock.patch("scheduling.services.leave.add_leave") as patched:
        assert entering.add_leave is patched
    assert entering.add_leave is original


@pytest.mark.processes
def test_an_old_path_works_as_a_programs_first_import():
    program = """
import django; django.setup()
import scheduling.services.leave_requests
from scheduling.planning.plan import Plan, read_plan
from scheduling.services.swaps import *
from scheduling.services import publishing
print(scheduling.services.leave_requests.ask.__module__, accept.__module__, Plan.__name__)
"""
    line = [sys.executable, "-c", program]
    finished = subprocess.run(line, cwd=offered.ROOT, capture_output=True, text=True)
    assert finished.stdout.split() == [
        *("scheduling.services.leave.requesting", "scheduling.services.swaps.swapping"),
        "PeriodInputs",
    ], finished.stderr
