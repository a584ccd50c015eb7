"""Violations in the ward's words."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from functools import cached_property
from hashlib import sha256
from math import ceil

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.planning.problem.compiling import CompiledProblem
from scheduling.planning.problem.inputs import NOT_ON_WARD, ON_OTHER_WARD, PeriodInputs
from scheduling.planning.problem.wish_costs import PRIORITY_SOURCE
from scheduling.planning.rules import KINDS
from scheduling.planning.rules.amounts import Unit, amount, rest_of
from scheduling.planning.rules.rest import OVERLAP_SOURCE
from scheduling.planning.wishes.rankings import first_choices, key_of
from scheduling.words import all_of, hours, long_range, short_day, short_range
from solvers import HARD, OFF, SHORTFALL, Cover, Pattern, Roster, Run, Stability, Total, Violation
from solvers.rules import UNLISTED


class Level(StrEnum):
    GAP = "gap"  # minimum cover missed
    BROKEN = "broken"  # a must-rule
    BENT = "bent"  # a should-rule
    CLAIM = "claim"  # a blocking pair


@dataclass(frozen=True, eq=False)
class Finding:
    compiled: CompiledProblem
    choices: Roster
    violation: Violation
    level: Level
    # The same breach as other solver rules see it, such as overlapping windows. None is worse.
    echoes: tuple[Violation, ...] = ()
    others: tuple["Finding", ...] = ()  # the rest of the overlapping windows that it stands for

    @property
    def parts(self) -> tuple["Finding", ...]:
        """Each has a key of its own, so that a breach that moves or grows is noticed."""
        return self, *self.others

    @property
    def is_beside_the_point(self) -> bool:
        inputs, violation = self.compiled.inputs, self.violation
        if not (days := [day for day in violation.days if day in inputs.days]):
            return True
        if violation.nurse is None or not (asked := inputs.wishes[violation.nurse]["asked"]):
            return False
        row = self.choices[violation.nurse]

        def is_granted(day: int) -> bool:
            wish = day in inputs.days and asked.get(inputs.dates[day].isoformat())
            return bool(wish and key_of(inputs.layout.plan_id[row[day]]) in first_choices(wish))

        if isinstance(violation.rule, Run) and violation.bound and violation.bound.side == "least":
            return all(map(is_granted, days)) or (
                is_granted(days[0] - 1) and is_granted(days[-1] + 1)
            )
        return isinstance(violation.rule, Run | Pattern) and all(map(is_granted, days))

    @property
    def source(self) -> str:
        return self.violation.rule.source if self.violation.rule else ""

    @property
    def can_be_overridden(self) -> bool:
        """Nobody can work while on leave or in two places, whatever the reason."""
        return self.level == Level.BROKEN and self.source not in ("", OVERLAP_SOURCE)

    @cached_property
    def nurses(self) -> tuple[int, ...]:
        """Whom it is about: for a rule between nurses, those at fault."""
        rule, nurse = self.violation.rule, self.violation.nurse
        if nurse is not None:
            return (nurse,)
        if isinstance(rule, Cover) and rule.weights and len(rule.days) == 1:
            return tuple(n for n in rule.nurses if self.choices[n, rule.days[0]] in rule.shifts)
        return ()

    @property
    def cell(self) -> str:
        """Where the planner should look, as "NURSE:DATE"."""
        inputs = self.compiled.inputs
        day = min(max(self.violation.days[0], 0), inputs.days[-1])
        return (
            f"{inputs.layout.nurse_ids[self.nurses[0]]}:{inputs.dates[day]}" if self.nurses else ""
        )

    @cached_property
    def key(self) -> str:
        """The same for the same breach, in any draft of the period and after any other edit."""
        violation, layout = self.violation, self.compiled.inputs.layout
        rule, detail = violation.rule, []
        if isinstance(rule, Cover):
            detail = list(rule.shifts[:1])
        elif isinstance(rule, Pattern):
            detail = self._worked()
        elif isinstance(rule, Stability):
            detail = [violation.value]
        parts = (
            self.source,
            sorted(layout.nurse_ids[nurse] for nurse in self.nurses),
            [layout.date(day).isoformat() for day in (violation.days[0], violation.days[-1])],
            violation.bound.side if violation.bound else "",
            [layout.plan_id[choice] for choice in detail],
        )
        return sha256(repr(parts).encode()).hexdigest()[:20]

    def _worked(self) -> list[int]:
        problem, nurse = self.compiled.problem, self.nurses[0]
        row = np.concatenate([problem.before[nurse], self.choices[nurse], problem.after[nurse]])
        return [int(row[problem.before.shape[1] + day]) for day in self.violation.days]

    @cached_property
    def sentence(self) -> str:
        inputs, violation = self.compiled.inputs, self.violation
        if violation.rule is None:
            return _("{nurse} has a shift on {day}, but {away}").format(
                away=why_away(inputs, self.nurses[0], violation.days[0]), **self._words()
            )
        if self.source in self.compiled.needs:
            return self._cover_sentence()
        if self.source == OVERLAP_SOURCE:
            return _("{nurse} has two shifts that overlap ({days})").format(**self._words())
        if isinstance(violation.rule, Stability):
            return self._claim_sentence(violation.rule)
        rule = self.compiled.rules[self.source]
        kind = KINDS[rule.kind]
        return str(kind.breach).format_map(
            self._words(kind.unit) | self.compiled.wording.parameters(rule)
        )

    def _words(self, unit: Unit | None = None) -> dict[str, object]:
        inputs, violation = self.compiled.inputs, self.violation
        first, last = (inputs.layout.date(violation.days[end]) for end in (0, -1))
        words: dict[str, object] = {
            "nurse": all_of(map(inputs.name, self.nurses)),
            "day": short_day(first),
            "days": short_range(first, last),
            "week": short_day(inputs.ward.week_of(first)),
            "value": amount(violation.value, unit),
        }
        if bound := violation.bound:
            words["limit"] = hours(bound.limit) if unit == "minute" else bound.limit
            text = _("the most is {limit}") if bound.side == "most" else _("the least is {limit}")
            words["bound"] = text.format(limit=words["limit"])
        if isinstance(violation.rule, Cover) and violation.rule.shifts:
            words["shift"] = choice_name(inputs, violation.rule.shifts[0])
        if isinstance(violation.rule, Total):
            words |= self._window_words(violation.rule)
        if isinstance(violation.rule, Pattern):
            words["worked"] = _(" then ").join(choice_name(inputs, c) for c in self._worked())
            words["rest"] = rest_of(self._shortest_rest())
        return words

    def _window_words(self, rule: Total) -> dict[str, str]:
        window = self.compiled.windows.get((rule.source, self.nurses[0], rule.days, rule.base))
        if window is None:
            return {}
        dates, text, day = self.compiled.inputs.dates, _("the seven days from {day}"), window.first
        if window.first < dates[0] and window.last < dates[-1]:
            text, day = _("the seven days to {day}"), window.last
        return {
            "seven_days": text.format(day=short_day(day)),
            "window": long_range(window.first, window.last),
            "average": amount(ceil(self.violation.value / (window.weeks or 1)), "minute"),
        }

    def _shortest_rest(self) -> int:
        """Between the pattern's own shifts, or for a single one, to the nearest published shift."""
        inputs, nurse = self.compiled.inputs, self.nurses[0]
        cells = zip(self.violation.days, self._worked(), strict=True)
        spans = [inputs.spans_of(nurse)[cell] for cell in cells if cell[1] in inputs.work]
        first = min((span.first for span in spans), default=0)
        fixed = (s for s in inputs.fixed[nurse] if not s.is_call_out or s.span.start < first)
        others = spans[1:] or [shift.span for shift in fixed]
        rests = (max(o.start - s.end, s.start - o.end, 0) for s in spans[:1] for o in others)
        return min(rests, default=0)

    def _cover_sentence(self) -> str:
        violation, bound = self.violation, self.violation.bound
        demand = self.compiled.demand[self.source, violation.days[0]]
        day = demand.stretch[0].date() if demand.stretch else self.compiled.inputs.dates[demand.day]
        if bound and bound.side == "most":
            text = ngettext(
                "{shift}, {day} has one nurse too many",
                "{shift}, {day} has {number} nurses too many",
                violation.units,
            )
        elif bound and bound.limit > demand.least:
            text = ngettext(
                "{shift}, {day} is one below the preferred number",
                "{shift}, {day} is {number} below the preferred number",
                violation.units,
            )
        else:
            return gap_sentence(demand.what, day, violation.units, demand.need.who)
        sentence = text.format(shift=demand.what, day=short_day(day), number=violation.units)
        return f"{sentence} ({demand.need.who})" if demand.need.who else sentence

    def _claim_sentence(self, rule: Stability) -> str:
        inputs, nurse, day = self.compiled.inputs, self.nurses[0], self.violation.days[0]
        wanted, given = self.violation.value, int(self.choices[nurse, day])
        holders = [n for n in inputs.nurses if self.choices[n, day] == wanted]
        unlisted = [n for n in holders if rule.ranks[n][day][wanted] == UNLISTED]
        later = [n for n in holders if rule.priority[n] > rule.priority[nurse]]
        if len(holders) < rule.places[day][wanted]:
            why = _("it has a free place")
        elif unlisted:
            why = _("{other} has it without having asked").format(other=inputs.name(unlisted[0]))
        elif later:
            why = _("{other}, who comes later in the order, has it").format(
                other=inputs.name(later[0])
            )
        else:
            why = _("{given} was not on the list").format(given=choice_name(inputs, given))
        return _("{nurse} would rather have {wanted} than {given} on {day}, and {why}").format(
            wanted=choice_name(inputs, wanted),
            given=choice_name(inputs, given),
            why=why,
            **self._words(),
        )


def gap_sentence(shift: str, day: date, missing: int, who: str) -> str:
    text = ngettext(
        "{shift}, {day} is one nurse short", "{shift}, {day} is {number} nurses short", missing
    )
    sentence = text.format(shift=shift, day=short_day(day), number=missing)
    return f"{sentence} ({who})" if who else sentence


def choice_name(inputs: PeriodInputs, choice: int) -> str:
    if choice in inputs.shifts:
        return inputs.plans.name(inputs.plans.by_choice[choice].id)
    return _("Off") if choice == OFF else _("Away")


def why_away(inputs: PeriodInputs, nurse: int, day: int) -> str:
    """Or why she cannot take some shifts that day, if she is not away for all of it."""
    code = inputs.absences[nurse].get(day)
    if code is None:
        return _("has leave during it")
    if code == NOT_ON_WARD:
        return _("is not on the staff that day")
    if code == ON_OTHER_WARD:
        return _("works on another ward that day")
    leave = inputs.leave.get((nurse, day))
    is_planned = leave and leave.kind.is_planned and leave.kind.code == code
    return _("is on leave") if is_planned else _("is absent")


def findings_of(
    compiled: CompiledProblem, choices: Roster, violations: Iterable[Violation]
) -> list[Finding]:
    """Those that a head nurse would want named, by day. Tie-break penalties are left out."""
    alike = defaultdict(list)
    for violation in violations:
        if level := _level(compiled, violation):
            finding = Finding(compiled, choices, violation, level)
            alike[finding.key, level].append(finding)
    found = []
    for same in alike.values():
        worst, *others = sorted(same, key=lambda finding: -finding.violation.units)
        echoes = tuple(other.violation for other in others)
        found.append(replace(worst, echoes=echoes) if echoes else worst)
    return sorted(_one_for_each_breach(compiled, found), key=lambda f: f.violation.days[0])


def _one_for_each_breach(compiled: CompiledProblem, found: list[Finding]) -> Iterator[Finding]:
    """The worst of a nurse's overlapping windows of one rule stands for them all."""
    rolling = {source for source, rule in compiled.rules.items() if KINDS[rule.kind].is_rolling}
    runs: dict[tuple[str, int | None], list[list[Finding]]] = defaultdict(list)
    for finding in sorted(found, key=lambda finding: finding.violation.days[0]):
        if finding.source not in rolling:
            yield finding
            continue
        hers, first = runs[finding.source, finding.violation.nurse], finding.violation.days[0]
        if hers and first <= max(other.violation.days[-1] for other in hers[-1]):
            hers[-1].append(finding)
        else:
            hers.append([finding])
    for run in (run for hers in runs.values() for run in hers):
        worst, *others = sorted(run, key=lambda finding: -finding.violation.units)
        echoes = (*worst.echoes, *(v for f in others for v in (f.violation, *f.echoes)))
        yield replace(worst, echoes=echoes, others=tuple(others)) if others else worst


def _level(compiled: CompiledProblem, violation: Violation) -> Level | None:
    if violation.price == SHORTFALL:
        return Level.GAP
    if violation.price == HARD or violation.rule is None:
        return Level.BROKEN
    source, bound = violation.rule.source, violation.bound
    if source == PRIORITY_SOURCE:
        return Level.CLAIM
    if source in compiled.needs and bound:
        demand = compiled.demand[source, violation.days[0]]
        is_stated = bound.limit == demand.least or demand.need.preferred_strength
        return Level.BENT if bound.side == "most" or is_stated else None
    return Level.BENT if source in compiled.rules else None


def worse_in(after: Iterable[Finding], *, than: Iterable[Finding]) -> list[Finding]:
    """The findings that are new, or missed by more than they were."""
    before = {(p.key, p.level): p.violation.units for finding in than for p in finding.parts}
    return [
        finding
        for finding in after
        if any(p.violation.units > before.get((p.key, p.level), 0) for p in finding.parts)
    ]
