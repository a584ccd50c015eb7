"""Whether a row of a staff list is a new nurse, one of the ward's, or one of another ward's."""

import re
from decimal import Decimal
from itertools import count
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduling.files.reading.codes import is_blank
from scheduling.files.reading.columns import NAME, NUMBER
from scheduling.files.reading.lists import Row
from scheduling.files.reading.people import bare, label, unformatted
from scheduling.files.reading.report import SKIP, Question
from scheduling.files.reading.source import Source
from scheduling.files.reading.spelling import fold, share_a_word, tidy, words
from scheduling.models import Contract, Nurse

_NEW, _TEMPORARY = "new", "temporary"
_ROUNDED = re.compile(r"\d([.,]\d+)?E\+\d+", re.IGNORECASE)


class Identity(NamedTuple):
    contract: Contract | None
    staff_number: str


def _number(row: Row) -> str:
    return "" if is_blank(row[NUMBER]) else row[NUMBER]


class Identities:
    def __init__(self, source: Source, rows: list[Row]) -> None:
        self.ward, self.people, self.report = source.ward, source.people, source.report
        self._elsewhere: dict[str, list[Nurse]] = {}
        others = Nurse.objects.exclude(contracts__ward=self.ward).select_related("grade")
        for nurse in others:
            self._elsewhere.setdefault(bare(nurse.staff_number), []).append(nurse)
        self._in_file = {bare(_number(row)) for row in rows}
        taken = {*self._in_file, *self._elsewhere, *map(bare, self.people.by_number)}
        self._spare = (f"T{n:04}" for n in count(1) if f"t{n:04}" not in taken)
        self._seen: dict[object, Row] = {}

    def of(self, row: Row) -> Identity | None:
        """None for a row that is skipped, wrong or asked about."""
        number = _number(row)
        if number not in self.people.by_number:
            number = unformatted(number)
        if _ROUNDED.fullmatch(number):
            text = _("A spreadsheet has rounded this to “{text}”. Type the whole number as text.")
            self.report.problem(row.at(NUMBER), text, text=number)
            return None
        if self._is_repeat(row, fold(number) or ("name", words(row.name))):
            return None
        found = self._by_number(row, number) or self._by_name(row, number)
        if found and found.contract and self._is_repeat(row, found.contract.nurse_id):
            return None
        return found

    def _is_repeat(self, row: Row, key: object) -> bool:
        first = self._seen.setdefault(key, row)
        if first is row:
            return False
        if first.cells == row.cells:
            self.report.skip(row.at(), _("The same as {other}."), other=first.at())
            return True
        text = (
            _("Staff number {who} is in both {first} and {second}. Correct or delete one of them.")
            if _number(row)
            else _(
                "{who} is in both {first} and {second}. Give each a staff number, or delete one."
            )
        )
        who = _number(row) or row.name
        self.report.problem(row.at_person, text, who=who, first=first.at(), second=row.at())
        return True

    def _by_number(self, row: Row, number: str) -> Identity | None:
        if not number:
            return None
        mine = self.people.numbered(number)
        theirs = [self._joining(nurse) for nurse in self._elsewhere.get(bare(number), ())]
        for is_exact in (True, False):
            for contract in mine + theirs:
                nurse = contract.nurse
                is_her = not row.name or share_a_word(row.name, nurse.name)
                if (fold(tidy(nurse.staff_number)) == fold(number)) if is_exact else is_her:
                    if contract.pk and not is_her:
                        text = _("Staff number {number} is {nurse}’s. The file renames her {name}.")
                        self.report.warn(row.at(), text, number=number, nurse=nurse, name=row.name)
                    # A spreadsheet drops leading zeros, and never adds them.
                    longer = max(nurse.staff_number, number, key=len)
                    return Identity(contract, longer if contract.pk else nurse.staff_number)
        return None

    def _joining(self, nurse: Nurse) -> Contract:
        today = self.ward.today()
        return Contract(ward=self.ward, nurse=nurse, first_day=today, weekly_hours=Decimal(0))

    def _by_name(self, row: Row, number: str) -> Identity | None:
        if not row.name:
            text = _(
                "Nobody on this ward has that staff number. For a new nurse, fill in the name."
            )
            self.report.problem(row.at(NAME), text if number else _("Fill in the name."))
            return None
        named = self.people.named(row.name)
        free = [c for c in named if bare(c.nurse.staff_number) not in self._in_file]
        if not free:
            return Identity(None, number) if number else self._without_number(row)
        if len(free) == 1 and not number:
            return Identity(free[0], free[0].nurse.staff_number)
        choices = {contract.nurse.staff_number: label(contract) for contract in free}
        choices |= {_NEW: _("Someone new")} if number else {}
        choices[SKIP] = _("Skip this row")
        text = (
            _("“{name}” is on the staff already, but not as {number}. Who is this?")
            if number
            else _("More than one nurse is called “{name}”. Who is this?")
        ).format(name=row.name[:120], number=number[:20])
        key = f"namesake:{number or row.at().reference}"
        answer = self.report.ask(Question(key, text, choices, row.at_person))
        if answer == SKIP:
            self.report.skip(row.at(), "“{text}”", text=row.name)
        elif answer:
            return Identity(self.people.by_number.get(answer), number or answer)
        return None

    def _without_number(self, row: Row) -> Identity | None:
        text = _("“{name}” is new and has no staff number. What about such rows?")
        choices = {
            _TEMPORARY: _("Give each a temporary number, such as T0001"),
            SKIP: _("Skip them"),
        }
        question = Question("no-number", text.format(name=row.name[:120]), choices, row.at(NUMBER))
        answer = self.report.ask(question)
        if answer == SKIP:
            self.report.skip(row.at(), _("“{text}” has no staff number."), text=row.name)
        return Identity(None, next(self._spare)) if answer == _TEMPORARY else None
