"""The columns of a staff list."""

from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from scheduling.files.reading import amounts
from scheduling.files.reading.columns import (
    FIRST_DAY,
    FIRST_NAME,
    LAST_DAY,
    LAST_NAME,
    NAME,
    NUMBER,
    PERSON,
    Field,
)
from scheduling.files.reading.lists import Layout
from scheduling.files.reading.spelling import phrases

EMAIL = Field(
    "email",
    _("Email"),
    phrases("email address, mail, work email, e mail adresse, courriel, correo"),
    phrases("personal email, home email"),
    lambda text: "@" in text,
)
HOURS = Field(
    "weekly hours",
    _("Contract hours a week"),
    frozenset(
        f"{whose} {hours} {each}"
        for whose in ("", "contract", "contracted", "weekly", "working")
        for hours in ("hours", "hrs", "h")
        for each in ("", "week", "wk", "per week", "a week", "pw", "weekly")
        if whose or each
    )
    | phrases("wochenstunden, stunden woche, std woche, heures semaine, horas semanales"),
    phrases("hours, hrs, stunden, heures, horas, uren"),
    lambda text: (amounts.hours(text) or 99) <= 84 and not text.startswith("0"),
)
SHARE = Field(
    "fte",
    _("Share of full time"),
    phrases("wte, full time equivalent, whole time equivalent, pensum, stellenanteil"),
    fits=lambda text: amounts.share(text) is not None and not text.startswith("00"),
)
SKILLS = Field(
    "skills",
    _("Skills"),
    phrases(
        """skill, competencies, competences, competency, qualifications, qualification,
        qualifikation, qualifikationen, kompetenzen"""
    ),
)
GRADE = Field(
    "grade",
    _("Grade"),
    phrases("pay grade, pay band, band, grade band, band grade, entgeltgruppe"),
    phrases("level, rank"),
)
GROUP = Field("contract group", _("Contract group"), phrases("group, contract type, gruppe"))
STARTS = replace(
    FIRST_DAY,
    key="start date",
    label=_("Start date"),
    headings=FIRST_DAY.headings
    | phrases(
        """first day, started, date started, starting date, joined, date joined, joining date,
        date of joining, hired, hire date, date hired, date of hire, contract start,
        employment start, employed since, eintritt, eintrittsdatum, date d embauche"""
    ),
)
ENDS = replace(
    LAST_DAY,
    key="end date",
    label=_("End date"),
    headings=LAST_DAY.headings
    | phrases(
        """last day, left, date left, leaving date, contract end, termination date, austritt,
        austrittsdatum"""
    ),
)
COVER = Field("counts towards cover", _("Counts towards cover"), phrases("gives cover, cover"))

WRITTEN = (NUMBER, NAME, EMAIL, HOURS, SKILLS, GRADE, STARTS, ENDS, GROUP, COVER)
LAYOUT = Layout(
    "staff",
    (*PERSON, EMAIL, HOURS, SHARE, SKILLS, GRADE, GROUP, STARTS, ENDS, COVER),
    needs=[(NAME, NUMBER, LAST_NAME)],
    wants=[(NAME, LAST_NAME, FIRST_NAME), (NUMBER,), (HOURS, SHARE)],
)
