"""A roster's rows as the head nurse has chosen to see them, a screenful or two at a time."""

from collections import Counter, defaultdict
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

from django.http import QueryDict
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.forms.looks import LookForm
from scheduling.models import Roster
from scheduling.models.plans import PlanId
from scheduling.planning.review.findings import Finding
from scheduling.planning.review.grouping import Severity, severity
from scheduling.planning.review.judging import Review
from scheduling.planning.review.snapshots import RosterSnapshot
from scheduling.planning.review.tiring import tiring_stretches
from scheduling.timeline import Terms
from scheduling.views.rosters.grid import Grid, Row

_CELLS_A_PAGE = 5200
_LONGEST_MARKED = 14  # days of a breach. A longer one is about the period, and no cell is at fault.
_BEFORE = range(-7, 0)


class Page(NamedTuple):
    rows: list[tuple[str, Row]]  # each with the heading that comes before it, if any
    next: str
    left: int
    shown: int
    all: int
    width: int

    @property
    def is_filtered(self) -> bool:
        return self.shown < self.all


def broken_cells(review: Review) -> set[tuple[int, int]]:
    marked = (f for f in review.broken if len(f.violation.days) <= _LONGEST_MARKED)
    return {(nurse, day) for f in marked for nurse in f.nurses for day in f.violation.days}


class Look:
    """`review` is None for a version with nobody left on its staff, or one that is replaced."""

    def __init__(
        self,
        asked: QueryDict,
        roster: Roster,
        snapshot: RosterSnapshot,
        review: Review | None,
        **grid: Any,
    ) -> None:
        self.asked, self.roster, self.snapshot, self.review = asked, roster, snapshot, review
        rows = review.compiled.inputs.layout.rows if review else {}
        # By row of the snapshot: her place in the review.
        self._nurse = [rows.get(record.nurse.pk) for record in snapshot.records]
        self._options = grid

    @cached_property
    def _labels(self) -> list[dict[str, dict[str, str]]]:
        """For each row, the names of her teams, grade and skills, by token."""

        def labels(terms: Terms | None) -> dict[str, dict[str, str]]:
            grade = terms and terms.grade
            return {
                "team": {
                    group.token: group.name for group in (terms.staff_groups if terms else ())
                },
                "grade": {f"grade:{grade.pk}": grade.name} if grade else {},
                "skill": {
                    f"skill:{skill.pk}": skill.name for skill in (terms.skills if terms else ())
                },
            }

        inputs = self.review and self.review.compiled.inputs

        def terms_of(nurse: int | None) -> Terms | None:
            """Those that she has on most days."""
            if not inputs or nurse is None:
                return None
            days: Counter[frozenset[str]] = Counter()
            for some, terms in inputs.terms[nurse]:
                days[terms.tokens] += len(some)
            return max(
                (terms for _some, terms in inputs.terms[nurse]), key=lambda t: days[t.tokens]
            )

        return [labels(terms_of(nurse)) for nurse in self._nurse]

    @cached_property
    def form(self) -> LookForm:
        def every(way: str) -> dict[str, str]:
            found = {token: name for hers in self._labels for token, name in hers[way].items()}
            return dict(sorted(found.items(), key=lambda item: item[1].casefold()))

        return LookForm(self.asked, labels={way: every(way) for way in ("team", "grade", "skill")})

    @cached_property
    def chosen(self) -> dict[str, Any]:
        return self.form.chosen() if self.asked else defaultdict(str)

    @cached_property
    def _problems(self) -> list[Severity]:
        hers: dict[int | None, list[Finding]] = defaultdict(list)
        for finding in (*self.review.broken, *self.review.bent) if self.review else ():
            for nurse in finding.nurses:
                hers[nurse].append(finding)
        return [severity(hers[nurse]) for nurse in self._nurse]

    def _heading(self, row: int) -> tuple[int, str]:
        if (way := self.chosen["group"]) == "problems":
            broken, _missing, points = self._problems[row]
            titles = _("A must-rule is broken"), _("A should-rule is bent"), _("No problem")
            return (place := 0 if broken else 1 if points else 2), titles[place]
        names = ", ".join(sorted(self._labels[row][way].values(), key=str.casefold)) if way else ""
        return not names, names or (_("None") if way else "")

    @cached_property
    def order(self) -> list[int]:
        rows, records, only = range(len(self._nurse)), self.snapshot.records, self.chosen["only"]

        def is_shown(row: int) -> bool:
            if only == "problems":
                return any(self._problems[row])
            return not only or any(only in tokens for tokens in self._labels[row].values())

        keys: dict[str, Callable[[int], Any]] = {
            "": lambda _row: 0,
            "problems": lambda row: [-part for part in self._problems[row]],
            "grade": lambda row: self.snapshot.grades.get(records[row].nurse.pk, ""),
            "hours": lambda row: records[row].due_minutes - records[row].worked_minutes,
            "wishes": lambda row: 2 if (share := records[row].share_met) is None else share,
        }
        key = keys[self.chosen["sort"]]
        return sorted(filter(is_shown, rows), key=lambda row: (self._heading(row), key(row)))

    def grid(self, rows: list[int]) -> Grid:
        """It can draw those rows."""
        review, options = self.review, dict(self._options)
        if review is None:
            return Grid(self.snapshot, **options)
        inputs, known = (
            review.compiled.inputs,
            [(r, n) for r in rows if (n := self._nurse[r]) is not None],
        )
        if self.chosen["tiring"]:
            stretches = (
                (r, each) for r, nurse in known for each in tiring_stretches(review, nurse)
            )
            options["tiring"] = {(row, day) for row, stretch in stretches for day in stretch.days}
        if self.chosen["before"]:

            def earlier(row: int) -> list[PlanId | None]:
                nurse = self._nurse[row]
                return [
                    None if nurse is None else inputs.layout.plan_id[inputs.worked((nurse, d))]
                    for d in _BEFORE
                ]

            options |= {"before": list(map(inputs.layout.date, _BEFORE)), "earlier": earlier}
        row_of = {inputs.layout.nurse_ids[nurse]: row for row, nurse in known}
        options["remarks"] = {
            (row_of[pk], inputs.layout.day(day)): ", ".join(f"{e.kind} {e.clock}" for e in entries)
            for (pk, day), entries in inputs.timeline.leave.parts.items()
            if pk in row_of
        }
        return Grid(self.snapshot, **options)

    def context(self, start: int = 0) -> dict[str, Any]:
        days = len(self.snapshot.period.dates)
        stop = start + max(_CELLS_A_PAGE // days, 1)
        order, asked = self.order, self.asked.copy()
        grid, asked["start"] = self.grid(order[start:stop]), str(stop)
        headings = [self._heading(row)[1] for row in order[:stop]]
        rows = [
            (
                "" if place and headings[place - 1] == headings[place] else headings[place],
                grid.row(row),
            )
            for place, row in enumerate(order[start:stop], start)
        ]
        more = f"{reverse('roster-rows', args=[self.roster.pk])}?{asked.urlencode()}"
        page = Page(
            rows,
            next=more if order[stop:] else "",
            left=len(order) - stop,
            shown=len(order),
            all=len(self._nurse),
            width=days + len(grid.before) + 3,
        )
        return {"grid": grid, "page": page, "look": self.chosen}
