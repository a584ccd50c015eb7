"""A roster as CSV: a header, then each nurse's label and her shift per day, empty when off."""

import csv
from os import PathLike
from pathlib import Path

from numpy.typing import ArrayLike

from solvers.formats.labelled import LabelledProblem


def write_roster(path: str | PathLike[str], labelled: LabelledProblem, roster: ArrayLike) -> None:
    rows = labelled.problem.as_roster(roster).tolist()
    cells = ("", *labelled.shifts)
    with Path(path).open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["nurse", *range(labelled.problem.days)])
        for nurse, row in zip(labelled.nurses, rows, strict=True):
            writer.writerow([nurse, *(cells[shift] for shift in row)])
