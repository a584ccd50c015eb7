"""What an import would do."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduling.files.tables import Table


class Change(NamedTuple):
    is_new: bool
    subject: str
    detail: str


@dataclass
class ImportPlan:
    table: Table  # what was read, in the form that we write
    changes: list[Change] = field(default_factory=list)
    unchanged: int = 0
    steps: list[Callable[[], object]] = field(default_factory=list)
    outcomes: list[str] = field(default_factory=list)  # what becomes of it, in sentences

    def add(self, subject: object, detail: str) -> None:
        self.changes.append(Change(True, str(subject), detail))

    def change(self, subject: object, detail: str) -> None:
        self.changes.append(Change(False, str(subject), detail))

    def save(self) -> None:
        for step in self.steps:
            step()

    @property
    def added(self) -> list[Change]:
        return [change for change in self.changes if change.is_new]

    @property
    def changed(self) -> list[Change]:
        return [change for change in self.changes if not change.is_new]

    @property
    def summary(self) -> str:
        text = _("{added} added, {changed} changed, {same} the same")
        return text.format(added=len(self.added), changed=len(self.changed), same=self.unchanged)


def from_to(old: object, new: object) -> str:
    return f"{old or _('none')} → {new or _('none')}"
