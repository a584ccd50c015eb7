"""The text of a Curtois-Qu file as named sections of rows that know their line numbers."""

import csv
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NoReturn

from solvers.formats.text import LARGEST_NUMBER, FormatError

_WHOLE_NUMBER = re.compile(r"[+-]?[0-9]{1,18}(\.0*)?")


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    fields: list[str]

    def fail(self, cause: str) -> NoReturn:
        raise FormatError(f"line {self.line}: {cause}")

    def unpack(self, *names: str) -> list[str]:
        if len(self.fields) != len(names):
            expected = f"{len(names)} value{'s' * (len(names) > 1)} ({', '.join(names)})"
            self.fail(f"expected {expected}, found {len(self.fields)}")
        return self.fields

    def number(self, text: str, name: str, least: int = 0, most: int = LARGEST_NUMBER) -> int:
        if not _WHOLE_NUMBER.fullmatch(text):
            self.fail(f"{name} must be a whole number, not {text!r}")
        value = int(text.partition(".")[0])
        if not least <= value <= most:
            self.fail(f"{name} must be from {least} to {most}, not {value}")
        return value

    def look_up(self, label: str, known: Mapping[str, int], section: str) -> int:
        if label not in known:
            self.fail(f"{label!r} is not listed in SECTION_{section}")
        return known[label]


def split_sections(text: str, names: tuple[str, ...]) -> dict[str, list[Row]]:
    """Each of `names` must be there once, so that a file cut short is not read as a whole one."""
    sections: dict[str, list[Row]] = {}
    rows = None
    for row in _rows(text):
        heading = row.fields[0].upper()
        if heading.startswith("SECTION_"):
            name = heading.removeprefix("SECTION_")
            if name not in names:
                row.fail(f"unknown {heading}; the sections are {', '.join(names)}")
            if name in sections or len(row.fields) > 1:
                row.fail(f"{heading} must appear once, on a line of its own")
            rows = sections[name] = []
        elif rows is None:
            row.fail("expected SECTION_HORIZON, or a comment that starts with #")
        else:
            rows.append(row)
    for name in names:
        if name not in sections:
            last = text.rstrip().count("\n") + 1
            raise FormatError(f"line {last}: the file ends without a SECTION_{name}")
    return sections


def _rows(text: str) -> Iterator[Row]:
    """Spreadsheets quote fields, pad rows with empty ones, and may separate them by ; or tabs."""
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        separator = next((mark for mark in ",;\t" if mark in line), ",")
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except csv.Error as error:
            raise FormatError(f"line {number}: {error}") from None
        fields = [cell.strip() for cell in cells]
        while fields and not fields[-1]:
            fields.pop()
        if fields and not fields[0].startswith("#"):
            yield Row(number, fields)
