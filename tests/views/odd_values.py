"""Types odd values into each field of a form, and says exactly what must come of each.

A value is refused at its field, with no table changed, unless it is one of these: any text in a
text box, anything at all from a tick box, and nothing in a field that the case lists as `empty`.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

from django.apps import apps
from django.db import connection, transaction

from tests.views.browsing import Page

NUL, HUGE, TEXT = "\0", "9" * 30, "{0}%s’"
_BY_TYPE = {
    "text": ["", NUL, TEXT, TEXT * 60],
    "number": ["", HUGE, "NaN", "-1"],
    "date": ["", "9999-12-31"],
    "time": ["", "24:00"],
    "email": ["", NUL, TEXT],
    "checkbox": [NUL],
}
_REFUSED = object()


@dataclass
class Case:
    """`row` finds what the form saves. A field is read from its attribute, or through `reads`."""

    row: Callable
    typed: dict = field(default_factory=dict)  # what a sound form needs beyond the page's own
    empty: dict = field(default_factory=dict)  # what is stored for a field that is left empty
    reads: dict = field(default_factory=dict)
    strict: tuple = ()  # boxes that take only certain texts
    signed: tuple = ()  # numbers that may be below zero
    button: str = "Save"

    def stored(self, world, names):
        row = self.row(world)
        plain = {name: getattr(row, name) for name in names if hasattr(row, name)}
        return plain | {name: read(row) for name, read in self.reads.items()}

    def expected(self, name, kind, odd):
        if odd == "":
            return self.empty.get(name, _REFUSED)
        if name in self.strict:
            return _REFUSED
        if name in self.signed and odd == "-1":
            return -1
        if kind == "checkbox":
            return True
        return TEXT if (kind, odd) == ("text", TEXT) else _REFUSED


def tables():
    """Every row of the app, in SQL because this is read after each of some hundred requests."""
    found = {}
    with connection.cursor() as cursor:
        for model in apps.get_app_config("scheduling").get_models(include_auto_created=True):
            table = model._meta.db_table
            cursor.execute(f"SELECT * FROM {table} ORDER BY {model._meta.pk.column}")
            found[table] = cursor.fetchall()
    return found


def check(case, world, visitor, url):
    page = visitor.go(url)
    kinds = {attrs.get("name"): attrs.get("type") for _tag, attrs in page.tags}
    sound = page.values(case.button) | case.typed
    # The cover table's other rows are made by the same code as Monday's.
    others = ("csrfmiddlewaretoken", "seen", *(f"_{day}" for day in range(1, 8)))
    names = [name for name in sound if not name.endswith(others)]
    assert case.empty.keys() <= set(names)
    before = tables()

    def send(values):
        """The fields at fault, or else what was stored."""
        with transaction.atomic():
            response = visitor.client.post(url, values)
            assert response.status_code < 400, values
            if response.status_code == 200 and "There is a problem" in Page(response).text:
                assert tables() == before, values
                outcome = [name for name in response.context["form"].errors if name != "__all__"]
            else:
                outcome = case.stored(world, names)
            transaction.set_rollback(True)
        return outcome

    usual = send(sound)
    assert isinstance(usual, dict), f"The sound form is refused at {usual}"
    found, expected = {}, {}
    for name in names:
        for odd in _BY_TYPE.get(kinds[name], [NUL, HUGE]):
            value = case.expected(name, kinds[name], odd)
            expected[name, odd] = [name] if value is _REFUSED else usual | {name: value}
            found[name, odd] = send(sound | {name: odd})
    wrong = {key: (found[key], expected[key]) for key in found if found[key] != expected[key]}
    assert not wrong, f"(field, typed): (found, expected) {wrong}"
