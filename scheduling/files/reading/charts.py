"""A wall chart: nurses down the side and days along the top, or the other way round.

A sheet may have several, one below the other.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduling.files.reading.calendar_words import weekdays_of
from scheduling.files.reading.chart_days import Days, Heading, in_a_row
from scheduling.files.reading.chart_titles import Title, read_title
from scheduling.files.reading.codes import is_blank
from scheduling.files.reading.columns import FIRST_NAME, LAST_NAME, NAME, NUMBER, PERSON, is_total
from scheduling.files.reading.dates import Spelt, spelt
from scheduling.files.reading.lists import whole_name
from scheduling.files.reading.people import People
from scheduling.files.reading.report import Report
from scheduling.files.reading.sheets import Place, Sheet
from scheduling.files.reading.spelling import has_digit
from scheduling.models import Contract

_NEAR = (-1, 1, -2, 2)  # rows from the dates, for the weekdays and the other headings
_LOOK = 60  # rows, for the first dates


class Square(NamedTuple):
    contract: Contract
    day: date
    text: str
    at: Place


def _days_in(sheet: Sheet, row: int, *, is_first: bool = True) -> dict[int, Spelt]:
    """The row's days by column, if it is the heading of a chart."""
    texts = sheet.rows[row]
    found = {c: day for c, t in enumerate(texts) if t and not t.isalpha() and (day := spelt(t))}
    if len(found) < (1 if is_first else 2):
        return {}
    dated = {column: day for column, day in found.items() if day.month}
    own = [day for column, day in found.items() if (row, column) not in sheet.copies]
    if len(dated) > len(found) / 2:
        # 7.5 and 12.5 are hours, and a staff number is no serial date, unless they count on.
        are_plain = all(texts[c].replace(".", "", 1).replace(",", "").isdigit() for c in dated)
        swapped = [day._replace(day=day.month or 0) for day in own if day.is_open and day.day <= 12]
        counts_on = max(in_a_row(own), in_a_row(own[::-1]), in_a_row(swapped))
        if len(set(own)) < len(found) / 4 or (are_plain and counts_on < 0.6):
            return {}
        is_headed = any(field.rank(text) for text in texts[:4] for field in PERSON)
        return dated if len(set(own)) > 2 or counts_on or (is_headed and is_first) else {}
    if len(own) < max(3, (max(found) - min(found)) / 3.5):  # far apart, they number the weeks
        return {}
    return found if in_a_row(own) >= (0.6 if is_first else 0.8) else {}


def _first_heading(sheet: Sheet) -> int | None:
    return next((row for row in range(min(len(sheet.rows), _LOOK)) if _days_in(sheet, row)), None)


def has_few_days(sheet: Sheet) -> bool:
    """So few that they may be the dates in a row of a list."""
    row = _first_heading(sheet)
    return row is None or len(_days_in(sheet, row)) < 5


def upright(sheet: Sheet) -> Sheet | None:
    """The sheet with its days along the top, if it is a chart."""
    if _first_heading(sheet) is not None:
        return sheet
    if len(sheet.rows) > 1000:
        return None
    turned = sheet.turned()
    row = _first_heading(turned)
    days = list(_days_in(turned, row).values()) if row is not None else []
    return turned if days and len(set(days)) > 0.8 * len(days) and turned.width > 3 else None


@dataclass
class Chart:
    sheet: Sheet
    people: People
    report: Report
    today: date
    is_entry: Callable[[str], bool]  # whether a cell is known to be a shift, a wish or leave

    def squares(self) -> Iterator[Square]:
        """Every nurse's cell on every day, blank ones too."""
        headings = self._headings()
        tops = list(headings)
        above = list(range(tops[0]))
        for row in sorted(set(above) - {self._weekdays(tops[0], headings[tops[0]])[0]}):
            self._skip(row)
        for top, bottom in zip(tops, [*tops[1:], len(self.sheet.rows)], strict=True):
            body = [row for row in range(top + 1, bottom) if any(self.sheet.rows[row])]
            columns = self._person_columns(top, headings[top], body)
            weekdays_row, weekdays = self._weekdays(top, headings[top])
            rows = [
                r for r in body if r != weekdays_row and self._is_person(r, columns, headings[top])
            ]
            for row in sorted(set(body) - {weekdays_row, *rows}):
                self._skip(row)
            if not rows:
                above += [top, *body]
                continue
            corner = [t for c, t in self.sheet.typed(top).items() if c < min(headings[top])]
            title = self._title(above + [row for row in body if row < rows[0]][:2], corner)
            if not title.years:
                title.years = self._title(range(tops[0]), []).years
            used = {c for c in headings[top] for r in rows if not is_blank(self.sheet.rows[r][c])}
            heading = Heading(self.sheet, top, headings[top], title, self.report, self.today)
            self._check_other_columns(top, headings[top], columns, rows)
            yield from self._block(rows, columns, heading.read(weekdays, used) or {})
            above = [row for row in body if row > rows[-1]]

    def _title(self, rows: Iterable[int], corner: list[str]) -> Title:
        typed = (self.sheet.typed(row).values() for row in rows)
        return read_title([*typed, corner, [self.sheet.name]])

    def _headings(self) -> dict[int, dict[int, Spelt]]:
        found: dict[int, dict[int, Spelt]] = {}
        for row, texts in enumerate(self.sheet.rows):
            if not (days := _days_in(self.sheet, row, is_first=not found)):
                continue
            below = (each[min(days)] for each in self.sheet.rows[row + 1 : row + 9])
            if len(days) > 1 and any(map(self.people.named, below)):
                del days[min(days)]  # the month, in the corner above the names
            labels = [text for c, text in enumerate(texts) if text and c not in days]
            if any(is_total(label) or self.people.named(label) for label in labels[:2]):
                continue
            last = max(found, default=None)
            # Figures straight below the days, such as the count of patients, may count on too.
            if (
                last is None
                or row > last + 2
                or len(days) > 2 * len(found[last])
                or _detail(days) > _detail(found[last])
                or (_detail(days)[0] and row == last + 2)
            ):
                found[row] = days
        return found or {(row := _first_heading(self.sheet) or 0): _days_in(self.sheet, row)}

    def _weekdays(self, top: int, days: dict[int, Spelt]) -> tuple[int, dict[int, frozenset[int]]]:
        for row in self._near(top):
            texts = self.sheet.rows[row]
            named = {column: weekdays_of(texts[column]) for column in days}
            fits = (
                sum((start + step) % 7 in each for step, each in enumerate(named.values()))
                for start in range(7)
            )
            spelt_out = sum(bool(named[c]) and len(texts[c]) > 2 for c in days)
            is_a_nurse = any(map(self.people.matches, texts[:3], texts[:3]))
            if max(*fits, spelt_out) >= 0.8 * len(days) and not is_a_nurse:
                return row, named
        return -1, {}

    def _near(self, top: int) -> list[int]:
        return [top + step for step in _NEAR if 0 <= top + step < len(self.sheet.rows)]

    def _person_columns(self, top: int, days: dict[int, Spelt], body: list[int]) -> dict[str, int]:
        rows = self.sheet.rows
        others = [column for column in range(self.sheet.width) if column not in days]
        columns: dict[str, int] = {}
        for field in PERSON:
            ranks = {
                c: max(field.rank(rows[row][c]) for row in (top, *self._near(top)))
                for c in others
                if c not in columns.values() and any(rows[row][c] for row in body)
            }
            best = max(ranks, key=ranks.__getitem__, default=None)
            if best is not None and ranks[best] > (field is NUMBER and _counts(rows, body, best)):
                columns[field.key] = best
        if columns.keys() <= {NUMBER.key}:
            free = [column for column in others if column not in columns.values()]
            columns = self._unheaded(free, min(days), body, has_numbers=bool(columns)) | columns
        return columns

    def _unheaded(
        self, free: list[int], first_day: int, body: list[int], *, has_numbers: bool
    ) -> dict[str, int]:
        """The columns that name the most nurses, by name and by number."""
        rows = self.sheet.rows
        cells = {c: [rows[row][c] for row in body[:_LOOK] if rows[row][c]] for c in free}
        if not cells:
            return {}
        names = {c: sum(bool(self.people.named(text)) for text in cells[c]) for c in free}
        numbers = {
            c: sum(bool(self.people.numbered(text)) for text in cells[c])
            for c in free
            if c < first_day and not _counts(rows, body, c)
        }

        def mark(c: int) -> tuple[int, int, bool, int]:
            letters = sum(len(text) for text in cells[c] if NAME.fits(text))
            return names[c], numbers.get(c, 0), c < first_day, letters

        best = max(free, key=mark)
        if has_numbers:
            return {NAME.key: best} if names[best] else {}
        numbered = [c for c in numbers if c != best and numbers[c] >= max(names[best], 1)]
        return {NAME.key: best} | ({NUMBER.key: numbered[0]} if numbered else {})

    def _who(self, row: int, columns: dict[str, int]) -> tuple[str, str]:
        number, name, first, last = (
            self.sheet.rows[row][columns[field.key]] if field.key in columns else ""
            for field in (NUMBER, NAME, FIRST_NAME, LAST_NAME)
        )
        return number, whole_name(name, first, last)

    def _is_person(self, row: int, columns: dict[str, int], days: dict[int, Spelt]) -> bool:
        """A stranger's row is one to ask about if it has codes in it, and not just figures."""
        number, name = self._who(row, columns)
        if self.people.matches(number, name):
            return True
        typed = self.sheet.typed(row)
        cells = [typed[c] for c in days if c in typed and not is_blank(typed[c])]
        if is_total(next(iter(typed.values()))) or is_total(name) or name.endswith(":"):
            return False
        if any(field.rank(text) for text in (number, name) for field in PERSON) and all(
            map(weekdays_of, cells)
        ):
            return False
        if name and not number and self.is_entry(name):  # a key to the codes, or a count of one
            return is_blank(name) and any(map(self.is_entry, cells))
        if cells and self.people.resembles(name):
            return True
        entries = sum(map(self.is_entry, cells))
        if not (number or name):
            return entries > 0 and entries >= 0.75 * len(cells) and all(len(t) <= 3 for t in cells)
        if _are_weekdays(cells, len(days)):
            return False
        return entries > 0 or any(len(text) <= 3 and text.isalpha() for text in cells)

    def _check_other_columns(
        self, top: int, days: dict[int, Spelt], columns: dict[str, int], rows: list[int]
    ) -> None:
        for column, heading in enumerate(self.sheet.rows[top]):
            cells = [text for row in rows if not is_blank(text := self.sheet.rows[row][column])]
            if column in days or column in columns.values() or not cells:
                continue
            between = range(max(days) + 1, column)
            is_apart = any(not any(self.sheet.rows[r][c] for r in (top, *rows)) for c in between)
            is_like = (not heading and not is_apart) or has_digit(heading)
            is_among = min(days) < column < max(days) or is_like
            if is_among and sum(map(self.is_entry, cells)) > len(cells) / 2:
                text = _("This column is filled in like a day, but “{text}” is no date. Type one.")
                if not heading:
                    text = _("This column is filled in like a day, but has no date. Type one.")
                self.report.problem(self.sheet.at(top, column), text, text=heading)
            else:
                self.report.skip(self.sheet.at(column=column), "“{text}”", text=heading or cells[0])

    def _block(self, rows: list[int], columns: dict[str, int], days: Days) -> Iterator[Square]:
        people = {row: self._who(row, columns) for row in rows}
        times = Counter(people.values())
        column = columns.get(NAME.key, min(columns.values(), default=0))
        for row, who in people.items():
            at, texts = self.sheet.at(row, column), self.sheet.rows[row]
            if contract := self.people.find(*who, at, is_apart=times[who] > 1 or not any(who)):
                for c, day in days.items():
                    yield Square(contract, day, texts[c], self.sheet.at(row, c))

    def _skip(self, row: int) -> None:
        if typed := self.sheet.typed(row):
            self.report.skip(self.sheet.at(row), "“{text}”", text=" ".join(typed.values()))


def _detail(days: dict[int, Spelt]) -> tuple[bool, bool]:
    day = next(iter(days.values()))
    return day.month is not None, day.year is not None


def _counts(rows: list[list[str]], body: list[int], column: int) -> bool:
    """Whether the column only numbers the rows."""
    cells = [rows[row][column].rstrip(".") for row in body if has_digit(rows[row][column])]
    return cells == [str(number) for number in range(1, len(cells) + 1)]


def _are_weekdays(cells: list[str], days: int) -> bool:
    return len(cells) == days and all(map(weekdays_of, cells)) and len(set(cells)) >= min(days, 4)
