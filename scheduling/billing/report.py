"""Everything that a billing page shows, from one pass over the lines."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from scheduling.billing.lines import Line
from scheduling.billing.totals import By, Grouping, Totals

_PROBLEMS_SHOWN = 5


class Report:
    """With `by` it has groups. Without, it keeps the lines at the places in `page`."""

    def __init__(
        self, lines: Iterable[Line], *, by: By | None, page: range, of_leave: bool = False
    ) -> None:
        self.totals, self.adjusted = Totals(), Totals()
        self.days: dict[date, Totals] = defaultdict(Totals)  # without adjustments
        self.lines: list[Line] = []
        self.listed = self.adjustments = 0
        self.currencies: set[str] = set()
        grouping, problems = by and Grouping(by), dict[object, str]()
        for line in lines:
            self.totals.add(line)
            self.currencies.add(line.currency)
            if line.is_adjustment:
                self.adjusted.add(line)
                self.adjustments += 1
            else:
                self.days[line.day].add(line)
            if line.price.missing and len(problems) < _PROBLEMS_SHOWN:
                problems.setdefault(line.price.missing[0] or line.nurse_id, line.problem)
            if grouping:
                grouping.add(line)
            elif line.is_leave == of_leave or line.is_adjustment:
                if self.listed in page:
                    self.lines.append(line)
                self.listed += 1
        self.groups = grouping.groups() if grouping else []
        self.problems = list(problems.values())  # one for each grade
