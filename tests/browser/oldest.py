"""The oldest browsers that we support, and what MDN's compatibility data says that they lack."""

import json
from functools import cache

import pytest

from tests.processes.installation import ROOT

OLDEST = {"safari": "15.4", "safari_ios": "15.4", "chrome": "105", "edge": "105", "firefox": "121"}
TOOLS = ROOT / ".venv/node/node_modules"


@cache
def data():
    file = TOOLS / "@mdn/browser-compat-data/data.json"
    if not file.exists():
        pytest.skip("Needs MDN's browser data: run `make browser-data`, which needs npm.")
    return json.loads(file.read_text())


def _number(version):
    return [int(part) for part in version.removeprefix("≤").split(".")]


def _has(statement, version):
    added, removed = statement["version_added"], statement.get("version_removed")
    if added in (False, "preview") or statement.keys() & {"prefix", "alternative_name", "flags"}:
        return False
    is_gone = removed not in (None, "preview") and _number(removed) <= _number(version)
    return _number(added) <= _number(version) and not is_gone


def is_supported(feature):
    support = feature["__compat"]["support"]
    for browser, version in OLDEST.items():
        statements = support[browser] if isinstance(support[browser], list) else [support[browser]]
        if not any(_has(statement, version) for statement in statements):
            return False
    return True


def features(group):
    return {name: each for name, each in group.items() if name != "__compat" and "__compat" in each}


def interfaces():
    return features(data()["api"]) | features(data()["javascript"]["builtins"])


def script_that_removes_the_rest():
    """Takes from Chromium's main interfaces what any of the oldest browsers lacks."""
    owners = ["AbortSignal", "Array", "Object", "Promise", "String", "Set", "Map", "URL"]
    owners += ["URLSearchParams", "Response"]
    lacking = [
        [owner, name]
        for owner in owners
        for name, member in features(interfaces()[owner]).items()
        if not is_supported(member)
    ]
    return f"""for (const [owner, name] of {json.dumps(lacking)}) {{
      delete window[owner][name.replace("_static", "")];
      delete window[owner].prototype[name];
    }}"""
