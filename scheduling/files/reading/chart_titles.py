"""What the text above a wall chart says about its dates."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from datetime import date

from scheduling.files.reading import dates
from scheduling.files.reading.calendar_words import month_of
from scheduling.files.reading.dates import DAY_FIRST, MONTH_FIRST, spelt
from scheduling.files.reading.spelling import fold, phrases, words

_STAMP = re.compile(r"\b(print|export|generat|creat|updat|revis|issu|approv|prepar|saved|stand\b)")
_DATED = re.compile(r"^(date|dated|datum|as of|as at|run|v(ersion)? ?\d+)\W+")
_WORD, _YEAR = r"[^\W\d]+", r"20\d\d(?!\d)"
_DATE = re.compile(
    rf"(?<!\d)(\d\d?[./-]\d\d?[./-]{_YEAR}|{_YEAR}[./-]\d\d?[./-]\d\d?"
    rf"|\d\d?(?:st|nd|rd|th|\.)? {_WORD},? {_YEAR}|{_WORD} \d\d?(?:st|nd|rd|th)?,? {_YEAR})"
)
_NUMERIC_MONTH = re.compile(
    rf"(?<![\d./-])(?P<before>\d\d?)[./-]{_YEAR}|(?<![\d./-]){_YEAR}[./年-](?P<after>\d\d?)(?!\d)"
)
_ROSTER_WORDS = phrases("roster, rota, duty, off, for, month, schedule, plan, dienstplan, ward")


@dataclass
class Title:
    """`months` are plainly months. `loose` may be names, as in "Ward manager: May Jones"."""

    months: set[int] = field(default_factory=set)
    loose: set[int] = field(default_factory=set)
    years: set[int] = field(default_factory=set)
    days: set[date] = field(default_factory=set)  # with day and month either way round
    said: list[str] = field(default_factory=list)

    def take(self, text: str) -> None:
        folded = fold(text)
        months, loose = _month_words(folded)
        years = _years(folded, has_month=bool(months | loose))
        for numeric in _NUMERIC_MONTH.finditer(folded):
            months |= {int(numeric["before"] or numeric["after"])} & set(range(1, 13))
        for day in filter(None, map(spelt, [*dates.ends_of(folded), *_DATE.findall(folded)])):
            readings = (day.read(order) for order in (DAY_FIRST, MONTH_FIRST))
            possible = {each.date for each in readings if each and each.date}
            self.days |= possible
            if len(possible) == 1:
                months, years = months | {min(possible).month}, years | {min(possible).year}
        if months or loose or years:
            self.months |= months
            self.loose |= loose
            self.years |= years
            self.said.append(text)

    @property
    def named(self) -> set[int]:
        return self.months or self.loose

    def fits(self, days: Collection[date]) -> bool:
        return self.named <= {day.month for day in days} and self._has_year_of(days)

    def contradicts(self, days: Collection[date]) -> bool:
        is_named = bool(self.months & {day.month for day in days}) and self._has_year_of(days)
        return bool(self.months) and not is_named

    def _has_year_of(self, days: Collection[date]) -> bool:
        return not self.years or any(day.year in self.years for day in days)

    def __str__(self) -> str:
        return " ".join(self.said)[:120]


def _month_words(text: str) -> tuple[set[int], set[int]]:
    """Those that stand by a figure or another month, or alone; and the others."""
    said = re.findall(rf"{_WORD}|\d+", text)
    said = [word for word in said if word not in ("to", "and", "st", "nd", "rd", "th", "of")]
    is_alone = all(word in _ROSTER_WORDS or word.isdigit() or month_of(word) for word in said)
    plain, loose = set(), set()
    for index, word in enumerate(said):
        if month := month_of(word):
            beside = said[max(index - 1, 0) : index] + said[index + 1 : index + 2]
            if any(other.isdigit() or month_of(other) for other in beside):
                plain.add(month)
            else:
                loose.add(month)
    return (loose, set()) if is_alone and not plain else (plain, loose)


def _years(text: str, *, has_month: bool) -> set[int]:
    years = {int(year) for year in re.findall(rf"(?<!\d){_YEAR}", text)}
    for year, after in re.findall(rf"({_YEAR})[/–-](\d\d)\b", text):
        years |= {int(year) + 1} if int(after) == (int(year) + 1) % 100 else set()
    short = re.fullmatch(rf"{_WORD}[ -]+(\d\d)", text) or re.search(r"'(\d\d)\b", text)
    return {dates.full_year(short[1])} if short and has_month and not years else years


def read_title(rows: Iterable[Iterable[str]]) -> Title:
    title, dated = Title(), Title()
    for row in rows:
        for text in row:
            if _STAMP.search(words(text)) and not re.search("roster|rota|plan", fold(text)):
                break  # the rest of the row says when it was printed
            day = spelt(_DATED.sub("", fold(text)))
            (dated if day and day.year and day.day > 1 else title).take(text[:300])
    if not title.months:
        # A date on its own may be when the chart starts, or only when it was written.
        title.loose |= dated.months
        title.years |= dated.years
        title.days |= dated.days
        title.said += dated.said
    return title
