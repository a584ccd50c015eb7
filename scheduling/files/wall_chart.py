"""A roster as a coloured workbook that prints as it is."""

import io
from datetime import date
from functools import cache
from math import ceil
from typing import Any

import xlsxwriter
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_range

from scheduling.files.exports import roster_codes
from scheduling.models import LeaveKind, Roster, ShiftType
from scheduling.planning.review.assignment_matrix import stored_cells

# Fill and ink, as in static/css/shifts.css.
COLOURS = {
    "amber": ("#fdebbd", "#6b4500"),
    "sky": ("#d3eafc", "#0b4a78"),
    "navy": ("#393f6e", "#ffffff"),
    "green": ("#cdeedb", "#14532d"),
    "rose": ("#fcdcdf", "#881337"),
    "violet": ("#e4dcfa", "#4c1d95"),
    "plum": ("#6b2d5c", "#ffffff"),
    "sand": ("#e9e3d5", "#4d4329"),
}
_LEAVE, _SHADE, _PAPER = ("#dff0df", "#256029"), ("#e6eaf0", "#1a2733"), ("#ffffff", "#1a2733")
_TITLE, _KEY, _MONTHS, _WEEKDAYS, _DATES, _TOP = range(6)  # rows
_LEFT = 2  # the first day's column
_DAYS_ACROSS, _DAYS_IN_A_PART = 42, 28  # what stays legible on A4, landscape; and past that
_A4 = 9
_WIDTHS = (64, 160, 29)  # in pixels: staff number, name, day
_PAGE_WIDTH, _PAGE_HEIGHT = 1040, 700  # of A4 inside the margins, in pixels
_ROW_HEIGHT = 22
# Columns are measured in the default font, and every system has this one or its equal in width.
_FONT = {"font_name": "Arial", "font_size": 10}


def _shifts_in(code: str) -> list[str]:
    return [duty.partition("/")[0] for duty in code.split("+")]


class _Chart:
    def __init__(self, book: Any, roster: Roster, *, with_leave: bool) -> None:
        self.book, self.sheet, self.roster = book, book.add_worksheet(_("Roster")), roster
        self.days, self.codes = roster.period.dates, roster_codes(roster, with_leave=with_leave)
        ward, used = (
            roster.ward,
            {part for hers in self.codes.values() for c in hers.values() for part in _shifts_in(c)},
        )
        every = sorted(ward.shift_types.all(), key=lambda shift: shift.retired)
        self.shifts: dict[str, ShiftType] = {}
        for shift in every:
            if shift.code in used or not shift.retired:
                self.shifts.setdefault(shift.code, shift)
        self.kinds = LeaveKind.objects.filter(code__in=used - self.shifts.keys())
        if roster.snapshot:  # a version shows the days that it was published with, as its page does
            self.weekend = roster.snapshot["weekend_days"]
            self.holidays = set(map(date.fromisoformat, roster.snapshot["holidays"]))
        else:
            self.weekend = ward.dated("weekend_days").on(self.days[-1])
            self.holidays = set(ward.holidays_between(self.days[0], self.days[-1]))
        self.is_rich = ward.roles.exists() or ward.pairs.exists()
        self.is_in_parts = len(self.days) > _DAYS_ACROSS
        self.across = _DAYS_IN_A_PART if self.is_in_parts else len(self.days)
        self.style = cache(self._style)

    def _style(self, colours: tuple[str, str] = _PAPER, **more: object) -> Any:
        plain = {"border": 1, "border_color": "#b9c5d2", "align": "center", "valign": "vcenter"}
        return self.book.add_format(
            plain | {"bg_color": colours[0], "font_color": colours[1], "font_size": 10} | more
        )

    def _ground(self, day: date) -> tuple[str, str]:
        is_shaded = day.weekday() in self.weekend or day in self.holidays
        return _SHADE if is_shaded else _PAPER

    def heading(self) -> None:
        roster, sheet = self.roster, self.sheet
        state = str(roster) if roster.is_current else _("{roster}, replaced").format(roster=roster)
        if not roster.version:
            state = _("{roster}, not published").format(roster=roster)
        meanings = {code: self._about(shift) for code, shift in self.shifts.items()}
        meanings |= {f"/{role.code}": role.name for role in roster.ward.roles.all()}
        meanings |= {kind.code: kind.name for kind in self.kinds}
        key = "    ".join(f"{code} {meaning}" for code, meaning in meanings.items())
        title = self.book.add_format({"bold": True, "font_size": 14, "valign": "vcenter"})
        small = self.book.add_format({"font_size": 9, "text_wrap": True, "valign": "top"})
        sheet.set_row_pixels(_TITLE, 30)
        sheet.set_row_pixels(_KEY, 16 * ceil(len(key) / (5 * max(self.across, 21))) + 6)
        for start in range(0, len(self.days), self.across):
            # Each printed page has its own title and key, clear of the columns that repeat.
            left = _LEFT + start if self.is_in_parts else 0
            right = _LEFT + start + max(self.across, 21) - 1
            self._span(_TITLE, left, right, f"{roster.ward}: {roster.period} · {state}", title)
            self._span(_KEY, left, right, key, small)
        bold = self.style(bold=True, align="left")
        sheet.write_string(_DATES, 0, _("Staff no."), bold)
        sheet.write_string(_DATES, 1, _("Name"), bold)

    def _about(self, shift: ShiftType) -> str:
        """With the times that it was published with."""
        shown = (self.roster.snapshot or {}).get("shifts", {}).get(str(shift.pk), {})
        return f"{shift.name} {shown.get('times', shift.times)}"

    def _span(self, row: int, left: int, right: int, text: str, style: Any) -> None:
        if right > left:
            self.sheet.merge_range(row, left, row, right, "", style)
        self.sheet.write_string(row, left, text, style)

    def dates(self) -> None:
        """The cells are whole dates that show only the day, so the file reads back exactly."""
        month = self.book.add_format({"bold": True, "font_size": 10})
        for index, day in enumerate(self.days):
            column, ground = _LEFT + index, self._ground(day)
            if day.day == 1 or index % self.across == 0:
                self.sheet.write_string(_MONTHS, column, date_format(day, "M"), month)
            weekday = self.style(ground, font_size=8)
            self.sheet.write_string(_WEEKDAYS, column, date_format(day, "D"), weekday)
            number = self.style(ground, bold=True, num_format="d")
            self.sheet.write_datetime(_DATES, column, day, number)

    def nurses(self) -> None:
        text = self.style(align="left", num_format="@", shrink=True)
        own = {
            (pk, day): f"{a}–{b}" for pk, day, _, (a, b, _) in stored_cells(self.roster).one_offs
        }
        for row, (nurse, hers) in enumerate(self.codes.items(), _TOP):
            self.sheet.set_row_pixels(row, _ROW_HEIGHT)
            self.sheet.write_string(row, 0, nurse.staff_number, text)
            self.sheet.write_string(row, 1, nurse.name, text)
            for column, day in enumerate(self.days, _LEFT):
                if code := hers.get(day):
                    shift = self.shifts.get(_shifts_in(code)[0])
                    colours = COLOURS[shift.colour] if shift else _LEAVE
                    style = self.style(colours, bold=bool(shift), shrink=True)
                    self.sheet.write_string(row, column, code, style)
                    if times := own.get((nurse.pk, day)):
                        self.sheet.write_comment(row, column, times)
                else:
                    self.sheet.write_blank(row, column, None, self.style(self._ground(day)))

    def totals(self) -> int:
        """Formulas, so that they follow changes made in the spreadsheet. Returns the last row."""
        row = _TOP + len(self.codes)
        for code, shift in self.shifts.items():
            if not (shift.gives_cover and self.codes):
                continue
            row += 1
            label = _("Total {shift}").format(shift=shift.name)
            self._span(row, 0, 1, label, self.style(align="left"))
            for column, day in enumerate(self.days, _LEFT):
                cells = xl_range(_TOP, column, _TOP + len(self.codes) - 1, column)
                count = sum(code in _shifts_in(hers.get(day, "")) for hers in self.codes.values())
                ways = [code, f"{code}/*", f"{code}+*", f"*+{code}"] if self.is_rich else [code]
                formula = "=" + "+".join(f'COUNTIF({cells},"{way}")' for way in ways)
                self.sheet.write_formula(row, column, formula, self.style(self._ground(day)), count)
        return row

    def page(self, last_row: int) -> None:
        sheet, (number, name, day) = self.sheet, _WIDTHS
        right = _LEFT + max(self.across * ceil(len(self.days) / self.across), 21) - 1
        sheet.set_column_pixels(0, 0, number)
        sheet.set_column_pixels(1, 1, name)
        sheet.set_column_pixels(_LEFT, right, day)
        sheet.freeze_panes(_TOP, _LEFT)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(_A4)
        sheet.set_margins(0.4, 0.4, 0.4, 0.55)
        sheet.set_footer("&C&8&P / &N")
        sheet.print_area(0, 0, last_row, right)
        sheet.repeat_rows(0, _DATES)
        sheet.ignore_errors({"number_stored_as_text": xl_range(_TOP, 0, max(last_row, _TOP), 0)})
        width = number + name + day * max(self.across, 21)
        if self.is_in_parts:
            # Fitting to pages would ignore the breaks between whole weeks.
            sheet.repeat_columns(0, 1)
            sheet.set_v_pagebreaks(list(range(_LEFT + self.across, right + 1, self.across)))
            # The room to spare is for a reader whose font is wider.
            sheet.set_print_scale(min(100, 80 * _PAGE_WIDTH // width))
        else:
            height = (last_row + 2) * _ROW_HEIGHT * min(1, _PAGE_WIDTH / width)
            sheet.fit_to_pages(1, 1 if height < 1.25 * _PAGE_HEIGHT else 0)


def as_xlsx(roster: Roster, *, with_leave: bool = True) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "default_format_properties": _FONT}) as book:
        chart = _Chart(book, roster, with_leave=with_leave)
        chart.heading()
        chart.dates()
        chart.nurses()
        chart.page(chart.totals())
    return file.getvalue()
