"""Whatever a ward's rules, the problem that planning writes is sound."""

from datetime import date, timedelta
from random import Random

import numpy as np
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from scheduling.models import Skill, Strength
from scheduling.planning.problem import subproblems
from scheduling.planning.problem.compiling import compile_problem
from scheduling.planning.problem.inputs import read_inputs
from scheduling.planning.review.checks import check
from scheduling.planning.review.conflicts import name_source
from scheduling.planning.rules import KINDS
from scheduling.refusals import Refused
from scheduling.services.wards import staff, ward_settings
from scheduling.services.wards.ward_templates import TEMPLATES
from solvers import evaluate, formats, solve
from tests import cast
from tests.planning.judging import (
    add_shift,
    blank,
    nurses,
    office_day,
    publish,
    review,
    second_ward,
)

NAMES = ("Ann", "Bea", "Cat")


def _value(random, parameter, contracts):
    def some(things):
        return random.sample(things, random.randint(1, len(things)))

    return {
        "shift": lambda: random.choice("ELNO"),
        "shifts": lambda: some([*"ELNOC"]),
        "weekdays": lambda: some(range(7)),
        "nurses": lambda: some([contract.nurse_id for contract in contracts]),
        "sequence": lambda: random.choices("ELNO-*?", k=max(parameter.least, random.randint(1, 7))),
        "date": lambda: "2027-03-03",
        "time": lambda: "07:30",
        "calendar": lambda: random.choice(["month", "year"]),
        "weeks": lambda: {str(each.nurse_id): random.randint(1, 2) for each in some(contracts)},
    }.get(
        parameter.type, lambda: random.choice([parameter.least, parameter.default, parameter.most])
    )()


def _rows(random, days, names=NAMES):
    return {name: "".join(random.choices("EELNNOC....", k=days)) for name in names}


def _random_period(ward, random):
    """Every kind of rule, around a clock change, with leave, neighbours and a second ward."""
    first, days = date(2027, 3, random.randint(18, 30)), random.choice([1, 2, 3, 6, 9, 15, 31])

    def some_day():
        return first + timedelta(random.randint(-2, days))

    ward_settings.change_settings(
        ward=ward,
        first_weekday=random.randrange(7),
        weekend_days=random.choice([[5, 6], [4, 5], [0, 6], [4, 6], [6], []]),
        holiday_region="GB/ENG",
        wish_policy=random.choice(ward.WishPolicy.values),
    )
    office_day(ward)
    add_shift(ward, "C", "Call", 0, 0)
    contracts = [
        cast.nurse(ward, "Ann", skills=["IV"]),
        cast.nurse(ward, "Bea", group="Bank", hours=random.choice(["0", "20"])),
        cast.nurse(ward, "Cat", first_day=some_day(), gives_cover=random.random() < 0.5),
    ]
    cast.leave(random.choice(contracts), some_day(), random.randint(1, 8))
    publish(second_ward(contracts[0]), some_day(), Ann=random.choice(["N", "E.L"]))
    for start in (first - timedelta(random.choice([9, 11])), first + timedelta(days)):
        if random.random() < 0.7:
            publish(ward, start, **_rows(random, 9))
    cast.cover(ward, "N", random.randint(0, 2), maximum=2)
    cast.cover(ward, "E", 1, skill=random.choice(["IV", "Nobody’s"]))
    add_shift(ward, "B", "Standby", 20, 6, on_call_share=random.choice([0, 25, 100]))
    cast.pair(ward, "E", "B")
    cast.cover(ward, "E", 1, role="Lead")
    cast.clock_cover(ward, 5, random.choice([5, 9, 17]), 1)
    whom = [{}, {}, {"skill": staff.label(Skill, "IV")}, {"group": "Bank"}]
    for kind in KINDS.values():
        values = {
            parameter.name: _value(random, parameter, contracts) for parameter in kind.parameters
        }
        if "least" in values:
            values["least"], values["most"] = sorted([values["least"], values["most"]])
        if "repaid" in values:
            values["repaid"] = min(values["repaid"], values["hours"] + 3)
        when = random.choice([{}, {}, {"first_day": some_day()}, {"last_day": some_day()}])
        strength = random.choice(["must", *Strength.values])
        cast.rule(ward, kind.key, strength, scope=random.choice(whom) | when, **values)
    return cast.period(ward, first, days)


@pytest.mark.parametrize("seed", [0, 1, 2, 5, 14, 19])
def test_any_rules_survive_a_file_and_read_as_sentences(ward, seed):
    random = Random(seed)
    period = _random_period(ward, random)
    judged = review(period, **_rows(random, len(period.dates)))
    compiled, choices = judged.compiled, judged.matrix.choices
    tasks = [
        subproblems.regenerating(judged, nurses=[0]),
        subproblems.repairing(judged, judged.gaps),
    ]
    for problem in (compiled.problem, *(subproblem.problem for subproblem in tasks)):
        again = formats.loads(formats.dumps(problem))
        assert again.rules == problem.rules
        assert evaluate(again, choices).rank == evaluate(problem, choices).rank
    # A repair accepts all that is broken already, so it always has a legal roster.
    untouched = np.where(compiled.inputs.is_away, compiled.inputs.layout.away, choices)
    assert evaluate(tasks[1].problem, untouched).legal
    sentences = [
        *(finding.sentence for finding in judged.findings),
        *(name_source(compiled, source) for source in compiled.rules),
        *check(compiled, judged.matrix),
    ]
    assert not [sentence for sentence in sentences if "{" in sentence or "  " in sentence]


@pytest.mark.parametrize(
    ("template", "size", "days", "cover", "method"),
    [
        ("three-8", 6, 7, "ELN", "exact"),
        ("two-12", 6, 7, "DN", "exact"),
        ("even-load", 32, 7, "", "bilevel"),
        ("fixed-teams", 30, 14, "", "exact"),
        ("by-priority", 14, 14, "", "exact"),
    ],
)
def test_a_template_gives_a_legal_roster(head, template, size, days, cover, method):
    assert len(TEMPLATES) == 5
    ward = cast.ward("Ward 1", head, template=template, with_rules=True)
    nurses(ward, *(f"Nurse {number}" for number in range(size)))
    for code in cover:
        cast.cover(ward, code, 1)
    judged, found = blank(cast.period(ward, days=days)), []
    result = solve(
        subproblems.regenerating(judged).problem,
        method=method,
        threads=1,
        time_limit=300,
        on_progress=found.append,
        should_stop=lambda: any(best.shortfall == 0 for best in found),
    )
    assert evaluate(judged.compiled.problem, result.roster).rank[:2] == (0, 0)


def test_a_ward_without_staff_is_told_so(ward):
    with pytest.raises(Refused, match="Nobody is on the staff"):
        blank(cast.period(ward))


def test_queries_do_not_grow_with_the_staff(head):
    ward = cast.ward("Ward 1", head, with_rules=True)
    period, counts = cast.period(ward), []
    for names in (["Ann"], ["Bea", "Cat", "Dee"]):
        for contract in nurses(ward, *names, skills=["IV"], grade="Senior"):
            cast.leave(contract, cast.FEBRUARY)
        with CaptureQueriesContext(connection) as queries:
            compile_problem(read_inputs(period))
        counts.append(len(queries))
    assert counts[0] == counts[1]
