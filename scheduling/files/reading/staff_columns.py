"""The columns of a staff list."""

import re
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
    stems=phrases("email, mail, nhsmail"),
    padding=phrases("e, address, id, work, staff, employee, nurse, nhs, hospital, contact"),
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
    phrases("hours, hrs, stunden, heures, horas, uren, arbeitszeit"),
    lambda text: (amounts.hours(text) or 99) <= 84 and not text.startswith("0"),
    stems=phrases("hours, hrs"),
    padding=phrases(
        "weekly, wkly, week, wk, per, contract, contracted, contractual, basic, of, work"
    ),
    never=phrases("day, daily, shift, fortnight, month, monthly, year, yearly, annual"),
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
        qualifikation, qualifikationen, kompetenzen, fahigkeiten"""
    ),
    stems=phrases("skill, skills, skillset, competencies, qualifications"),
    padding=phrases("set, and, clinical, nursing, special, staff"),
)
GRADE = Field(
    "grade",
    _("Grade"),
    phrases("pay grade, pay band, band, grade band, band grade, entgeltgruppe"),
    phrases("level, rank, pay scale, gehaltsstufe"),
    lambda text: bool(re.match(r"(band|grade) ?\d", text, re.IGNORECASE)),
    stems=phrases("grade, band, banding"),
    padding=phrases("afc, pay, salary, job, staff, nurse, current"),
)
GROUP = Field("contract group", _("Contract group"), phrases("group, contract type, gruppe"))
_OF_A_JOB = phrases("date, dt, day, of, on, in, post, ward, employment, employed, contract")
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
    stems=FIRST_DAY.stems | phrases("started, commenced, commencement, joined, hired, since, doj"),
    padding=_OF_A_JOB,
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
    stems=phrases("end, ends, ended, finish, until, leaving, left, termination"),
    padding=_OF_A_JOB,
)
COVER = Field("counts towards cover", _("Counts towards cover"), phrases("gives cover, cover"))
TEAMS = Field("teams", _("Teams and groups"), phrases("team, staff groups, staff group"))
MORE_SKILLS = [Field(f"skill {number}", SKILLS.label) for number in range(1, 10)]

WRITTEN = (NUMBER, NAME, EMAIL, HOURS, SKILLS, GRADE, STARTS, ENDS, GROUP, COVER)
LAYOUT = Layout(
    "staff",
    (*PERSON, EMAIL, HOURS, SHARE, SKILLS, GRADE, GROUP, STARTS, ENDS, COVER, TEAMS),
    needs=[(NAME, NUMBER, LAST_NAME)],
    wants=[(NAME, LAST_NAME, FIRST_NAME), (NUMBER,), (HOURS, SHARE), (EMAIL,), (GRADE,), (STARTS,)],
    extras=MORE_SKILLS,
)
