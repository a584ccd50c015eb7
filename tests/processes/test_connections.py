"""The site's connections, to its database and from browsers, through bursts and outages."""

import json
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from http.client import HTTPConnection

import psycopg
import pytest

from tests.processes.installation import PATIENCE, ROOT, Installation, eventually
from tests.processes.modes import installed
from tests.processes.relay import Relay

pytestmark = pytest.mark.processes

SHORT_LIVED_THREADS = {"GRANIAN_BLOCKING_THREADS_IDLE_TIMEOUT": "5"}  # the least that it takes
OURS = (
    "FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'wardroster'"
)
WAITING = f"SELECT count(*) {OURS} AND wait_event_type = 'Lock'"

THREADS_THAT_NEVER_CLOSE = """
import gc, threading
gc.disable()
counts = []
for _ in range(20):
    thread = threading.Thread(target=lambda: counts.append(Ward.objects.count()))
    thread.start(); thread.join()
from django.db import connection
with connection.cursor() as cursor:
    cursor.execute("SELECT count(*) {ours}")
    print(len(counts), *cursor.fetchone())
"""
WAIT_FOR_A_LOCK = """
from django.db import OperationalError
try:
    Hospital.objects.count()
except OperationalError as error:
    print(error)
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """One web process, which reaches PostgreSQL through `site.relay`."""
    with installed("hospital", tmp_path_factory.mktemp("connections")) as made:
        made.migrate()
        with Relay(made.environment["DATABASE_URL"]) as made.relay:
            settings = {"DATABASE_URL": made.relay.url, "WEB_PROCESSES": "1", "METRICS_TOKEN": "t"}
            made.serving = made.serve("--web-only", **settings, **SHORT_LIVED_THREADS)
            yield made


def _locked(site):
    gate = psycopg.connect(site.environment["DATABASE_URL"])
    gate.execute("LOCK scheduling_hospital")
    return gate


def _busy_every_thread(site):
    with ThreadPoolExecutor(16) as browsers, _locked(site):
        pages = [browsers.submit(site.get, "/healthz") for _ in range(16)]
        eventually(lambda: site.sql(WAITING) == (8,), "every thread to be busy")
    assert {page.result().status for page in pages} == {200}


def _web_process(serving):
    return max(serving.child("granian").children(), key=lambda child: child.num_threads())


@pytest.mark.hospital
def test_a_burst_after_a_quiet_spell_uses_the_same_eight_connections(site):
    _busy_every_thread(site)
    web, pids = _web_process(site.serving), f"SELECT array_agg(pid ORDER BY pid) {OURS}"
    threads, [before] = web.num_threads(), site.sql(pids)
    eventually(lambda: web.num_threads() <= threads - 7, "the idle threads to end")
    _busy_every_thread(site)
    assert site.sql(f"SELECT count(*) {OURS}") == (8,)
    assert site.sql(pids) == (before,)


@pytest.mark.hospital
def test_the_first_page_after_a_restart_of_the_database_loads(site):
    _busy_every_thread(site)
    site.sql(f"SELECT count(pg_terminate_backend(pid, 60000)) {OURS}")
    assert site.get("/healthz").status == 200


@pytest.mark.hospital
@pytest.mark.parametrize("fault", [Relay.stop, Relay.pause], ids=["stopped", "paused"])
def test_while_the_database_is_away_the_site_says_so_and_then_recovers(site, fault):
    assert site.get("/healthz").status == 200
    fault(site.relay)
    try:
        page = site.get("/", Cookie=f"sessionid={'s' * 32}")
        assert (page.status, page.getheader("Retry-After")) == (503, "10")
        assert "Its database is busy or not answering" in page.text
        assert site.get("/healthz").status == 503
        assert "wardroster_database_up 0.0" in site.get("/metrics", Authorization="Bearer t").text
        api = site.get("/api/v1/wards/", Cookie=f"sessionid={'s' * 32}")
        assert (api.status, json.loads(api.text)["error"]["code"]) == (503, "unavailable")
    finally:
        site.relay.resume()
    eventually(lambda: site.get("/healthz").status == 200, "the site to recover")


@pytest.mark.hospital
def test_a_query_that_is_given_up_leaves_nothing_waiting_on_the_server(site):
    with _locked(site):
        said = site.run("shell", "--command", WAIT_FOR_A_LOCK, WARDROSTER_ALLOWANCE="0 1 1").stdout
        assert "PostgreSQL did not answer for 1 s" in said
        eventually(lambda: site.sql(WAITING) == (0,), "the query to be cancelled")


@pytest.mark.hospital
def test_a_thread_that_ends_gives_its_connection_back(site):
    url = f"{site.environment['DATABASE_URL']}?application_name=threads&conn_max_age=600"
    code = THREADS_THAT_NEVER_CLOSE.format(ours=OURS.replace("wardroster", "threads"))
    assert site.run("shell", "--command", code, DATABASE_URL=url).stdout.endswith("20 1\n")


@pytest.mark.hospital
def test_a_command_gives_the_servers_own_reason(site):
    absent = f"{site.environment['DATABASE_URL']}_absent"
    assert '_absent" does not exist' in site.refusal("migrate", DATABASE_URL=absent)


def _limited(folder, limits):
    shell = ("sh", "-c", f'{limits} && exec "$@"', "sh")
    return Installation(folder, command=(*shell, sys.executable, ROOT / "manage.py"))


@pytest.fixture(scope="module")
def embedded(tmp_path_factory):
    """It starts with a limit on open files that it is allowed to raise, as under systemd."""
    with _limited(tmp_path_factory.mktemp("embedded"), "ulimit -Sn 256") as made:
        made.migrate()
        made.serving = made.serve("--web-only")
        yield made


def _visit(site, browsers):
    """Returns the browser's socket, unless the site has closed it."""
    browser = HTTPConnection("127.0.0.1", site.port, timeout=PATIENCE)
    browsers.enter_context(closing(browser)).request("GET", "/static/icon.svg")
    answer = browser.getresponse()
    assert (answer.status, bool(answer.read())) == (200, True)
    return browser.sock


def test_no_browser_waits_for_an_idle_one_to_leave(embedded):
    with ExitStack() as browsers:
        first, *_ = [_visit(embedded, browsers) for _ in range(400)]
        first.setblocking(False)
        with pytest.raises(BlockingIOError):  # So it is still open.
            first.recv(1)


def test_with_few_files_to_spare_no_connection_is_kept_idle(tmp_path):
    with _limited(tmp_path, "ulimit -n 1024") as site, ExitStack() as browsers:
        site.migrate()
        site.serve("--web-only")
        assert _visit(site, browsers) is None


def test_a_burst_leaves_no_sqlite_connection_open(embedded):
    with ThreadPoolExecutor(16) as browsers:
        assert {page.status for page in browsers.map(embedded.get, ["/healthz"] * 64)} == {200}
    web = _web_process(embedded.serving)
    eventually(
        lambda: not any(file.path.endswith(".sqlite3-wal") for file in web.open_files()),
        "the connections to close",
    )
