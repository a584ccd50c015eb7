"""Readers ask the timeline, and it answers in a number of queries that no ward's size changes."""

import ast
import re
from datetime import timedelta
from decimal import Decimal
from pathlib import Path

import pytest
from django.core.cache import cache
from django.db import connection
from django.test.utils import CaptureQueriesContext

from scheduling.models import Skill
from scheduling.services.wards import spells, staff, terms
from tests import cast
from tests.billing import pay
from tests.timeline.asking import feb, jan
from tests.views.browsing import Visitor

APP = Path(__file__).parents[2] / "scheduling"
READERS = "api", "billing", "files", "forms", "planning", "templatetags", "views"
FACTS = {
    "shifts": r"Assignment\.objects|.*\.assignments",
    "leave": r"Leave\.objects|.*nurse\.leave|.*\.missed_minutes",
    "worked": r"Attendance\.objects|.*\.attendances",
    "terms": r"(Former\w+|SkillSpell)\.objects|.*\.former_(hours|grades|spells)"
    r"|.*nurse\.(grade|skills)|.*contract\.(weekly_hours|working_days|group|gives_cover)",
}
# These are about the stored rows themselves, and not about what a nurse works.
EXCUSED = {
    "api/leave.py": ("leave", "lists entries"),
    "api/rosters.py": ("shifts", "lists a roster's cells"),
    "billing/fingerprints.py": ("leave worked", "notices that a closed month's rows have changed"),
    "files/calendar.py": ("shifts", "numbers an event by the versions that changed it"),
    "files/personal_data.py": ("shifts leave worked terms", "gives her every row about her"),
    "files/reading/staff.py": ("terms", "spells a group as the ward does"),
    "planning/leave/effects.py": ("shifts", "fetches the rows of duties that the timeline named"),
    "planning/review/assignment_matrix.py": ("shifts", "reads the roster that is judged"),
    "planning/wishes/outcomes.py": ("shifts", "says what a version made of her wishes"),
    "views/billing/worked.py": ("worked", "lists and edits records"),
    "views/leave/my_leave.py": ("leave", "lists entries"),
}


def facts_in(source):
    nodes = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Attribute))
    texts = set(map(ast.unparse, nodes))
    return {fact for fact, rule in FACTS.items() if any(re.fullmatch(rule, t) for t in texts)}


def test_no_reader_goes_round_the_timeline():
    files = (file for layer in READERS for file in (APP / layer).rglob("*.py"))
    found = {file.relative_to(APP).as_posix(): facts_in(file.read_text()) for file in files}
    excused = {name: set(facts.split()) for name, (facts, _why) in EXCUSED.items()}
    assert {name: facts for name, facts in found.items() if facts} == excused


def test_going_round_it_would_be_noticed():
    assert facts_in("due = post.contract.weekly_hours * 60") == {"terms"}
    assert facts_in("away = Leave.objects.filter(nurse=nurse)") == {"leave"}
    assert facts_in("due = post.terms.on(day).weekly_hours") == set()


def _eventful(ward, other, head, numbers):
    """Nurses to each of whom everything has happened."""
    for number in numbers:
        her = cast.nurse(ward, f"N{number}", staff_number=f"N{number}", grade="Band 5")
        terms.change(
            contract=her, by=head, since=jan(6), weekly_hours=Decimal(30), working_days=[0, 1, 2, 3]
        )
        terms.set_skill(contract=her, by=head, skill=staff.label(Skill, "IV"), until=feb(3))
        cast.leave(her, feb(2))
        pay.record(her, jan(8), shift_type=cast.shift(ward, "N"))
        spells.move(contract=her, by=head, to=other, first_day=feb(1) + timedelta(20))
    rows = {contract.nurse.name: "E.EE..." for contract in ward.contracts.all()}
    pay.publish(ward, jan(4), **rows)
    pay.publish(ward, feb(1), **rows)
    version = pay.publish(ward, feb(1), **rows)
    for contract in ward.contracts.filter(nurse__name__in=[f"N{n}" for n in numbers]):
        cast.leave(contract, feb(4), code="SK")
    return version


@pytest.mark.usefixtures("ada")
def test_no_page_asks_more_of_the_database_for_more_nurses(ward, other, head, administrator):
    def counts(version):
        draft, found = cast.draft(version.period), {}
        pages = [
            *((name, ward.slug) for name in ("ward", "staff", "leave", "leave-year")),
            *((name, ward.slug) for name in ("leave-balances", "fairness")),
            ("version", version.pk),
            ("print", version.pk),
            ("draft", draft.pk),
            ("ward-roster", version.period_id),
        ]
        visitor = Visitor(head)
        visitor.open("messages")
        for page in pages:
            cache.clear()
            with CaptureQueriesContext(connection) as queries:
                assert visitor.open(*page).status == 200
            found[page[0]] = len(queries)
        with CaptureQueriesContext(connection) as queries:
            pay.exported(jan(1), feb(28))
        return found | {"export": len(queries)}

    few = counts(_eventful(ward, other, head, range(2)))
    assert counts(_eventful(ward, other, head, range(2, 6))) == few
