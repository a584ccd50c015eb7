"""Problem files in and roster files out. Importing this loads NumPy alone.

A ward's spreadsheets and calendars do not belong here, because they need dates and the database.
"""

from os import PathLike
from pathlib import Path

from solvers.formats import curtois_qu, json_reader
from solvers.formats.json_reader import loads
from solvers.formats.json_writer import dumps
from solvers.formats.labelled import LabelledProblem
from solvers.formats.roster_csv import write_roster
from solvers.formats.text import FormatError, read_text

__all__ = ["FormatError", "LabelledProblem", "dumps", "loads", "read", "write_roster"]


def read(path: str | PathLike[str]) -> LabelledProblem:
    """Read our JSON or a Curtois-Qu file, whichever the content shows it to be."""
    try:
        text = read_text(Path(path))
        if text.lstrip().startswith(("{", "[")):
            return json_reader.parse(text)
        if "SECTION_" in text.upper():
            return curtois_qu.parse(text)
        raise FormatError(
            "line 1: this is neither a JSON problem, which starts with {, "
            "nor a Curtois-Qu file, which has a SECTION_HORIZON"
        )
    except FormatError as error:
        raise FormatError(f"{path}: {error}") from None
