"""What a column may hold, and the headings that people give it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from django.utils.translation import gettext_lazy as _

from scheduling.files.reading.dates import is_date
from scheduling.files.reading.spelling import has_digit, phrases, words

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

_ASIDE = re.compile(r"\(.*?\)|\[.*?\]")
_NUMBER_SIGN = re.compile(r"#|\bn[°º]", re.IGNORECASE)
_FOOTER = re.compile(
    r"(total|summe|page|printed|exported|generated|end of) .*|.* total"
    r"|\d+ (nurses?|staff|people|employees?|records?|rows?|shifts?)"
)
_OF_A_DATE = "date, dt, day, of, on, the, leave, absence, holiday, inclusive, incl"
_TOTALS = phrases(
    """total, totals, subtotal, sub total, grand total, sum, count, average, headcount, summe,
    gesamt, insgesamt, totaal, totale, on duty, patients, prepared by, approved, approved by,
    signed, signature, key, legend, notes, note, in charge, nurse in charge"""
)


@dataclass(frozen=True, eq=False)
class Field:
    """Its `key` is also its heading in the files that we write."""

    key: str
    label: "StrOrPromise"
    headings: frozenset[str] = frozenset()
    # Headings that mean it only where no column has one of the above.
    vague: frozenset[str] = frozenset()
    fits: Callable[[str], bool] = bool  # whether a cell could be one
    # A heading is vague too if it has one of `stems`, and beside that only `padding`.
    stems: frozenset[str] = frozenset()
    padding: frozenset[str] = frozenset()
    never: frozenset[str] = frozenset()  # words that make it something else

    def rank(self, heading: str) -> int:
        """2 for a heading of its own, 1 for a vague one, else 0."""
        spellings = words(_NUMBER_SIGN.sub(" number ", heading)), words(_ASIDE.sub("", heading))
        if self.never.intersection(spellings[0].split()):
            return 0
        joined = {spelling.replace(" ", "") for spelling in spellings}
        for rank, known in zip((2, 1), self._joined, strict=True):
            if joined & known:
                return rank
        said = (set(spelling.split()) - self.padding for spelling in spellings)
        return int(any(rest and rest <= self.stems for rest in said))

    @cached_property
    def _joined(self) -> list[set[str]]:
        ranks = {self.key, *self.headings}, self.vague
        return [{heading.replace(" ", "") for heading in rank} for rank in ranks]

    def also(self, vague: str) -> "Field":
        return replace(self, vague=self.vague | phrases(vague))


def _is_wordy(text: str) -> bool:
    return not has_digit(text) and "@" not in text


NUMBER = Field(
    "staff number",
    _("Staff number"),
    frozenset(
        f"{whose} {what}"
        for whose in ("staff", "employee", "emp", "payroll", "personnel", "personal", "nurse")
        for what in ("number", "no", "nr", "num", "id", "code", "ref", "nummer")
    )
    | phrases("pers nr, mitarbeiternummer, matricule, matricola, personeelsnummer"),
    phrases("id, number, no, nr, payroll, assignment number, assignment no, badge, badge number"),
    lambda text: has_digit(text) and len(text) <= 20 and not re.search("[@:,./ ]|-.*-", text),
    stems=phrases("id, number, numero, no, nr"),
    padding=phrases("staff, employee, emp, payroll, worker, person, hr, esr, works, member"),
)
NAME = Field(
    "name",
    _("Name"),
    phrases(
        """full name, names, nurse name, staff name, employee name, name of nurse, surname forename,
        mitarbeitername, name vorname, nom prenom, nom complet, naam, nombre completo"""
    ),
    phrases(
        """nurse, nurses, staff, staff member, employee, person, who, mitarbeiter, mitarbeiterin,
        colleague, nom, nombre, nome"""
    ),
    _is_wordy,
    stems=phrases("name"),
    padding=phrases("display, full, staff, member, employee, nurse, worker, person, s, of"),
)
FIRST_NAME = Field(
    "first name",
    _("First name"),
    phrases("first names, forename, forenames, given name, given names, vorname, prenom, voornaam"),
    fits=_is_wordy,
)
LAST_NAME = Field(
    "last name",
    _("Last name"),
    phrases("surname, family name, nachname, familienname, apellidos, cognome, achternaam"),
    fits=_is_wordy,
)
PERSON = (NUMBER, NAME, FIRST_NAME, LAST_NAME)

DAY = Field(
    "date",
    _("Date"),
    phrases("shift date, duty date, work date, roster date, datum, fecha, data"),
    phrases("day, when, start date, tag, jour, work day"),
    is_date,
)
FIRST_DAY = Field(
    "first day",
    _("First day"),
    phrases(
        """start date, starts, from, from date, date from, first date, leave start, von, beginn,
        startdatum, debut, date de debut, desde"""
    ),
    phrases("du"),
    is_date,
    stems=phrases("start, starts, starting, begin, begins, first, from"),
    padding=phrases(_OF_A_DATE),
)
LAST_DAY = Field(
    "last day",
    _("Last day"),
    phrases(
        """end date, ends, to, until, till, to date, date to, last date, leave end, bis, ende,
        enddatum, fin, date de fin, hasta"""
    ),
    phrases("au"),
    is_date,
    stems=phrases("end, ends, ending, finish, last, through, to, until"),
    padding=phrases(_OF_A_DATE),
    never=phrases("excl, exclusive"),
)


def is_total(label: str) -> bool:
    """Or another of the rows that are written below a table."""
    said = words(label.partition(":")[0])
    return said in _TOTALS or bool(_FOOTER.fullmatch(said))
