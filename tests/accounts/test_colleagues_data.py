"""“Download my data” holds nothing of anybody else."""

import json
from datetime import date

from django.urls import reverse

from scheduling.files import personal_data
from scheduling.models import LeaveKind
from scheduling.planning.rules import KINDS
from scheduling.services.leave import requesting
from scheduling.services.swaps import swapping
from tests import cast
from tests.swaps import trading
from tests.views.browsing import Visitor


def download(user):
    return Visitor(user).client.get(reverse("my-data")).content.decode()


def test_a_rule_of_hers_does_not_say_whom_it_names(ward):
    ann, bea = cast.nurse(ward, "Ann", signs_in=True).nurse, cast.nurse(ward, "Bea").nurse
    cast.rule(ward, "keep_apart", scope={"nurse": ann}, others=[bea.pk])
    cast.rule(ward, "with_mentor", scope={"nurse": ann}, mentors=[bea.pk])
    cast.rule(ward, "most_days_in_a_row", scope={"nurse": ann}, number=3)
    assert [rule["values"] for rule in json.loads(download(ann.user))["own_rules"]] == [
        {"others": ["[a colleague]"]},
        {"mentors": ["[a colleague]"]},
        {"number": 3},
    ]


def test_every_value_of_a_rule_that_lists_nurses_is_known():
    blanks = (blank for kind in KINDS.values() for blank in kind.blanks)
    assert {b.name for b in blanks if b.type == "nurses"} == personal_data.LISTS_OF_NURSES


def test_a_swap_holds_neither_the_colleagues_name_nor_her_note(ward, head):
    ann, bea = (cast.nurse(ward, name, signs_in=True) for name in ("Ann", "Bea"))
    cast.published(cast.period(ward), Ann="E")
    swap = trading.accept(trading.ask(ann, 1, "Bea", note="My son is ill"))
    swapping.refuse(swap=swap, by=head, reason="Bea is tired, Ann")
    anns, beas = download(ann.nurse.user), download(bea.nurse.user)
    assert ("Bea" in anns, '"Ann' in beas or " Ann" in beas) == (False, False)
    assert ("My son is ill" in anns, "My son" in beas) == (True, False)
    assert json.loads(anns)["swaps"][0]["reason"] == "[a colleague] is tired, Ann"


def test_a_head_nurses_holds_nobodys_leave(ward, head):
    days = {"first_day": date(2027, 6, 14), "last_day": date(2027, 6, 14)}
    requesting.ask(contract=cast.nurse(ward, "Zelda"), kind=LeaveKind.objects.first(), **days)
    held = download(head)
    assert ("Zelda" in held, "14 Jun" in held) == (False, False)
    assert [message["topic"] for message in json.loads(held)["messages"]] == ["leave"]
