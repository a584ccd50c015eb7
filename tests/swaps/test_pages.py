"""The roster is Ann EE....., Bea L.N...., Cat ...E..."""

from datetime import UTC, datetime

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from scheduling.models.swaps import Swap
from scheduling.services.rosters import drafts
from scheduling.services.swaps import lapsing, swapping
from scheduling.services.wards import ward_settings
from tests import cast
from tests.planning.judging import second_ward
from tests.swaps.trading import agreed, ask, claim, done, feb, key, offer, rows
from tests.views.browsing import Visitor


@pytest.fixture
def staff(ward):
    return [cast.nurse(ward, name, signs_in=True) for name in ("Ann", "Bea", "Cat")]


@pytest.fixture
def version(ward, staff):
    return cast.published(cast.period(ward), Ann="EE", Bea="L.N", Cat="...E")


def page_of(contract, name="my-swaps", *more):
    return Visitor(contract.nurse.user).open(name, contract.ward.slug, *more)


def test_a_swap_from_asking_to_the_new_version(version, ward, staff, as_head):
    ann, bea, _cat = staff
    choosing = page_of(ann).click("Tue 2 Feb")
    refused = choosing.press("Send", note="Dentist")
    assert ("Tick at least one" in refused.errors, refused.values("Send")["note"]) == (
        True,
        ["Dentist"],
    )
    assert "Waiting for an answer" in refused.press("Send", offers=key(ann, 2, "Bea 3")).text
    asked = page_of(bea, "my-shifts").click("Ann asks you to swap Early, Tue 2 Feb for your Night")
    assert "You take Early Tue 2 Feb 07:00–15:00 You give Night Wed 3 Feb" in asked.text
    assert "Dentist" in asked.text
    assert "goes to the head nurse" in asked.press("Accept").text
    assert "accepted this already" in asked.press("Accept").text

    cast.rule(ward, "least_rest", "high", hours=11)
    deciding = as_head.open("ward", ward.slug).click("1 swap or claim waits")
    assert "Bends: Bea has only 8 hours’ rest" in deciding.text
    assert "Ann would work 15 of 37.5 hours" in deciding.text
    assert "It is in the published roster" in deciding.press("Approve").text
    assert rows(version.period) == {"Ann": "E.N....", "Bea": "LE.....", "Cat": "...E..."}


def test_home_shows_what_awaits_her_on_every_ward(version, ward, staff):
    ann, bea, _cat = staff
    other = second_ward(bea)
    cast.cover(ward, "L", 1, weekdays=[5])
    offer(version.period, 6)
    ask(ann, 1, "Bea 1")
    home = Visitor(bea.nurse.user).open("my-shifts", other.slug)
    assert "Ann asks you to swap Early for your Late, Mon 1 Feb · Ward 7" in home.text
    assert "You can take an open shift Late, Sat 6 Feb · Ward 7" in home.text
    assert "Still yours" not in home.text
    home.click("Ann asks").press("Accept")
    for nurse in (ann, bea):
        text = page_of(nurse, "my-shifts").text
        assert (text.count("Still yours"), "Swap Mon 1 Feb Still yours" in text) == (1, True)
    assert str(Swap.objects.get()) == "Swap of Early for Late, Mon 1 Feb"


def test_declining_withdrawing_and_turning_down(version, ward, staff, as_head):
    ann, _bea, cat = staff
    ask(ann, 2, "Cat")
    page_of(cat).press("Decline")
    ask(ann, 2, "Cat")
    page_of(ann).press("Withdraw")
    agreed(ann, 2, "Cat")
    as_head.open("swaps", ward.slug).click("Turn down").press("Turn down", reason="Not this week")
    assert [swap.state for swap in Swap.objects.all()] == ["declined", "withdrawn", "refused"]
    assert (
        "Give-away to Cat Give-away of Early, Tue 2 Feb “Not this week” Not approved"
        in page_of(ann).text
    )


def test_a_gap_is_offered_from_the_version_and_claimed_with_no_approval(ward, staff, as_head):
    _ann, bea, cat = staff
    cast.cover(ward, "L", 1, weekdays=[1, 2])
    version = cast.published(cast.period(ward), Ann="EE")
    as_head.open("settings", ward.slug).press(approves_legal_swaps="on")
    assert "3 nurses" in as_head.go(version.get_absolute_url()).press("Offer all 2").text
    first, second = (page_of(c, "my-shifts").click("You can take 2 open") for c in (bea, cat))
    assert "It is in the published roster" in first.press("Claim Late, Tue").text
    assert "Late, Tue 2 Feb has been taken" in second.press("Claim Late, Tue").text
    assert "Approved automatically" in as_head.open("current-version", version.period_id).text
    as_head.open("swaps", ward.slug).press("Take back")
    assert "Claim" not in page_of(cat).text


def test_publishing_an_older_draft_asks_what_to_do_with_the_swap(version, staff, as_head, head):
    keeps, undoes, edited = (drafts.copy(roster=version, by=head) for _ in range(3))
    done(staff[0], 2, "Cat")
    planner = as_head.go(edited.get_absolute_url())
    assert "is not in it" in planner.text
    assert "is not in it" not in planner.press("Bring the swaps in").text
    refused = as_head.open("publish", keeps.pk).press("Publish")
    assert "It was not published This draft would undo a swap" in refused.text
    assert "would undo these parts" not in refused.text
    refused.press("Bring them into").press("Publish")
    assert (rows(version.period)["Cat"], keeps.period.rosters.get(version=3)) == (".E.E...", keeps)
    as_head.open("publish", undoes.pk).press("Publish", undoing_swaps="on")
    assert rows(version.period)["Cat"] == "...E..."


def test_sickness_leave_and_a_rule_of_her_own_look_alike_to_a_colleague(version, ward, staff):
    ann, _bea, cat = staff
    ask(ann, 2, "Cat")
    seen = []
    for bar in (
        lambda: cast.leave(cat, feb(2), code="SK"),
        lambda: cast.leave(cat, feb(2), code="AL"),
        lambda: cast.rule(ward, "never_weekdays", scope={"nurse": cat.nurse}, weekdays=[1]),
    ):
        with transaction.atomic():
            bar()
            lapsing.sweep()
            pages = page_of(ann), page_of(ann, "swap-shift", feb(2))
            seen.append(
                [*(p.text for p in pages), *ann.nurse.user.inbox.values_list("subject", "text")]
            )
            transaction.set_rollback(True)
    assert seen[0] == seen[1] == seen[2]
    assert "It no longer fits the ward’s rules" in seen[0][0]
    assert "Cat" not in seen[0][1]


def test_a_nurse_sees_nothing_of_requests_between_others(version, staff):
    before = page_of(staff[1]).text
    ask(staff[0], 2, "Cat", note="Private")
    assert page_of(staff[1]).text == before


def test_the_head_nurse_is_shown_why_it_no_longer_fits(version, ward, staff, as_head):
    agreed(staff[0], 2, "Cat")
    cast.leave(staff[2], feb(2), code="SK")
    page = as_head.open("swaps", ward.slug)
    assert "Breaks: Cat has a shift on Tue 2 Feb, but is absent" in page.text
    assert "Approve" not in page.text


def test_a_request_that_the_clock_has_passed_shows_as_lapsed_at_once(version, staff, clock):
    ask(staff[0], 2, "Cat")
    clock.move_to(datetime(2027, 2, 2, 8, tzinfo=UTC))
    text = page_of(staff[2]).text
    assert ("Accept" in text, "began before it was settled. Lapsed" in text) == (False, True)


def test_bad_addresses_and_keys_change_nothing(version, ward, staff, outsider):
    swap, other = agreed(staff[0], 2, "Cat"), outsider.headed_wards.get()
    days = {"soon": 404, "2027-02-30": 404, "2027-02-05": 409, "9999-12-31": 409}
    assert {day: page_of(staff[0], "swap-shift", day).status for day in days} == days
    for wrong in ("1:2:3:4", "\0", "x" * 5000):
        assert page_of(staff[0], "swap-shift", feb(1)).press("Send", offers=wrong).errors
    theirs = Visitor(outsider, csrf=False).client
    for name in ("approve-swap", "refuse-swap"):
        assert theirs.post(reverse(name, args=[other.slug, swap.pk])).status_code == 404
    assert Swap.objects.get().state == "agreed"


def test_the_pages_take_as_many_queries_for_many_requests_as_for_few(version, ward, staff, head):
    ann = staff[0]
    cast.cover(ward, "L", 9, weekdays=[4, 5, 6])

    def grow(day, names):
        [open_shift] = offer(version.period, day)
        for name in names:
            contract = cast.nurse(ward, name, signs_in=True)
            swapping.refuse(swap=agreed(ann, 2, name), by=head)
            ask(ann, 1, name)
            agreed(ann, 2, name)
            claim(open_shift, contract)
        counts = []
        for user, *name in [
            (ann.nurse.user, "my-swaps"),
            (ann.nurse.user, "swap-shift", feb(1)),
            (head, "swaps"),
        ]:
            visitor = Visitor(user)
            ward_settings.change_settings(
                ward=ward, name=ward.name
            )  # so that the page reads it afresh
            with CaptureQueriesContext(connection) as queries:
                assert visitor.open(name[0], ward.slug, *name[1:]).status == 200
            counts.append(len(queries))
        return counts

    assert grow(5, ["Dee"]) == grow(6, ["Eve", "Fay"])
