from importlib.util import find_spec

from scheduling.views import navigation
from tests import cast
from tests.views.browsing import Visitor


def test_each_tab_leads_to_a_page_under_it(ward, head):
    head.is_administrator = True
    head.save()
    nurse = cast.nurse(ward, "Ann").nurse
    nurse.user = head
    nurse.save()
    visitor, places = Visitor(head), navigation.places_of(head)
    assert [len(place.tabs) for place in places] == [10, 5, 6]
    for tab in (tab for place in places for tab in place.tabs):
        page = visitor.go(tab.url)
        current = [link["href"] for link in page.links if link.get("aria-current") == "page"]
        assert (page.status, current) == (200, [tab.url])


def test_her_messages_leave_her_on_the_ward_where_she_was(ward, head, as_head):
    for place in (cast.ward("Ward 9", head), ward):
        as_head.open("leave", place.slug)
        assert as_head.open("messages").click("Rosters").url == place.get_absolute_url()


def test_every_module_that_a_tab_names_exists(ward):
    tabs = [*navigation._head_tabs(ward), *navigation._nurse_tabs(ward)]
    names = {n for tab in [*tabs, *navigation._administrator_tabs()] for n in tab.modules.split()}
    assert [name for name in names if not find_spec(f"scheduling.views.{name}")] == []
