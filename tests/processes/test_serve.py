import os
import re
import signal
import socket
import stat
from contextlib import suppress

import psutil
import pytest

from tests.processes.installation import Installation, eventually, free_port, is_alive

pytestmark = pytest.mark.processes


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    """Its folder's name holds what a URL would misread."""
    with Installation(tmp_path_factory.mktemp("served"), WARDROSTER_DATA="a b;c?d%20") as made:
        made.data = made.folder / "a b;c?d%20"
        made.serve()
        yield made


def test_the_printed_link_opens_the_set_up_with_its_code(served):
    path, token = re.search(r"(/setup/\?token=(\w+))", served.started[0].output).groups()
    assert f'value="{token}"' in served.get(path).text
    assert token not in served.get("/setup/").text
    assert served.get("/").getheader("Location") == "/setup/"


def test_it_listens_on_loopback_alone(served):
    listening = {
        tuple(connection.laddr)
        for process in served.started[0].family()
        for connection in process.net_connections()
        if connection.status == psutil.CONN_LISTEN
    }
    assert listening == {("127.0.0.1", served.port)}


def test_it_is_safe_by_default(served):
    assert "default-src 'self'" in served.get("/setup/").getheader("Content-Security-Policy")
    refused = served.get("/setup/", Host="roster.example.org")
    assert refused.status == 400
    assert "Traceback" not in refused.text
    assert stat.S_IMODE(served.data.stat().st_mode) == 0o700
    assert stat.S_IMODE((served.data / "secret-key").stat().st_mode) == 0o600


def test_everything_it_writes_is_in_the_data_folder(served):
    assert {path for path in served.folder.iterdir() if path.suffix != ".txt"} == {served.data}
    assert (served.data / "wardroster.sqlite3").exists()
    eventually((served.data / "broker.sqlite3").exists, "a worker to open the broker's file")


@pytest.mark.parametrize("command", ["serve", "demo"])
def test_a_second_one_on_the_same_folder_is_refused(served, command):
    assert "already running" in served.refusal(command, "--port", free_port())
    assert served.get("/").getheader("Location") == "/setup/"


def test_a_dead_web_server_is_replaced(served):
    web = served.started[0].child("granian")
    orphans = web.children()
    web.kill()
    served.started[0].wait_for("web stopped (-9); restarting it")
    eventually(lambda: not any(map(is_alive, orphans)), "its own children to go")

    def answers():
        # The old server's socket can outlast its process by a moment, and then resets.
        with suppress(ConnectionError):
            return served.get("/healthz").status == 200

    eventually(answers, "the new web server")


def test_a_port_in_use_is_named(served, installation):
    assert f"port {served.port}" in installation.refusal("serve", "--port", served.port)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL], ids=repr)
def test_nothing_is_left_behind_and_nothing_is_said(installation, number):
    if number != signal.SIGINT:  # One first start is enough, and migrating is slow.
        installation.migrate()
    serve = installation.serve()
    assert installation.get("/healthz").status == 200  # at once: it has been announced
    family = serve.family()
    assert len(family) >= 5
    os.killpg(serve.process.pid, number)  # as a terminal does
    assert serve.process.wait() == (-number if number == signal.SIGKILL else 0)
    if number == signal.SIGKILL:
        eventually(lambda: not any(map(is_alive, family)), "the orphans to go")
    assert not any(map(is_alive, family))
    assert len(serve.output.splitlines()) == 3, serve.output


def test_behind_a_proxy_it_takes_the_named_host_and_sets_secure_cookies(installation):
    installation.migrate()
    hosts = "roster.example.org, other.example.org"
    installation.serve("--web-only", ALLOWED_HOSTS=hosts, BEHIND_HTTPS_PROXY="true")
    page = installation.get("/setup/", Host="other.example.org", X_Forwarded_Proto="https")
    assert page.status == 200
    assert "Secure" in page.getheader("Set-Cookie")
    assert "max-age=31536000" in page.getheader("Strict-Transport-Security")
    plain = installation.get("/setup/", Host="other.example.org")
    assert plain.getheader("Location") == "https://other.example.org/setup/"
    checked = installation.run("check", "--deploy", BEHIND_HTTPS_PROXY="true")
    assert "no issues (0 silenced)" in checked.stdout


@pytest.mark.parametrize(
    ("arguments", "environment", "advice"),
    [
        (["serve", "--port", "70000"], {}, "from 1 to 65535"),
        (["worker"], {}, "wardroster migrate"),
        (["worker", "--solves", "0"], {}, "1 or more"),
        (["serve"], {"DATABASE_URL": "mysql://127.0.0.1/x"}, "postgres://USER"),
        (["serve"], {"REDIS_URL": "127.0.0.1"}, "redis://HOST"),
        (["serve"], {"WEB_PROCESSES": "0"}, "a whole number from 1"),
        (["serve"], {"OIDC_ISSUER": "https://sign-in.example.org"}, "OIDC_CLIENT_ID"),
        (["serve"], {"WARDROSTER_DATA": __file__}, "a folder you can write to"),
    ],
)
def test_a_wrong_setting_gets_advice(installation, arguments, environment, advice):
    assert advice in installation.refusal(*arguments, **environment)


def test_a_database_that_is_down_is_said_plainly(installation):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        url = f"postgres://127.0.0.1:{deaf.getsockname()[1]}/wardroster"
        said = installation.refusal("serve", "--port", installation.port, DATABASE_URL=url)
    assert "Cannot use the database" in said
