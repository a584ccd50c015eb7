"""What a column may hold, and the headings that people give it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from django.utils.translation import gettext_lazy as _

from scheduling.files.reading.dates import is_date
from scheduling.files.reading.spelling import has_digit, phrases, words

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

_ASIDE = re.compile(r"\(.*?\)|\[.*?\]")
_TOTALS = phrases(
    """total, totals, subtotal, sub total, grand total, sum, count, average, headcount, summe,
    gesamt, insgesamt, totaal, totale, on duty, patients, prepared by, approved, approved by,
    signed, signature, key, legend, notes, note"""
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

    def rank(self, heading: str) -> int:
        """2 for a heading of its own, 1 for a vague one, else 0."""
        spellings = {words(heading.replace("#", " number ")), words(_ASIDE.sub("", heading))}
        spellings = {spelling.replace(" ", "") for spelling in spellings}
        for rank, known in ((2, {self.key, *self.headings}), (1, self.vague)):
            if spellings & {each.replace(" ", "") for each in known}:
                return rank
        return 0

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
)
NAME = Field(
    "name",
    _("Name"),
    phrases(
        """full name, names, nurse name, staff name, employee name, name of nurse, surname forename,
        name vorname, nom prenom, nom complet, naam, nombre completo"""
    ),
    phrases(
        """nurse, nurses, staff, staff member, employee, person, who, mitarbeiter, mitarbeiterin,
        nom, nombre, nome"""
    ),
    _is_wordy,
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
    phrases("day, when, start date, tag, jour"),
    is_date,
)
FIRST_DAY = Field(
    "first day",
    _("First day"),
    phrases(
        """start date, starts, from, from date, date from, first date, leave start, von, beginn,
        startdatum, debut, date de debut, desde"""
    ),
    phrases("start, begin, begins, first"),
    is_date,
)
LAST_DAY = Field(
    "last day",
    _("Last day"),
    phrases(
        """end date, ends, to, until, till, to date, date to, last date, leave end, bis, ende,
        enddatum, fin, date de fin, hasta"""
    ),
    phrases("end, finish, last, through"),
    is_date,
)


def is_total(label: str) -> bool:
    """Or another of the rows that are written below a table."""
    said = words(label.partition(":")[0])
    return said in _TOTALS or said.startswith(("total ", "summe ")) or said.endswith(" total")
