"""Reads pages and sends their forms as a browser would, so a field left off a page is missed."""

from html.parser import HTMLParser
from urllib.parse import urljoin

from django.test import Client
from django.urls import reverse


class Page(HTMLParser):
    def __init__(self, response):
        super().__init__()
        self.response, self.status = response, response.status_code
        self.html, self.url = response.content.decode(), response.wsgi_request.get_full_path()
        self.tags, self.forms, self.links, self._words = [], [], [], []
        self._form = self._select = self._labelled = None
        self.feed(self.html)
        self.text = " ".join("".join(self._words).split())

    def handle_starttag(self, tag, attrs):
        attrs, form = dict(attrs), self._form
        self.tags.append((tag, attrs))
        self._words.append(" ")
        if tag == "form":
            self._form = {**attrs, "values": {}, "buttons": []}
            self.forms.append(self._form)
        elif tag == "a":
            self._labelled = attrs | {"label": ""}
            self.links.append(self._labelled)
        elif form and tag == "button":
            self._labelled = attrs | {"label": ""}
            form["buttons"].append(self._labelled)
        elif form and tag == "input":
            values = form["values"].setdefault(attrs.get("name"), [])
            is_tick = attrs["type"] in ("checkbox", "radio")
            if not is_tick or "checked" in attrs:
                values.append(attrs.get("value", "on" if is_tick else ""))
        elif form and tag == "select":
            self._select = form["values"].setdefault(attrs["name"], [])
            self._before = len(self._select)  # Several lists can have one name.
        elif tag == "option" and self._select is not None:
            self._offer(attrs)

    def _offer(self, option):
        if len(self._select) == self._before or "selected" in option:
            self._select[self._before :] = [option["value"]]

    def handle_endtag(self, tag):
        if tag == "form":
            self._form = None
        elif tag == "select":
            self._select = None
        elif tag in ("a", "button"):
            self._labelled = None

    def handle_data(self, data):
        self._words.append(data)
        if self._labelled:
            self._labelled["label"] += data

    def form(self, button):
        """The form that has a button whose label starts so, and that button."""
        for form in self.forms:
            for candidate in form["buttons"]:
                if candidate["label"].strip().startswith(button):
                    return form, candidate
        raise AssertionError(f"No button {button!r} in: {self.text}")

    def values(self, button="Save"):
        return self.form(button)[0]["values"]

    def press(self, button="Save", /, **typed):
        """A value of False unticks."""
        form, pressed = self.form(button)
        assert typed.keys() <= form["values"].keys()
        data = {k: v for k, v in (form["values"] | typed).items() if v is not False}
        if "name" in pressed:
            data[pressed["name"]] = pressed.get("value", "")
        to = urljoin(self.url, pressed.get("formaction") or form.get("action", ""))
        client = self.response.client
        send = client.post if form["method"] == "post" else client.get
        return Page(send(to, data, follow=True))

    def click(self, label):
        found = [link for link in self.links if link["label"].strip().startswith(label)]
        assert found, f"No link {label!r} in: {self.text}"
        return Page(self.response.client.get(urljoin(self.url, found[0]["href"]), follow=True))

    @property
    def errors(self):
        """The error summary's words."""
        return self.text.partition("There is a problem")[2]

    @property
    def invitation(self):
        return next(attrs["value"] for _tag, attrs in self.tags if attrs.get("id") == "link")


class Visitor:
    """With CSRF checks on, unless the test posts without loading a page first."""

    def __init__(self, user=None, *, csrf=True):
        self.client = Client(enforce_csrf_checks=csrf)
        if user:
            self.client.force_login(user)

    def go(self, url):
        return Page(self.client.get(url, follow=True))

    def open(self, name, *args, query=""):
        return self.go(reverse(name, args=args) + query)
