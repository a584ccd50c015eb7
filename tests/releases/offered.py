"""Lists what the code offers to other programs. At a release, keep the list:

python -m tests.releases.offered > tests/releases/VERSION/offered.json
"""

import ast
import inspect
import json
import os
import re
from importlib import import_module
from pathlib import Path

import django

ROOT = Path(__file__).parents[2]
PACKAGES = "nsp_web", "scheduling", "solvers"
# Of these the arguments and class members are promised too. Of the rest, the names.
IN_FULL = re.compile(r"solvers(\.(formats|history))?|scheduling\.(models|services)(\..*)?")


def parameters(function):
    """As ["ward", "days=", "*by"]: a star marks keyword-only, and = a default."""
    return [
        "*" * (each.kind is each.KEYWORD_ONLY) + name + "=" * (each.default is not each.empty)
        for name, each in inspect.signature(function).parameters.items()
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]


def members(cls):
    ours = [base for base in cls.__mro__ if base.__module__.startswith(PACKAGES)]
    names = {name for base in ours for name in (*vars(base), *inspect.get_annotations(base))}
    return sorted(name for name in names if not name.startswith("_"))


def _defined_in(file, module):
    names = list(vars(module).get("__all__", []))
    for node in ast.parse(file.read_text()).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.append(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
                parts = target.elts if isinstance(target, ast.Tuple) else [target]
                names += [part.id for part in parts if isinstance(part, ast.Name)]
    return sorted({name for name in names if not name.startswith("_")})


def python():
    for file in sorted(file for each in PACKAGES for file in (ROOT / each).rglob("*.py")):
        path = ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        if path.endswith("__main__") or ".migrations" in path:
            continue
        module = import_module(path)
        yield f"module {path}", (names := _defined_in(file, module))
        for name in names if IN_FULL.fullmatch(path) else ():
            thing = getattr(module, name)
            if not getattr(thing, "__module__", "").startswith(PACKAGES):
                continue
            if inspect.isclass(thing):
                yield f"class {path}:{name}", members(thing)
            if inspect.isfunction(inspect.unwrap(thing)) or hasattr(thing, "__match_args__"):
                yield f"call {path}:{name}", parameters(thing)


def _commands():
    from django.core.management import get_commands, load_command_class

    for name in sorted(name for name, app in get_commands().items() if app == "scheduling"):
        options = load_command_class("scheduling", name).create_parser("", name)._actions
        yield f"command {name}", [word for o in options for word in o.option_strings or [o.dest]]


def _routes(patterns, prefix=""):
    for each in patterns:
        if hasattr(each, "url_patterns"):
            yield from _routes(each.url_patterns, prefix + str(each.pattern))
        else:
            yield f"route /{prefix}{each.pattern}", [each.name or ""]


def _fields(schema, components, prefix=""):
    if "$ref" in schema:
        schema = components[schema["$ref"].rpartition("/")[2]]
    for part in *schema.get("allOf", []), *schema.get("oneOf", []):
        yield from _fields(part, components, prefix)
    if "items" in schema:
        yield from _fields(schema["items"], components, prefix)
    for name, field in schema.get("properties", {}).items():
        yield prefix + name
        yield from _fields(field, components, f"{prefix}{name}.")


def _api():
    from drf_spectacular.generators import SchemaGenerator

    schema = SchemaGenerator().get_schema(public=True)
    for path, operations in schema["paths"].items():
        for method, operation in operations.items():
            found = [f"?{each['name']}" for each in operation.get("parameters", [])]
            answers = {code: body for code, body in operation["responses"].items() if code < "4"}
            for side, body in ({"request": operation.get("requestBody", {})} | answers).items():
                for content in body.get("content", {}).values():
                    fields = _fields(content["schema"], schema["components"]["schemas"])
                    found += [f"{side}:{field}" for field in fields]
            yield f"api {method.upper()} {path}", found


def _exports():
    from io import BytesIO

    from scheduling.files import billing, hours, ward_tables
    from scheduling.files.reading import wishes

    for name in "write_csv", "write_leave_csv":
        getattr(billing, name)(file := BytesIO(), [])
        yield f"columns of billing.{name}", file.getvalue().decode("utf-8-sig").strip().split(",")
    yield "columns of hours", hours.as_csv([]).decode("utf-8-sig").strip().split(",")
    yield "columns of staff", ward_tables.staff_table([]).header
    yield "columns of leave", ward_tables.leave_table([]).header
    yield "columns of roster", ward_tables.roster_table([], {}).header
    yield "columns of wishes", [field.key for field in wishes.WRITTEN]


def interfaces():
    """All that is not Python's own."""
    from django.urls import get_resolver

    from nsp_web import celery_app

    import_module("scheduling.tasks")
    yield "tasks", sorted(name for name in celery_app.tasks if name.startswith("scheduling."))
    manual = (ROOT / "docs/deployment.md").read_text()
    yield "variables", re.findall(r"^\| `([A-Z_]+)` \|", manual, re.MULTILINE)
    yield from _commands()
    yield from _routes(get_resolver().url_patterns)
    yield from _api()
    yield from _exports()


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    lines = (f"{json.dumps(key)}: {json.dumps(items)}" for key, items in (*python(), *interfaces()))
    print("{", ",\n".join(lines), "}", sep="\n")
