"""A staff list. A column that the file lacks leaves what is stored as it is."""

import re
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils.translation import gettext as _

from scheduling.dated import DAY
from scheduling.files.reading import amounts, limits, lists
from scheduling.files.reading.codes import is_blank, is_error, note_error
from scheduling.files.reading.columns import NAME, NUMBER, Field
from scheduling.files.reading.lists import Row
from scheduling.files.reading.report import Question, Report, brief
from scheduling.files.reading.source import Source
from scheduling.files.reading.spelling import are_alike, fold, phrases, straight, tidy, words
from scheduling.files.reading.staff_columns import (
    COVER,
    EMAIL,
    ENDS,
    GRADE,
    GROUP,
    HOURS,
    LAYOUT,
    MORE_SKILLS,
    SHARE,
    SKILLS,
    STARTS,
    TEAMS,
)
from scheduling.files.reading.staff_identity import Identities
from scheduling.models import Contract, Grade, LeaveKind, Skill
from scheduling.timeline import Post, Staff
from scheduling.timeline.reach import shown_terms

_NEW = "new grade"
_NOTHING = phrases("n/a, none, null, nan")
_FULL_TIMES = ("35", "36", "37", "37.5", "38", "38.5", "39", "40", "42")
_LONGEST = {NUMBER: 20, NAME: 120, EMAIL: 254, GRADE: 40, GROUP: 40, SKILLS: 40}
_MOST_HOURS = 84
_LOST_LETTER = re.compile(r"\ufffd|\w\?|\?\w")  # by saving in an encoding that lacks it


@dataclass
class Details:
    """The arguments of `services.staff.save_nurse`, and the groups that she is in."""

    staff_number: str
    name: str
    first_day: date
    weekly_hours: Decimal = Decimal(0)
    email: str = ""
    skills: list[str] = field(default_factory=list)
    grade: str = ""
    last_day: date | None = None
    group: str = ""
    gives_cover: bool = True
    teams: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, post: Post) -> "Details":
        contract, nurse, terms = post.contract, post.person.nurse, shown_terms(post)
        return cls(
            nurse.staff_number,
            nurse.name,
            contract.first_day,
            terms.weekly_hours,
            nurse.email,
            terms.skill_names,
            str(terms.grade or ""),
            contract.last_day,
            terms.group,
            terms.gives_cover,
            sorted((group.name for group in terms.staff_groups), key=str.casefold),
        )

    @classmethod
    def joining(cls, contract: Contract) -> "Details":
        """Of a nurse of another ward, whose contract here is not yet saved."""
        nurse = contract.nurse
        person, day = Staff([nurse.pk]).people[nurse.pk], contract.first_day + DAY
        skills = sorted((skill.name for skill in person.skills.on(day)), key=str.casefold)
        own = nurse.email, skills, person.grade_names.on(day)
        return cls(nurse.staff_number, nurse.name, contract.first_day, Decimal(0), *own)


@dataclass
class Line:
    row: Row
    contract: Contract | None  # with no id, for a nurse of another ward
    details: Details


class _Labels:
    """One spelling of each grade, skill or group: the stored one, or else the file's first."""

    def __init__(self, stored: list[str]) -> None:
        self._spellings = {tidy(name).casefold(): name for name in stored}
        self._stored = set(self._spellings)
        self.stored = stored

    def __contains__(self, typed: str) -> bool:
        return typed.casefold() in self._stored

    def __call__(self, typed: str) -> str:
        return self._spellings.setdefault(typed.casefold(), typed)


class _Reader:
    def __init__(self, source: Source, rows: list[Row], ticks: list[Field]) -> None:
        self.ticks = ticks
        self._new_grades: set[str] = set()
        self.report, self.ward = source.report, source.ward
        self.order = lists.date_order(rows, (STARTS, ENDS), self.report)
        self.grades = _Labels([grade.name for grade in Grade.objects.all()])
        self.skills = _Labels([skill.name for skill in Skill.objects.all()])
        self.teams = _Labels([group.name for group in self.ward.staff_groups.all()])
        self.groups = _Labels([contract.group for contract in source.people.by_number.values()])

    def fill(self, details: Details, row: Row, *, is_new: bool) -> None:
        was_called, details.name = details.name, _name(row, details.name)
        if row.has(EMAIL):
            details.email = self._email(row, details.email)
        if row.has(GRADE):
            details.grade = self._grade(row)
        if row.has(TEAMS) and row[TEAMS] != tidy(", ".join(details.teams)):
            names = {self.teams(name.strip()) for name in re.split("[,;]", row[TEAMS])} - {""}
            details.teams = sorted(names, key=str.casefold)
            if any(len(name) > _LONGEST[GROUP] for name in names):
                text = _("Keep each team’s name to {most} letters, with commas between them.")
                self.report.problem(row.at(TEAMS), text, most=_LONGEST[GROUP])
        if row.has(GROUP) and row[GROUP] != tidy(details.group):
            details.group = self.groups(_said(row[GROUP], self.groups))
        if listed := list(filter(row.has, (SKILLS, *MORE_SKILLS))):
            details.skills = self._skills(",".join(_said(row[f], self.skills) for f in listed))
        self._tick_skills(details, row)
        if (hours := self._hours(row, is_new=is_new)) is not None:
            details.weekly_hours = hours
        self._dates(details, row)
        if row[COVER]:
            details.gives_cover = row.is_ticked(COVER, self.report)
        if _LOST_LETTER.search(row.name) and details.name == row.name != was_called:
            text = _("“{text}” has lost a letter. Retype it, and save as CSV UTF-8 or XLSX.")
            self.report.problem(row.at(NAME), text, text=row.name)
        _check_lengths(details, row, self.report)

    def _email(self, row: Row, stored: str) -> str:
        typed = re.sub(r"^mailto:|^.*<|>?[;,]?$", "", _said(row[EMAIL]))
        if typed.casefold() == stored.casefold():
            return stored
        try:
            if typed:
                validate_email(typed)
        except ValidationError:
            text = _("“{text}” is not an email address. Correct it, or leave it empty.")
            self.report.problem(row.at(EMAIL), text, text=typed)
        return typed

    def _grade(self, row: Row) -> str:
        """Pay goes by grade, so "6" or "B6" must not quietly become one beside "Band 6"."""
        typed, stored = _said(row[GRADE], self.grades), self.grades.stored
        if not (typed and stored) or typed in self.grades:
            return self.grades(typed)
        if len(alike := [grade for grade in stored if _is_short_for(typed, grade)]) == 1:
            text = _("Which grade is “{text}”?").format(text=brief(typed))
            choices = {alike[0]: alike[0], _NEW: _("A new grade")}
            subject, at = _("The grade “{text}”").format(text=brief(typed)), row.at(GRADE)
            question = Question(f"grade:{typed}", text, choices, at, subject, default=alike[0])
            if self.report.ask(question) != _NEW:
                return alike[0]
        if (grade := self.grades(typed)) not in self._new_grades:
            self._new_grades.add(grade)
            text = _("“{text}” is a new grade. An administrator will need to give it a rate.")
            self.report.warn(row.at(GRADE), text, text=grade)
        return grade

    def _skills(self, text: str) -> list[str]:
        names = (name for part in re.split("[,;]", text) for name in self._parted(part.strip()))
        return sorted({self.skills(_capitalised(name)) for name in names} - {""}, key=str.casefold)

    def _parted(self, text: str) -> list[str]:
        """ "Senior/IV" is two skills if the hospital has one of them, but "A/B" may be one."""
        if text in self.skills:
            return [text]
        if all(word in self.skills for word in text.split()):  # on lines of their own
            return text.split()
        parts = [part.strip() for part in re.split(r"[|/+&]| and ", text)]
        is_several = any(part in self.skills for part in parts)
        return parts if is_several else [part.strip() for part in re.split(r"\|| / ", text)]

    def _tick_skills(self, details: Details, row: Row) -> None:
        """A column may be headed with a skill, and ticked for those who have it."""
        for tick in filter(row.has, self.ticks):
            skills = set(details.skills) - {tick.label}
            skills |= {str(tick.label)} if row.is_ticked(tick, self.report) else set()
            details.skills = sorted(skills, key=str.casefold)

    def _hours(self, row: Row, *, is_new: bool) -> Decimal | None:
        column = SHARE if is_blank(row[HOURS]) and row[SHARE] else HOURS
        typed, at = row[column], row.at(column)
        if is_blank(typed):
            if is_new:
                text = _("A new nurse needs hours. Fill in “weekly hours”, such as 37.5.")
                self.report.problem(at, text)
            return None
        hours = amounts.hours(typed) if column is HOURS else amounts.share(typed)
        if hours is not None and column is SHARE:
            question = _("How many hours a week is full time?")
            choices = {each: each for each in _FULL_TIMES}
            answer = self.report.ask(Question("full-time", question, choices, at, _("Full time")))
            hours = amounts.to_hundredths(hours * Decimal(answer or 0))
        if hours is None or hours > _MOST_HOURS:
            text = _("“{text}” is not hours a week from 0 to 84. Write them like 37.5 or 37:30.")
            self.report.problem(at, text, text=typed)
            return None
        if 0 < hours <= 1:
            text = _("“{text}” is taken as hours. For a share of full time, head the column FTE.")
            self.report.warn(at, text, text=typed)
        return hours

    def _dates(self, details: Details, row: Row) -> None:
        first: date | None = details.first_day
        if _said(row[STARTS]):
            first = row.date(STARTS, self.order, self.report)
        if row.has(ENDS):
            has_end = _said(row[ENDS]) and not row[ENDS].count("9999")
            details.last_day = row.date(ENDS, self.order, self.report) if has_end else None
        if first and details.last_day and details.last_day < first:
            text = _(
                "The end date, {last}, is before the start date, {first}. Correct one of them."
            )
            self.report.problem(row.at(ENDS), text, first=first, last=details.last_day)
        details.first_day = first or details.first_day


def read(source: Source) -> list[Line]:
    ticks = [Field(words(skill.name), skill.name) for skill in Skill.objects.all()]
    ticks = [tick for tick in ticks if not any(field.rank(tick.key) for field in LAYOUT.fields)]
    report, rows = source.report, source.rows(LAYOUT._replace(extras=[*MORE_SKILLS, *ticks]))
    limits.check_staff_rows(len(rows))
    if rows and _is_leave(rows[0], source):
        report.problem(rows[0].at(), _("This is leave, not staff. Import it as leave."))
        return []
    for row in rows:
        for column in LAYOUT.fields:
            if is_error(row[column]):
                note_error(row[column], row.at(column), report)
    rows = [row for row in rows if not any(is_error(row[column]) for column in LAYOUT.fields)]
    reader, identities, lines = _Reader(source, rows, ticks), Identities(source, rows), []
    for row in rows:
        if not (identity := identities.of(row)):
            continue
        contract, number = identity
        if contract is None:
            stored = Details(number, "", source.ward.today())
        else:
            stored = (
                Details.of(source.people.staff.post(contract))
                if contract.pk
                else Details.joining(contract)
            )
        details = replace(stored, staff_number=number)
        reader.fill(details, row, is_new=not (contract and contract.pk))
        lines.append(Line(row, contract, details))
    return lines


def _is_leave(row: Row, source: Source) -> bool:
    """Its first and last days would be taken for those of the nurse's contract."""
    has_kind = any(
        isinstance(source.codes.known(text), LeaveKind)
        for text in row.cells[:30]
        if text != row.name
    )
    return has_kind and row.has(STARTS) and not any(map(row.has, (HOURS, SHARE, GRADE, SKILLS)))


def _name(row: Row, stored: str) -> str:
    """Another way to type her name is no change, unless it gives her the accents she lacked."""
    typed = straight(row.name)
    if not typed:
        return stored
    gains_accents = stored.isascii() and not typed.isascii() and fold(typed) == fold(stored)
    return stored if are_alike(typed, stored) and not gains_accents else row.name


def _said(text: str, known: _Labels | None = None) -> str:
    is_nothing = is_blank(text) or words(text) in _NOTHING
    return "" if is_nothing and not (known and text in known) else text


def _is_short_for(typed: str, grade: str) -> bool:
    first, _space, rest = words(grade).partition(" ")
    spellings = {first + rest, first[:1] + rest, rest} if rest else {first}
    return words(typed).replace(" ", "") in {each.replace(" ", "") for each in spellings}


def _capitalised(skill: str) -> str:
    """Typed in small letters, "senior" is Senior and "iv" is IV."""
    if not skill.islower():
        return skill
    return skill.upper() if len(skill) <= 3 else skill[0].upper() + skill[1:]


def _check_lengths(details: Details, row: Row, report: Report) -> None:
    typed: dict[Field, str] = {
        NUMBER: details.staff_number,
        NAME: details.name,
        EMAIL: details.email,
        GRADE: details.grade,
        GROUP: details.group,
        SKILLS: max(details.skills, key=len, default=""),
    }
    for column, text in typed.items():
        if len(text) > _LONGEST[column]:
            message = _("“{text}” is too long. Keep it to {number} letters.")
            report.problem(row.at(column), message, text=text, number=_LONGEST[column])
