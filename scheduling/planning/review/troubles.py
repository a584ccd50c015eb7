"""What has made the coming shifts of a published version void or illegal, and how to mend it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.models import Roster
from scheduling.planning.problem.inputs import PeriodInputs
from scheduling.planning.problem.subproblems import past_cells
from scheduling.planning.review.findings import Finding
from scheduling.planning.review.judging import Review, review_of
from scheduling.timeline import Duty, Void
from scheduling.words import all_of, short_day
from solvers import OFF, Cover, Groups, Pattern, Run, Total


def is_missed(duty: Duty) -> bool:
    """A published shift that will not be worked, and that nobody has recorded as such."""
    return bool(duty.void and not duty.record)


def say_missed(name: str, duties: list[Duty], shift_names: dict[int, str]) -> list[str]:
    texts = {
        Void.ON_LEAVE: _("{nurse} is away for {shifts}"),
        Void.HAD_LEFT: _("{nurse} has left the ward before {shifts}"),
        Void.NOT_JOINED: _("{nurse} has not joined the ward by {shifts}"),
        Void.ELSEWHERE: _("{nurse} is on another shift during {shifts}"),
    }
    by_reason = defaultdict(list)
    for duty in duties:
        by_reason[duty.void].append(f"{shift_names[duty.shift_type_id]} {short_day(duty.day)}")
    return [
        text.format(nurse=name, shifts=all_of(by_reason[void]))
        for void, text in texts.items()
        if void in by_reason
    ]


def broken_now(version: Roster) -> list[Finding]:
    """What is broken only once the absent are taken out, or only until then, is left out."""
    published = review_of(version)
    review = published.without_clashes
    either_way = {part.key for finding in published.broken for part in finding.parts}
    both = (f for f in review.broken if any(part.key in either_way for part in f.parts))
    return [f for f in both if not all(is_over(review, part) for part in f.parts)]


def troubles_of(version: Roster) -> list[str]:
    """Beyond its void shifts: must-rules that are broken now, new gaps, and changed times."""
    review, found = review_of(version).without_clashes, broken_now(version)
    inputs = review.compiled.inputs
    today = inputs.layout.day(inputs.ward.today())
    assert version.snapshot is not None
    then = {(row["shift"], row["who"]): row["days"] for row in version.snapshot["cover"]}
    for gap in review.gaps:
        demand = review.compiled.demand[gap.source, gap.violation.days[0]]
        need, day = demand.need, demand.column
        days = then.get((str(need.shift_type_id or f" {need.what}"), need.who))
        if day >= today and gap.violation.units > (days[day][1] - days[day][0] if days else 0):
            found.append(gap)
    return [*(finding.sentence for finding in found), *_retimed(inputs)]


def is_over(review: Review, finding: Finding) -> bool:
    """Every day of it has been worked, so no change can mend it."""
    inputs, nurses = review.compiled.inputs, list(finding.nurses)
    past = past_cells(review)[nurses or slice(None)]
    days = [min(max(day, 0), inputs.days[-1]) for day in finding.violation.days]
    return bool(past[:, days].all())


def _retimed(inputs: PeriodInputs) -> Iterator[str]:
    now, said = timezone.now(), set()
    coming = {
        (d.day, d.shift_type_id, d.times)
        for cell, hers in inputs.duties.items()
        for d in hers
        if not (d.record or d.void or d.shift_type_id in inputs.one_off_cells.get(cell, ()))
    }
    for day, pk, times in sorted(coming, key=lambda each: each[:2]):
        shift = inputs.plans.types[pk]
        if pk not in said and times.starts_at > now and times != shift.on(day):
            said.add(pk)
            text = _("{shift} is {times} from {day}, but is published with its old times")
            yield text.format(shift=shift, times=shift.as_on(day).times, day=short_day(day))


def without_illegal_shifts(review: Review) -> Review:
    """Takes coming shifts out, the latest first, while that can mend a broken must-rule."""
    review = review.without_clashes
    wrong = {finding.key for finding in review.broken}
    sources = {(finding.source, finding.nurses) for finding in review.broken}
    while True:
        past, choices, done = past_cells(review), review.matrix.choices.copy(), set[int]()
        for finding in review.broken:
            if finding.key in wrong or (finding.source, finding.nurses) in sources:
                cells = ((n, d) for d in reversed(finding.violation.days) for n in finding.nurses)
                for nurse, day in cells if done.isdisjoint(finding.nurses) else ():
                    if (
                        0 <= day < choices.shape[1]
                        and not past[nurse, day]
                        and _adds_to(finding, nurse, day)
                    ):
                        choices[nurse, day] = OFF
                        done.add(nurse)
                        break
        if not done:
            return review
        review = replace(review, matrix=replace(review.matrix, choices=choices))


def _adds_to(finding: Finding, nurse: int, day: int) -> bool:
    """Whether a day off in place of her shift would bring the rule nearer to being kept."""
    rule, bound = finding.violation.rule, finding.violation.bound
    choice, is_most = int(finding.choices[nurse, day]), bool(bound and bound.side == "most")
    if choice not in finding.compiled.inputs.shifts:
        return False
    if isinstance(rule, Total):
        weights = rule.weights[rule.days.index(day) if rule.weights[1:] else 0]
        return weights[choice] > weights[OFF] if is_most else weights[choice] < weights[OFF]
    if isinstance(rule, Groups):
        return is_most and any((day, choice) in group for group in rule.groups)
    if isinstance(rule, Pattern):
        return OFF not in rule.steps[finding.violation.days.index(day)]
    return isinstance(rule, Cover) or (isinstance(rule, Run) and is_most)
