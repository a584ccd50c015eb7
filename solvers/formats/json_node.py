"""A JSON value that knows its path, so that every complaint about it says where it is."""

import json
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, NoReturn

from solvers.formats.text import LARGEST_NUMBER, FormatError

ANY_NUMBER = range(-LARGEST_NUMBER, LARGEST_NUMBER + 1)
NOT_NEGATIVE = range(LARGEST_NUMBER + 1)
POSITIVE = range(1, LARGEST_NUMBER + 1)


@dataclass(frozen=True, slots=True)
class Node:
    value: Any
    path: str = "$"

    @classmethod
    def parse(cls, text: str) -> "Node":
        try:
            return cls(json.loads(text.removeprefix("\ufeff"), object_pairs_hook=_without_repeats))
        except json.JSONDecodeError as error:
            place = f"line {error.lineno}, column {error.colno}"
            raise FormatError(f"{place}: this is not valid JSON: {error.msg}") from None
        except FormatError:
            raise
        except (RecursionError, ValueError):
            raise FormatError("$: a value is too deeply nested or too long to read") from None

    def fail(self, cause: str) -> NoReturn:
        raise FormatError(f"{self.path}: {cause}")

    def expected(self, what: str) -> NoReturn:
        found = json.dumps(self.value, ensure_ascii=False)
        self.fail(f"expected {what}, found {found if len(found) < 40 else found[:37] + '...'}")

    def _members(self) -> dict[str, Any]:
        if not isinstance(self.value, dict):
            self.expected("an object")
        return self.value

    def __contains__(self, key: str) -> bool:
        return self._members().get(key) is not None

    def __getitem__(self, key: str) -> "Node":
        if key not in self:
            self.fail(f'"{key}" is missing')
        return self.get(key, None)

    def get(self, key: str, default: Any) -> "Node":
        return Node(self.value[key] if key in self else default, f"{self.path}.{key}")

    def only(self, keys: Collection[str]) -> None:
        """A misspelt key must not pass for a missing optional one."""
        for key in self._members():
            if key not in keys:
                self.fail(f'unknown key "{key}"; the keys here are {", ".join(keys)}')

    def _list(self, length: int | None) -> list[Any]:
        if not isinstance(self.value, list):
            self.expected("a list")
        if length is not None and len(self.value) != length:
            self.fail(f"expected a list of {length}, found a list of {len(self.value)}")
        return self.value

    def items(self, length: int | None = None) -> list["Node"]:
        return [Node(item, f"{self.path}[{i}]") for i, item in enumerate(self._list(length))]

    def text(self) -> str:
        if not isinstance(self.value, str):
            self.expected("text")
        return self.value

    def choice(self, options: Collection[str]) -> str:
        if not isinstance(self.value, str) or self.value not in options:
            self.expected("one of " + ", ".join(f'"{option}"' for option in options))
        return self.value

    def integer(self, among: range = ANY_NUMBER) -> int:
        value = self.value
        if isinstance(value, float) and value.is_integer():
            value = int(value)
        if type(value) is not int or value not in among:
            self.expected(f"a whole number from {among.start} to {among.stop - 1}")
        return value

    def number(self) -> float:
        if type(self.value) not in (int, float) or not abs(self.value) <= LARGEST_NUMBER:
            self.expected("a number")
        return float(self.value)

    def flag(self) -> bool:
        if self.value not in (True, False):
            self.expected("true or false")
        return bool(self.value)

    def integers(self, among: range = ANY_NUMBER, length: int | None = None) -> tuple[int, ...]:
        values = self._list(length)
        # Large problems hold millions of numbers, so paths are made only to find a fault.
        if set(map(type, values)) == {int} and min(values) in among and max(values) in among:
            return tuple(values)
        return tuple(item.integer(among) for item in self.items())

    def distinct(self, among: range = ANY_NUMBER) -> tuple[int, ...]:
        values = self.integers(among)
        if len(set(values)) < len(values):
            self.fail(f"{Counter(values).most_common(1)[0][0]} is listed twice")
        return values


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise FormatError(f'the key "{key}" is given twice in one object')
    return members
