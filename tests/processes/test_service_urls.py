"""A password in a URL means the same typed as it is, or escaped."""

from urllib.parse import quote

import environ
import pytest
from django.core.exceptions import ImproperlyConfigured
from kombu.utils.url import parse_url

from nsp_web import database, service_urls

PASSWORDS = ["a#b", "a/b", "12/b", "a?b", "p@ss#word", "[x]", "a:b", "50%", "a b+c", "né$", "x?y=z"]


def read(monkeypatch, url):
    monkeypatch.setenv("SOME_URL", url)
    return service_urls.read("SOME_URL")


@pytest.mark.parametrize("password", PASSWORDS)
@pytest.mark.parametrize("typed", [str, lambda text: quote(text, safe="")], ids=["raw", "escaped"])
def test_each_service_gets_the_password(monkeypatch, tmp_path, password, typed):
    url = read(monkeypatch, f"postgres://ward:{typed(password)}@db:5433/rosters?sslmode=require")
    postgres = database.configure(url, tmp_path)
    assert (postgres["USER"], postgres["PASSWORD"]) == ("ward", password)
    assert (postgres["HOST"], postgres["PORT"], postgres["NAME"]) == ("db", 5433, "rosters")
    assert postgres["OPTIONS"]["sslmode"] == "require"

    redis = parse_url(read(monkeypatch, f"redis://:{typed(password)}@queue:6380/2"))
    assert (redis["password"], redis["hostname"], redis["port"]) == (password, "queue", 6380)

    url = read(monkeypatch, f"smtp+tls://me@example.org:{typed(password)}@mail:587")
    mail = environ.Env.email_url_config(url)
    assert (mail["EMAIL_HOST_USER"], mail["EMAIL_HOST_PASSWORD"]) == ("me@example.org", password)
    assert (mail["EMAIL_HOST"], mail["EMAIL_PORT"]) == ("mail", 587)


@pytest.mark.parametrize(
    "url",
    [
        "",
        "postgres://db:5432/rosters?user=me@example.org",
        "postgres://me:secret@[::1]:5432/rosters?application_name=a@b",
        "postgres://me@one:5432,two:5433/rosters",
        "postgres://me@%2Fvar%2Frun%2Fpostgresql/rosters",
        "postgres:///rosters",
        "sqlite:////srv/me@work/ward.sqlite3",
    ],
)
def test_a_well_formed_url_is_left_alone(monkeypatch, url):
    assert read(monkeypatch, url) == url


def test_a_bad_port_is_named_without_the_password(monkeypatch):
    with pytest.raises(ImproperlyConfigured, match=r"SOME_URL .* a number for the port") as error:
        read(monkeypatch, "postgres://me:secret@db:port/rosters")
    assert "secret" not in str(error.value)
