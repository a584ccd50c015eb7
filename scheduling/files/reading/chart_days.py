"""Which date each column of a wall chart is."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from django.utils.translation import gettext as _

from scheduling.files.reading import dates
from scheduling.files.reading.chart_titles import Title
from scheduling.files.reading.dates import DAY_FIRST, MONTH_FIRST, Spelt
from scheduling.files.reading.report import SKIP, Question, Report
from scheduling.files.reading.sheets import Sheet
from scheduling.words import long_range

Days = dict[int, date]  # by column
_COUNT_ON, _SKIP_EARLIER, _AS_WRITTEN = "count-on", "skip-earlier", "as-written"
_LONGEST_STEP = 3  # days: a chart may leave out weekends
_LONGEST_GAP = 185


def in_a_row(days: list[Spelt]) -> float:
    """The share of steps that go to the next day."""
    steps = [b.day == a.day + 1 or (b.day == 1 and a.day >= 28) for a, b in pairwise(days)]
    return sum(steps) / len(steps) if steps else 0


@dataclass
class Heading:
    """The row of dates or day numbers at the top of a chart."""

    sheet: Sheet
    row: int
    days: dict[int, Spelt]  # by column
    title: Title
    report: Report
    today: date

    def __post_init__(self) -> None:
        self._typed = {column: day.day for column, day in self.days.items()}

    def read(self, weekdays: dict[int, frozenset[int]], used: set[int]) -> Days | None:
        """None while in doubt. `used` are the columns that have something in them."""
        if not (self._settle_order() and self._mend_slips()):
            return None
        weekdays = {c: weekdays.get(c, day.weekdays) for c, day in self.days.items()}
        if all(day.date for day in self.days.values()):
            written = {column: day.date for column, day in self.days.items() if day.date}
            return self._check(written, weekdays)
        return self._choose_month(weekdays, used)

    def _settle_order(self) -> bool:
        def run(order: str) -> float:
            days = [day.read(order) for day in self.days.values()]
            return in_a_row([day for day in days if day]) if all(days) else 0

        order: str | None = max((DAY_FIRST, MONTH_FIRST), key=run)
        if run(DAY_FIRST) == run(MONTH_FIRST) or max(run(DAY_FIRST), run(MONTH_FIRST)) < 0.5:
            cells = [(self.sheet.at(self.row, c), self.sheet.rows[self.row][c]) for c in self.days]
            order = dates.settle_order(cells, self.report)
        if order:
            self.days = {c: read for c, day in self.days.items() if (read := day.read(order))}
        return order is not None

    def _slip(self) -> tuple[int, int] | None:
        """A column whose day is typed twice or is out of step, and the one that it clashes with."""
        seen: dict[Spelt, int] = {}
        for before, column in pairwise(self.days):
            last, day = (self.days[c]._replace(weekdays=frozenset()) for c in (before, column))
            seen[last] = before
            if day == last and (self.row, column) in self.sheet.copies:
                continue
            if day.month and day in seen:
                return seen[day], column
            turns = last.day >= 26 and day.day <= _LONGEST_STEP
            if not day.month and not (turns or 0 < day.day - last.day <= _LONGEST_STEP):
                return before, column
        return None

    def _mend_slips(self) -> bool:
        while slip := self._slip():
            before, column = slip
            at, earlier = self.sheet.at(self.row, column), self.sheet.at(self.row, before)
            typed = self.sheet.rows[self.row]
            text = (
                _("“{day}” is typed twice, here and in {earlier}. Which is right?")
                if typed[before] == typed[column]
                else _("“{day}” does not follow “{last}” in {earlier}. Which is right?")
            ).format(day=typed[column], last=typed[before], earlier=earlier)
            choices = {
                _COUNT_ON: _("The columns are one day after another, from the first"),
                SKIP: _("Skip {cell}").format(cell=self.sheet.at(column=column)),
                _SKIP_EARLIER: _("Skip {cell}").format(cell=self.sheet.at(column=before)),
            }
            key = f"day:{earlier.reference}-{at.reference}"
            answer = self.report.ask(Question(key, text, choices, at))
            if answer is None:
                return False
            if answer == _COUNT_ON:
                first, *rest = self.days
                self.days = {first: self.days[first]} | dict.fromkeys(rest, Spelt(0))
                break
            dropped = column if answer == SKIP else before
            self.report.skip(self.sheet.at(column=dropped), "“{text}”", text=typed[dropped])
            del self.days[dropped]
        return True

    def _check(self, days: Days, weekdays: dict[int, frozenset[int]]) -> Days | None:
        for one, other in pairwise(sorted(days, key=days.__getitem__)):
            if (days[other] - days[one]).days > _LONGEST_GAP:
                text = _("{day} is far from {other} in {where}. Check the year of both.")
                at, where = self.sheet.at(self.row, other), self.sheet.at(self.row, one)
                self.report.problem(at, text, day=days[other], other=days[one], where=where)
                return None
        is_misnamed = self.title.contradicts(days.values())
        if not (is_misnamed or _wrong_weekdays(days, weekdays)):
            return days
        text = (
            _("The title says “{title}”, but the columns are dated {days}. Are they right?")
            if is_misnamed
            else _("The weekdays do not fit the dates, {days}. Are the dates right?")
        ).format(title=self.title, days=_span(days))
        choices = {_AS_WRITTEN: _("Yes. If not, correct the file and import it again.")}
        at = self.sheet.at(self.row)
        return (
            days if self.report.ask(Question(f"dates:{at.reference}", text, choices, at)) else None
        )

    def _starting_in(self, year: int, month: int, used: set[int]) -> Days | None:
        (column, first), *rest = self.days.items()
        if (first.month or month, first.year or year) != (month, year):
            return None
        days: Days = {}
        with suppress(ValueError):
            days[column] = last = date(year, month, first.day)
            for column, typed in rest:
                ahead = (last + timedelta(n) for n in range(1, 63 if typed.month else 5))
                if (self.row, column) in self.sheet.copies:
                    days[column] = last
                elif found := next((day for day in ahead if _could_be(typed, day)), None):
                    if found.month != last.month and not _is_turn(last, found, typed):
                        return None
                    days[column] = last = found
                elif column in used or typed.day < 29:  # a blank form has 31 columns in any month
                    return None
        return days or None

    def _choose_month(self, weekdays: dict[int, frozenset[int]], used: set[int]) -> Days | None:
        title, first = self.title, next(iter(self.days.values()))
        named = {first.year} if first.year else title.years
        years = {year + step for year in named or {self.today.year} for step in (-2, -1, 0, 1)}
        options = {
            f"{year}-{month:02}": days
            for year in sorted(years & set(dates.YEARS[:-1]))
            for month in range(1, 13)
            if (days := self._starting_in(year, month, used))
        }
        at = self.sheet.at(self.row)
        if not options:
            self.report.problem(at, _("These days fit no month. Check them, or type whole dates."))
            return None
        # Once the columns are counted on, the numbers typed still say which months are likely.
        agreed = {k: sum(d.day == self._typed[c] for c, d in options[k].items()) for k in options}
        is_counted = Spelt(0) in self.days.values()
        likely = [k for k in options if not is_counted or agreed[k] == max(agreed.values())]
        fitting = [key for key in likely if not _wrong_weekdays(options[key], weekdays)]
        sure = [key for key in fitting if title.fits(options[key].values())]
        if first.date:
            return next(iter(options.values()))
        dated = [key for key in sure if min(options[key].values()) in title.days]
        has_weekdays = any(weekdays.values())
        is_sure = len(dated) == 1 or (
            len(sure) == 1 and self._is_plain(options[sure[0]], has_weekdays)
        )
        ranked = sorted(options, key=lambda key: (key not in sure, key not in fitting))
        text = _("Which dates are these?")
        if title.said and not sure:
            text = _("The title says “{title}”, which does not fit the days. Which dates are they?")
        question = Question(
            f"month:{at.reference}",
            text.format(title=title),
            {key: _span(options[key]) for key in ranked},
            at,
            default=(dated or sure)[0] if is_sure else None,
        )
        return options.get(self.report.ask(question) or "")

    def _is_plain(self, days: Days, has_weekdays: bool) -> bool:
        """Whether the chart says enough to take these, the only dates that fit, without asking."""
        title, first = self.title, next(iter(self.days.values()))
        is_near = abs((min(days.values()) - self.today).days) <= _LONGEST_GAP
        if not (title.years or (has_weekdays and is_near)):
            return False
        within = sum(day.month in title.named for day in days.values())
        return bool(first.month) or within >= (1 if has_weekdays else len(days) / 2)


def _could_be(typed: Spelt, day: date) -> bool:
    return typed.day in (0, day.day) and typed.month in (None, day.month)


def _is_turn(last: date, day: date, typed: Spelt) -> bool:
    """30 then 1 ends a short month. It skips a day of a long one only over a weekend."""
    return bool(typed.month) or (day - last).days == 1 or (last.weekday(), day.weekday()) == (4, 0)


def _wrong_weekdays(days: Days, weekdays: dict[int, frozenset[int]]) -> bool:
    return any(weekdays[c] and day.weekday() not in weekdays[c] for c, day in days.items())


def _span(days: Days) -> str:
    return long_range(min(days.values()), max(days.values()))
