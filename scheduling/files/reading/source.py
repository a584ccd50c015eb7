"""A file, opened for one ward."""

from collections.abc import Callable, Iterator

from scheduling.files.reading import charts, lists, opening, statuses
from scheduling.files.reading.charts import Square
from scheduling.files.reading.codes import Codes
from scheduling.files.reading.columns import NUMBER, PERSON
from scheduling.files.reading.lists import Layout, Row
from scheduling.files.reading.people import People
from scheduling.files.reading.report import Report
from scheduling.files.reading.sheets import Sheet
from scheduling.models import Contract, Ward


def open_for(ward: Ward, content: bytes, report: Report) -> list[Sheet]:
    names = ward.contracts.values_list("nurse__name", flat=True)
    return opening.open_sheets(content, report, names=names)


class Source:
    def __init__(self, ward: Ward, sheets: list[Sheet], report: Report) -> None:
        self.ward, self.sheets, self.report = ward, sheets, report
        self.people, self.codes = People(ward, report), Codes(ward, report)

    def who(self, row: Row) -> Contract | None:
        return self.people.find(row[NUMBER], row.name, row.at_person)

    def rows(self, layout: Layout) -> list[Row]:
        chosen = opening.choose(self.sheets, self.report, fits=lambda s: lists.is_list(s, layout))
        return [row for sheet in chosen for row in self._rows(sheet, layout)]

    def rows_and_squares(
        self, layout: Layout, *, is_entry: Callable[[str], bool]
    ) -> tuple[list[Row], list[Square]]:
        """For a kind that may be a list or a chart."""

        def fits(sheet: Sheet) -> bool:
            return lists.is_list(sheet, layout) or charts.upright(sheet) is not None

        rows: list[Row] = []
        squares: list[Square] = []
        for sheet in opening.choose(self.sheets, self.report, fits=fits):
            if chart := self._as_chart(sheet, layout):
                today = self.ward.today()
                squares += charts.Chart(chart, self.people, self.report, today, is_entry).squares()
            else:
                rows += self._rows(sheet, layout)
        lists.fill_down(rows, PERSON, self.report)
        return [row for row in rows if statuses.holds(row, self.report)], squares

    def _as_chart(self, sheet: Sheet, layout: Layout) -> Sheet | None:
        chart = charts.upright(sheet)
        if chart is None or not chart.is_turned:
            return None if charts.has_few_days(sheet) and lists.is_list(sheet, layout) else chart
        # A list has dates down the side too, but no row of it names several nurses.
        return chart if any(map(self._names_several, sheet.rows[:20])) else None

    def _names_several(self, texts: list[str]) -> bool:
        numbers = {text for text in texts if text in self.people.by_number and len(text) > 2}
        return len(numbers) > 1 or sum(bool(self.people.named(text)) for text in texts) > 1

    def _rows(self, sheet: Sheet, layout: Layout) -> Iterator[Row]:
        if table := lists.find(sheet, layout, self.report):
            yield from table.rows(self.report)
