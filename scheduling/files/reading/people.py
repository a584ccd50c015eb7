"""Which of the ward's nurses a row is about."""

import re
from collections import defaultdict
from difflib import SequenceMatcher, get_close_matches

from django.utils.translation import gettext as _

from scheduling.files.reading.report import SKIP, WHOLE_FILE, Question, Report, brief
from scheduling.files.reading.sheets import Place
from scheduling.files.reading.spelling import fold, name_keys, share_a_word, tidy, words
from scheduling.models import Contract, Ward
from scheduling.timeline import Staff

PERSON_KEY = "person:"
MOST_STRANGERS = 40
_AMOUNT = re.compile(r"([1-9]\d{0,2}(?:[,. ']\d{3})+|\d+)(?:[.,]00?)?")
_TRIMMINGS = re.compile(
    r"^\d{1,3}[.)] |\([^()]*\)$|^(mrs?|ms|miss|dr|sr|sister|nurse|rn|sn|frau|herr)\b\.? "
    r"|[, ]+(rn|rgn|hca)$",
    re.IGNORECASE,
)


def bare(number: str) -> str:
    """A staff number as it is left once a spreadsheet has taken it for an amount."""
    return re.sub(r"^0+(?=.)", "", fold(unformatted(number)).replace(" ", ""))


def unformatted(number: str) -> str:
    """Without the decimals and thousands marks of an amount: 1,042.00 is 1042."""
    amount = _AMOUNT.fullmatch(number)
    return re.sub(r"\D", "", amount[1]) if amount else number


def label(contract: Contract) -> str:
    return f"{contract.nurse.name} ({contract.nurse.staff_number})"


class People:
    def __init__(self, ward: Ward, report: Report) -> None:
        self.report = report
        self.staff = Staff.of(ward)
        self.by_number = {p.person.nurse.staff_number: p.contract for p in self.staff.on(ward)}
        for contract in self.by_number.values():
            contract.ward = ward
        self._by_bare_number, self._by_name = defaultdict(list), defaultdict(list)
        for number, contract in self.by_number.items():
            self._by_bare_number[bare(tidy(number))].append(contract)
            for key in name_keys(contract.nurse.name):
                self._by_name[key].append(contract)
        self._found: dict[tuple[str, str, bool], Contract | None] = {}
        self._strangers = 0

    def numbered(self, number: str) -> list[Contract]:
        if number in self.by_number:
            return [self.by_number[number]]
        return self._by_bare_number.get(bare(number), []) if number else []

    def named(self, name: str) -> list[Contract]:
        found = {c.pk: c for key in sorted(name_keys(name)) for c in self._by_name.get(key, ())}
        return list(found.values())

    def matches(self, number: str, name: str) -> list[Contract]:
        if not number and (inside := re.search(r"\w*\d\w*", name)):  # as in "Sam Lee (0250)"
            rest = name.replace(inside[0], "")
            holders = self.numbered(inside[0])
            if holders and (not words(rest) or holders[0] in self.named(rest)):
                return holders
            if holders and len(inside[0]) > 2:
                return []  # the number is someone else's
        found = self.numbered(number) or self.named(name) or self.named(number)
        return found or self.named(_TRIMMINGS.sub("", name))

    def resembles(self, name: str) -> bool:
        """Whether it could be a nurse's name, mistyped."""
        return bool(get_close_matches(min(name_keys(name[:120])), self._by_name, 1, 0.75))

    def find(self, number: str, name: str, at: Place, *, is_apart: bool = False) -> Contract | None:
        """None for a row that is skipped or asked about. With `is_apart`, another row of the same
        name may be someone else."""
        if is_apart or (number, name, is_apart) not in self._found:
            self._found[number, name, is_apart] = self._find(number, name, at, is_apart=is_apart)
        return self._found[number, name, is_apart]

    def _find(self, number: str, name: str, at: Place, *, is_apart: bool) -> Contract | None:
        if not (number or name):
            self.report.problem(at, _("Nobody is named. Fill in a name or a staff number."))
            return None
        found, named = self.matches(number, name), self.named(name)
        if len(found) == 1 and self._agrees(found[0], number, name, named):
            return found[0]
        if len(both := [c for c in self.numbered(number) if c in named]) == 1:
            return both[0]
        return self._ask(number, name, at, list(dict.fromkeys(found + named)), is_apart=is_apart)

    def _agrees(self, contract: Contract, number: str, name: str, named: list[Contract]) -> bool:
        """The number comes first, unless the name beside it is plainly someone else's."""
        if not (name and self.numbered(number)) or contract in named:
            return True
        return not named and share_a_word(name, contract.nurse.name)

    def _ask(
        self, number: str, name: str, at: Place, likely: list[Contract], *, is_apart: bool
    ) -> Contract | None:
        typed = brief(" ".join(filter(None, (number, name))))
        is_by_row = is_apart and bool(likely)
        key = PERSON_KEY + (at.reference if is_by_row else words(typed) or typed)
        if key not in self.report.answers and not likely:
            self._strangers += 1
            if self._strangers > MOST_STRANGERS:
                self._note_too_many()
                return None
        others = [contract for contract in self.by_number.values() if contract not in likely]
        others.sort(key=lambda other: -_likeness(name, other.nurse.name))
        text = (
            _("Who is “{typed}”? That could be more than one nurse.")
            if likely[1:]
            else _("Who is “{typed}”? If they are new to the ward, add them to the staff first.")
        )
        choices = {c.nurse.staff_number: label(c) for c in likely + others}
        choices = {SKIP: _("Nobody on this ward: skip")} | choices
        subject = "" if is_by_row else f"“{typed}”"
        answer = self.report.ask(Question(key, text.format(typed=typed), choices, at, subject))
        if answer == SKIP:
            self.report.skip(at, _("“{typed}” is nobody on this ward."), typed=typed)
        return self.by_number.get(answer or "")

    def _note_too_many(self) -> None:
        if self._strangers == MOST_STRANGERS + 1:
            message = _("Over {number} people are not on this ward. Import the staff list first.")
            self.report.problem(WHOLE_FILE, message, number=MOST_STRANGERS)


def _likeness(one: str, other: str) -> float:
    ours, theirs = (" ".join(sorted(words(name[:120]).split())) for name in (one, other))
    return SequenceMatcher(None, ours, theirs).ratio()
