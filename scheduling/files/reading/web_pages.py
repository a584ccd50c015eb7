"""A table in HTML, which is what many personnel systems save under the name of an XLS file."""

from html.parser import HTMLParser

from scheduling.files.reading import limits
from scheduling.files.reading.sheets import Merge, Sheet
from scheduling.files.reading.spelling import tidy


class _Tables(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self.merges: list[Merge] = []
        self._taken_until: dict[int, int] = {}  # column -> the last row of a cell from above
        self._cell: int | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self.rows.append([])
            self._cell = None
        elif tag in ("td", "th") and self.rows:
            spans = {name: int(n[:4]) for name, n in attrs if n and n.isdecimal()}
            self._open_cell(spans.get("rowspan") or 1, spans.get("colspan") or 1)
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def _open_cell(self, down: int, across: int) -> None:
        top, row = len(self.rows) - 1, self.rows[-1]
        while self._taken_until.get(len(row), -1) >= top:
            row.append("")
        self._cell = left = len(row)
        limits.check_shape(top + 1, max(left + across, len(self._taken_until)))
        row += [""] * across
        self._taken_until |= dict.fromkeys(range(left, left + across), top + down - 1)
        if down > 1 or across > 1:
            self.merges.append((top, left, top + down - 1, left + across - 1))

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table"):
            self._cell = None

    def handle_data(self, data: str) -> None:
        if self._cell is not None:
            self.rows[-1][self._cell] += data


def read(text: str) -> Sheet:
    tables = _Tables()
    tables.feed(text)
    sheet = Sheet([list(map(tidy, row)) for row in tables.rows])
    for merge in tables.merges:
        sheet.merge(*merge)
    return sheet
