"""A table with a row of headings and then one thing a row."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import islice
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduling.files.reading import amounts, dates
from scheduling.files.reading.codes import is_blank
from scheduling.files.reading.columns import (
    FIRST_NAME,
    LAST_DAY,
    LAST_NAME,
    NAME,
    NUMBER,
    PERSON,
    Field,
    is_total,
)
from scheduling.files.reading.report import SKIP, Question, Report, brief
from scheduling.files.reading.sheets import Place, Sheet
from scheduling.files.reading.spelling import has_digit, words
from scheduling.words import any_of

_LOOK = 60  # filled rows, for the headings and for what a column holds
_NOT_OURS = re.compile(
    r"\b(birth|dob|born|geburts|expir|renewal|review|updated|modified|created|requested|approved"
    r"|submitted|manager|emergency|note|comment|remark)"
)
_FORMAT = re.compile(r"\b(?:(dd?|tt|jj)\W+mm?|mm?\W+dd?)\W+(?:y|j|a){2,4}\b", re.IGNORECASE)


class Layout(NamedTuple):
    """Each of `needs` is met by any one of its fields. `wants` are alike, but may go unmet.
    `extras` are known by their headings alone, and are never offered as an answer."""

    name: str
    fields: Sequence[Field]
    needs: Sequence[Sequence[Field]]
    wants: Sequence[Sequence[Field]] = ()
    extras: Sequence[Field] = ()


@dataclass(frozen=True, slots=True)
class Row:
    table: "List"
    index: int

    def __getitem__(self, field: Field) -> str:
        column = self.table.columns.get(field.key)
        return "" if column is None else self.table.sheet.rows[self.index][column]

    def has(self, field: Field) -> bool:
        return field.key in self.table.columns

    def heading(self, field: Field) -> str:
        table = self.table
        return Row(table, table.top)[field] if table.top >= 0 else ""

    def at(self, field: Field | None = None) -> Place:
        return self.table.sheet.at(self.index, self.table.columns.get(field.key) if field else None)

    @property
    def cells(self) -> list[str]:
        return self.table.sheet.rows[self.index]

    @property
    def name(self) -> str:
        return whole_name(self[NAME], self[FIRST_NAME], self[LAST_NAME])

    @property
    def at_person(self) -> Place:
        return self.at(next(filter(self.__getitem__, PERSON), next(filter(self.has, PERSON))))

    def date(self, field: Field, order: str | None, report: Report) -> date | None:
        return dates.read_date(self[field], self.at(field), order, report)

    def is_ticked(self, field: Field, report: Report) -> bool:
        ticked = False if is_blank(self[field]) else amounts.yes_or_no(self[field])
        if ticked is None:
            report.problem(self.at(field), _("Write yes or no for “{text}”."), text=self[field])
        return bool(ticked)


def whole_name(name: str, first: str, last: str) -> str:
    """Beside one of the other two, "name" is the rest of it."""
    if name and all(words(part) in words(name) for part in (first, last)):
        return name
    return " ".join(filter(None, [first, last] if first and last else [first, name, last]))


@dataclass(frozen=True)
class List:
    sheet: Sheet
    top: int  # the row of headings, or with none the row before the first
    columns: dict[str, int]

    def rows(self, report: Report) -> Iterator[Row]:
        """Without totals, section headings and the like, which are listed as skipped."""
        sheet = self.sheet
        headings = sheet.rows[self.top] if self.top >= 0 else []
        for index in range(len(sheet.rows)):
            if index == self.top or not (typed := list(sheet.typed(index).values())):
                continue
            row = Row(self, index)
            if index < self.top or sheet.rows[index] == headings or self._is_aside(row, typed):
                report.skip(row.at(), "“{text}”", text=" ".join(typed))
            elif self._runs_over(index):
                message = _(
                    "The row has more cells than there are headings. "
                    "Put quotation marks around any value with a comma in it."
                )
                report.problem(row.at(), message)
            else:
                yield row

    def _is_aside(self, row: Row, typed: list[str]) -> bool:
        number, name = row[NUMBER], row.name
        labels = filter(None, (typed[0], number, name))
        if any(map(is_total, labels)) and not (
            name and has_digit(number) and not self._is_sum(row)
        ):
            return not any(map(dates.is_date, typed[1:])) or bool(re.search(r":|^\D+\d", typed[0]))
        if len(typed) == 1 and len(self.columns) > 2:
            return not (number and NUMBER.fits(number))
        if row.index == self.top + 1 and not has_digit("".join(typed)):  # perhaps a row of units
            return is_blank(name + number) or all(text[0] in "([" for text in typed)
        return not (name or number) and not any(map(dates.is_date, typed)) and len(typed) <= 2

    def _is_sum(self, row: Row) -> bool:
        """A row of totals can add up the staff numbers too."""
        above = (Row(self, index)[NUMBER] for index in range(self.top + 1, row.index))
        numbers = [int(text) for text in above if text.isdecimal() and len(text) < 20]
        return len(numbers) > 1 and str(sum(numbers)) == row[NUMBER]

    def _runs_over(self, index: int) -> bool:
        lengths = self.sheet.lengths
        if not lengths or self.top < 0 or lengths[index] <= lengths[self.top]:
            return False
        return any(self.sheet.rows[index][lengths[self.top] :])


def date_order(rows: Sequence[Row], fields: Sequence[Field], report: Report) -> str | None:
    firsts: dict[str, tuple[Row, Field]] = {}
    for row in rows:
        for field in fields:
            firsts.setdefault(row[field], (row, field))
    cells = ((row.at(field), text) for text, (row, field) in firsts.items())
    return dates.settle_order(cells, report, stated=stated_order(rows, fields))


def ends(row: Row, first: Field) -> list[tuple[Place, str]]:
    """The first and last day as typed, which may be in one cell. There may be no last."""
    if not is_blank(row[LAST_DAY]):
        return [(row.at(field), row[field]) for field in (first, LAST_DAY)]
    return [(row.at(first), part) for part in dates.ends_of(row[first])]


def stated_order(rows: Sequence[Row], fields: Sequence[Field]) -> str | None:
    """As in the heading "Start (dd/mm/yyyy)"."""
    headings = (row.heading(field) for row in rows[:1] for field in fields)
    stated = next(filter(None, map(_FORMAT.search, headings)), None)
    return stated and (dates.DAY_FIRST if stated[1] else dates.MONTH_FIRST)


def fill_down(rows: Sequence[Row], fields: Sequence[Field], report: Report) -> None:
    """People leave a name or date blank to mean the one above, and so does a merged cell in CSV."""
    for row in rows:
        present = list(filter(row.has, fields))
        if not present or any(map(row.__getitem__, present)):
            continue
        upwards = (Row(row.table, index) for index in range(row.index - 1, row.table.top, -1))
        above = next((each for each in islice(upwards, 3) if any(each.cells)), None)
        if not (above and any(map(above.__getitem__, present))):
            continue
        text = _("“{field}” is empty in some rows. Is it the same as in the row above?")
        choices = {"yes": _("Yes. If not, fill it in and import the file again.")}
        field = present[0]
        question = Question(f"as-above:{field.key}", text.format(field=field.label), choices)
        question.place = row.at(field)
        report.ask(question)  # filled in meanwhile, or each such row would be a problem too
        for field in present:
            row.cells[row.table.columns[field.key]] = above[field]


def _filled(sheet: Sheet, start: int = 0) -> list[int]:
    return list(islice((i for i in range(start, len(sheet.rows)) if any(sheet.rows[i])), _LOOK))


def _claims(sheet: Sheet, row: int, layout: Layout) -> dict[Field, list[int]]:
    """The columns whose headings in that row best name each field."""
    ranked: dict[Field, dict[int, int]] = {}
    for column, heading in sheet.typed(row).items():
        if len(heading) < 60 and any(map(str.isalpha, heading)):
            # A heading may start in the row above.
            for whole in (heading, f"{sheet.rows[row - 1][column] if row else ''} {heading}"):
                ranks = {field: field.rank(whole) for field in (*layout.fields, *layout.extras)}
                if ranks[field := max(ranks, key=ranks.__getitem__)]:
                    ranked.setdefault(field, {})[column] = ranks[field]
                    break
    return {f: [c for c in ranks if ranks[c] == max(ranks.values())] for f, ranks in ranked.items()}


def _headings(sheet: Sheet, layout: Layout) -> tuple[int, dict[Field, list[int]]]:
    found = ((row, _claims(sheet, row, layout)) for row in _filled(sheet))
    return max(found, key=lambda each: len(each[1]), default=(0, {}))


def is_list(sheet: Sheet, layout: Layout) -> bool:
    claims = _headings(sheet, layout)[1]
    return len(claims) > 1 and all(claims.keys() & set(need) for need in layout.needs)


def find(sheet: Sheet, layout: Layout, report: Report) -> List | None:
    """None if a question is open or a column is missing."""
    top, claims = _headings(sheet, layout)
    has_headings = True
    widest = max(len(sheet.typed(row)) for row in _filled(sheet))
    if len(claims) < 2 and len(sheet.typed(top)) * len(claims) < widest / 2:
        top, claims = next(r for r in _filled(sheet) if len(sheet.typed(r)) > widest / 2), {}
        if has_digit("".join(sheet.rows[top])):
            top, has_headings = top - 1, False
    asked = len(report.unanswered)
    columns = {f.key: _one_of(sheet, top, f, found, report) for f, found in claims.items()}
    unmet = [n for n in (*layout.needs, *layout.wants) if not claims.keys() & set(n)]
    free = [field for field in layout.fields if field not in claims]
    body = _filled(sheet, top + 1)
    for column in range(sheet.width):
        cells = [sheet.rows[row][column] for row in body if sheet.rows[row][column]]
        if column in columns.values() or not cells or (top, column) in sheet.copies:
            continue
        heading = sheet.rows[top][column] if has_headings else ""
        question = _about_column(sheet.at(column=column), heading, cells, layout, free)
        could_be = (sum(map(f.fits, cells)) > len(cells) / 2 for need in unmet for f in need)
        if any(could_be) and not _NOT_OURS.search(words(heading)):
            question.default = None
        answer = report.ask(question)
        if answer == SKIP:
            report.skip(sheet.at(column=column), "“{text}”", text=heading or cells[0])
        elif answer and columns.setdefault(answer, column) != column:
            message = _("Two columns are given as “{field}”. Skip one of them.")
            report.problem(sheet.at(column=column), message, field=question.meaning)
    if len(report.unanswered) > asked:
        return None
    missing = [need for need in layout.needs if not any(f.key in columns for f in need)]
    for need in missing:
        message = _("No column is headed {headings}. Add one, or start from the template.")
        headings = any_of(f"“{field.key}”" for field in need if field in layout.fields)
        report.problem(sheet.at(max(top, 0)), message, headings=headings)
    return None if missing else List(sheet, top, columns)


def _one_of(sheet: Sheet, top: int, field: Field, columns: list[int], report: Report) -> int:
    body = _filled(sheet, top + 1)
    columns = [c for c in columns if any(sheet.rows[row][c] for row in body)] or columns[:1]
    if len(columns) == 1:
        return columns[0]
    headings = [words(sheet.rows[top][column]) for column in columns]
    are_distinct = len(set(headings)) == len(headings)
    values = headings if are_distinct else [sheet.at(column=c).reference for c in columns]
    question = Question(
        f"which:{field.key}:{'/'.join(sorted(values))}",
        _("Which column is “{field}”?").format(field=field.label),
        {
            value: f"“{sheet.rows[top][column]}”, {sheet.at(column=column)}"
            for value, column in zip(values, columns, strict=True)
        },
        sheet.at(top),
        _("The column for “{field}”").format(field=field.label) if are_distinct else "",
    )
    return columns[values.index(report.ask(question) or values[0])]


def _about_column(
    place: Place, heading: str, cells: list[str], layout: Layout, free: list[Field]
) -> Question:
    named = f"“{brief(heading)}”" if heading else _("this column")
    text = _("What is in {column}? It starts with “{cell}”.")
    return Question(
        f"{layout.name} column:{words(heading) or place.reference}",
        text.format(column=named, cell=brief(cells[0])),
        {field.key: str(field.label) for field in free} | {SKIP: _("Skip this column")},
        place,
        _("The column “{heading}”").format(heading=brief(heading)) if words(heading) else "",
        default=SKIP,
    )
