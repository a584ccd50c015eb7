"""The three papers' models, written in the general rule kinds, and made-up instances of each."""

from os import PathLike
from pathlib import Path

from benchmarks.papers import history, stable, swapping
from benchmarks.papers.case import Case
from solvers.formats import FormatError
from solvers.formats.json_node import Node
from solvers.formats.text import read_text

__all__ = ["INSTANCES", "Case", "bundled", "load"]

INSTANCES = Path(__file__).parent / "instances"

# Each model is known by a key that only its files have.
_MODELS = {"penalty": swapping.model, "staff": history.model, "lists": stable.model}


def bundled() -> list[Path]:
    return sorted(INSTANCES.glob("*.json"))


def load(path: str | PathLike[str]) -> Case:
    try:
        file = Node.parse(read_text(Path(path)))
        for key, model in _MODELS.items():
            if key in file:
                return model(file).with_best(file)
        file.fail(f"this is no paper's instance: it has none of the keys {', '.join(_MODELS)}")
    except FormatError as error:
        raise FormatError(f"{path}: {error}") from None
