"""An import hook that serves the old paths and names of `moves`, loading nothing until asked."""

import inspect
import sys
from collections.abc import Sequence
from functools import wraps
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from operator import attrgetter
from types import ModuleType
from typing import Any

from wardroster_compat.moves import MODULES, NAMES


def install() -> None:
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())


class _Finder(MetaPathFinder):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in MODULES and name not in NAMES:
            return None
        spec = PathFinder.find_spec(name, path)
        # A folder with no source is what an upgraded clone keeps of a package: its __pycache__.
        if spec is None or spec.origin is None:
            return ModuleSpec(name, _MovedLoader())
        spec.loader = _SurvivorLoader(name, spec.origin)
        return spec


class _MovedLoader(Loader):
    """For a path that has no file today."""

    def exec_module(self, module: ModuleType) -> None:
        name = module.__name__
        if any(old.startswith(f"{name}.") for old in (*MODULES, *NAMES)):
            module.__path__ = []  # It was a package, and its modules are looked up in their turn.
        elif name not in NAMES:
            sys.modules[name] = import_module(MODULES[name])
            return
        _forward(module)


class _SurvivorLoader(SourceFileLoader):
    """For a path that still has a file, from which names have gone."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _forward(module)


def _forward(module: ModuleType) -> None:
    module.__class__ = _Forwarding
    for old, new in NAMES.get(module.__name__, {}).items():
        owner, dot, member = old.partition(".")
        if dot:
            setattr(getattr(module, owner), member, _alias(new))


def _alias(name: str) -> property:
    return property(attrgetter(name), lambda self, value: setattr(self, name, value))


class _Forwarding(ModuleType):
    """Writes are forwarded too, so that patching a name by its old path takes effect."""

    def __getattr__(self, name: str) -> Any:
        if name == "__all__":
            return [name for name in dir(self) if not name.startswith("_")]
        if place := _place_of(self, name):
            return _with_old_arguments(getattr(*place), self.__name__, name)
        raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")

    def __setattr__(self, name: str, value: Any) -> None:
        if not isinstance(value, ModuleType) and (place := _place_of(self, name)):
            setattr(*place, value)
        else:
            super().__setattr__(name, value)

    def __delattr__(self, name: str) -> None:
        if place := _place_of(self, name):
            delattr(*place)
        else:
            super().__delattr__(name)

    def __dir__(self) -> list[str]:
        renamed = (name for name in NAMES.get(self.__name__, {}) if name.isidentifier())
        successor = MODULES.get(self.__name__)
        moved = dir(import_module(successor)) if successor else []
        return sorted({*super().__dir__(), *renamed, *moved})


def _place_of(module: ModuleType, name: str) -> tuple[ModuleType, str] | None:
    """Today's module and name for an old one, or None if the name is this module's own."""
    old, own = module.__name__, vars(module)
    if name in own or name.startswith("__"):
        return None
    if new := NAMES.get(old, {}).get(name):
        home, _, name = new.rpartition(":")
        return import_module(home or MODULES.get(old, old)), name
    # `from package import module` asks for an attribute first, and must not set off an import.
    is_submodule = own.get("__path__") and PathFinder.find_spec(f"{old}.{name}", own["__path__"])
    return None if is_submodule or old not in MODULES else (import_module(MODULES[old]), name)


def _with_old_arguments(function: Any, module: str, name: str) -> Any:
    renamed = {
        old.removeprefix(f"{name}(").removesuffix(")"): new
        for old, new in NAMES.get(module, {}).items()
        if old.startswith(f"{name}(")
    }
    if not renamed:
        return function

    @wraps(function)
    def call(*arguments: Any, **named: Any) -> Any:
        return function(*arguments, **{renamed.get(key, key): named[key] for key in named})

    signature, olds = inspect.signature(function), {new: old for old, new in renamed.items()}
    parameters = [p.replace(name=olds.get(p.name, p.name)) for p in signature.parameters.values()]
    vars(call)["__signature__"] = signature.replace(parameters=parameters)
    return call
