from datetime import UTC, datetime

from django.urls import reverse

from scheduling.models.messages import Topic
from scheduling.services.messages import inbox
from tests import cast
from tests.views.browsing import Visitor


def test_the_head_nurse_sees_who_has_not_seen_a_change_until_they_have(ward, as_head):
    def not_seen():
        text = as_head.go(version.get_absolute_url()).text
        card = text.partition("Has not seen a change")[2].partition("Yet to see")[0]
        return [name for name in ("Ann", "Bea", "Cat", "Dee") if name in card.split("Changed")[0]]

    ann, bea, _cat = (cast.nurse(ward, name, signs_in=True) for name in ("Ann", "Bea", "Cat"))
    cast.nurse(ward, "Dee")
    period = cast.period(ward)
    cast.published(period, Ann="E", Bea="E", Cat="E", Dee="E")
    version = cast.published(period, Ann="L", Bea="N", Cat="E")
    assert not_seen() == ["Ann", "Bea", "Dee"]
    assert (
        "Mark as told Dee" in as_head.open("ward", ward.slug).click("3 nurses have not seen").text
    )

    home = Visitor(ann.nurse.user).open("my-shifts", ward.slug)
    assert "Mon 1 Feb is now Late 15:00–23:00, was Early" in home.text
    assert "is now Late" not in home.press("Got it").text
    assert not_seen() == ["Bea", "Dee"]
    assert "is now Night" in Visitor(bea.nurse.user).open("messages").text
    page = as_head.go(version.get_absolute_url())
    assert "no account" in page.text
    page.press("Mark as told Dee")
    assert not_seen() == []
    assert "not seen" not in as_head.open("ward", ward.slug).text


def test_got_it_clears_the_changes_that_she_was_shown_and_no_later_one(ward):
    ann, period = cast.nurse(ward, "Ann", signs_in=True), cast.period(ward)
    for row in ("E", "L", "LN"):
        cast.published(period, Ann=row)
    home = Visitor(ann.nurse.user).open("my-shifts", ward.slug)
    assert (home.text.count("is now"), home.text.count("Got it")) == (2, 1)
    cast.published(period, Ann="LNN")
    assert "Changed: Wed 3 Feb is now Night 23:00–07:00, was off. Got" in home.press("Got it").text


def test_the_bell_counts_what_is_new_and_the_list_reads_a_page_at_a_time(ward, as_head, clock):
    clock.move_to(datetime(2027, 7, 1, 23, 30, tzinfo=UTC))
    head = cast.head_of(ward)
    as_head.client.force_login(head)
    for number in range(32):
        inbox.tell(to=[head], topic=Topic.SWAP, subject=f"No. {number}.", path="/")
    start = as_head.open("ward", ward.slug)
    assert "Messages 32 new" in start.text
    page = start.click("Messages")
    assert "Messages 2 new" in page.text
    assert "No. 31. Fri 2 Jul 2027, 00:" in page.text  # by the ward's clock
    assert page.text.count("New") == 30
    assert "No. 0." in page.click("Older").text
    assert "New" not in as_head.open("messages", query="?page=x").text


def test_a_mails_link_leads_through_signing_in_to_the_page_it_is_about(ward, head):
    path = reverse("leave", args=[ward.slug])
    inbox.tell(to=[head], topic=Topic.LEAVE, subject="Hello", path=path)
    page = Visitor().open("message", head.inbox.get().pk)
    assert head.inbox.get().read_at is None
    assert page.press("Sign in", login="head", password=cast.PASSWORD).url == path
    assert head.inbox.get().read_at


def test_she_chooses_what_is_mailed_and_is_told_if_none_can_be(head, as_head, settings):
    settings.MAIL_IS_SET_UP = False
    page = as_head.open("mail-choices")
    assert "has not set up mail" in page.text
    assert page.values()["topics"] == Topic.values
    settings.MAIL_IS_SET_UP = True
    page = page.press(topics=["change", "leave"])
    assert page.values()["topics"] == ["change", "leave"]
    assert "Mail goes to head@example.org" in page.text
    assert page.press(topics=False).values()["topics"] == []
