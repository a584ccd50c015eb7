from string import Formatter

import pytest

from scheduling.models import Skill
from scheduling.planning.rules import KINDS
from scheduling.planning.rules.wording import Wording
from scheduling.services.wards import staff, ward_settings
from scheduling.services.wards.rules import save_rule
from tests import cast
from tests.planning.judging import broken, february, nurses, review, said
from tests.planning.rules.cases import CASES


def test_every_kind_has_a_case():
    assert CASES.keys() == KINDS.keys()


@pytest.mark.parametrize("kind", CASES)
def test_a_rule_as_a_must_and_as_a_should(ward, kind):
    case = CASES[kind]
    ann, bea = nurses(ward, "Ann", "Bea")
    cast.cover(ward, "N", 1)
    if kind == "no_night_before_leave":
        cast.leave(ann, february(15))
    if "holiday" in kind:
        for day in (3, 4):
            ward_settings.add_holiday(ward=ward, day=february(day), name="Feast")
    values = {k: [bea.nurse_id] if v == ["Bea"] else v for k, v in case.values.items()}
    if kind == "rotating_pattern":
        values["weeks"] = {str(ann.nurse_id): values["weeks"]["Ann"]}
    rule = cast.rule(ward, kind, scope={"nurse": ann.nurse}, **values)
    period = cast.period(ward, days=len(case.keeps))

    assert Wording(ward).what(rule) == case.reads
    assert broken(period, Ann=case.keeps, Bea=case.bea) == []
    assert broken(period, Ann=case.breaks, Bea=case.bea) == [case.breach]

    points = []
    for rule.strength in ("low", "normal", "high"):
        save_rule(rule=rule)
        judged = review(period, Ann=case.breaks, Bea=case.bea)
        assert (judged.broken, said(judged.bent)) == ([], [case.breach])
        points.append(judged.bent[0].violation.points)
    assert 0 < points[0] < points[1] < points[2]
    assert review(period, Ann=case.keeps, Bea=case.bea).bent == []


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_a_sentence_shows_every_blank(kind):
    shown = {name for _text, name, *_format in Formatter().parse(str(kind.sentence))}
    shown |= {"least", "most"} if "range" in shown else set()
    assert {parameter.name for parameter in kind.parameters} <= shown


@pytest.mark.parametrize(
    ("scope", "bound", "reads"),
    [
        (lambda cat: {}, ["Ann", "Bea", "Cat"], "Everyone"),
        (lambda cat: {"skill": staff.label(Skill, "IV")}, ["Ann"], "Nurses with the skill IV"),
        (lambda cat: {"group": "bank"}, ["Bea"], "The bank group"),
        (lambda cat: {"nurse": cat.nurse}, ["Cat"], "Cat"),
    ],
)
def test_a_rule_binds_only_those_it_names(ward, scope, bound, reads):
    cast.nurse(ward, "Ann", skills=["IV"])
    cast.nurse(ward, "Bea", group="Bank")
    rule = cast.rule(ward, "never_shifts", shifts=["N"], scope=scope(cast.nurse(ward, "Cat")))
    found = broken(cast.period(ward), Ann="N", Bea="N", Cat="N")
    assert [sentence.split()[0] for sentence in found] == bound
    assert Wording(ward).sentence(rule) == f"{reads}: never work Night"


@pytest.mark.parametrize(
    ("first", "last", "days", "reads"),
    [
        (3, 4, [2, 3], "3 – 4 February 2027"),
        (6, None, [5, 6], "from 6 February 2027"),
        (None, 1, [0], "until 1 February 2027"),
        (8, 9, [], "8 – 9 February 2027"),
    ],
)
def test_a_rule_binds_only_between_its_dates(ward, first, last, days, reads):
    cast.nurse(ward, "Ann")
    dates = {"first_day": first and february(first), "last_day": last and february(last)}
    rule = cast.rule(ward, "never_shifts", shifts=["N"], scope=dates)
    assert [f.violation.days[0] for f in review(cast.period(ward), Ann="N" * 7).broken] == days
    assert Wording(ward).sentence(rule) == f"Everyone: never work Night ({reads})"


def test_a_run_is_judged_if_any_of_it_is_between_the_dates(ward):
    nurses(ward, "Ann", "Bea")
    cast.rule(ward, "most_days_in_a_row", number=2, scope={"first_day": february(4)})
    assert broken(cast.period(ward), Ann="EEE", Bea=".EEE") == [
        "Bea works 3 days in a row (Tue 2 Feb to Thu 4 Feb); the most is 2"
    ]


def test_a_number_for_a_period_shrinks_with_the_dates(ward):
    cast.nurse(ward, "Ann")
    cast.rule(ward, "days_off_per_period", least=8, most=8, scope={"last_day": february(7)})
    assert broken(cast.period(ward, days=28), Ann="EEEEE..") == []


def test_braces_in_names_are_only_text(ward):
    ann = cast.nurse(ward, "{nurse} {0} %s {")
    cast.rule(ward, "never_shifts", shifts=["N"])
    assert broken(cast.period(ward), **{ann.nurse.name: "N"}) == [
        "{nurse} {0} %s { does not work Night, but has Night on Mon 1 Feb"
    ]
