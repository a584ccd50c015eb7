"""The general sample ward generates and publishes, while the things around it fail."""

import json
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from functools import cache

import psycopg
import pytest
import redis

from tests.processes.installation import eventually
from tests.processes.long_run import LOAD, LongRun
from tests.processes.modes import CHIEFLY_HOSPITAL, MODES, installed
from tests.processes.signed_in import SignedIn

pytestmark = pytest.mark.processes

either_mode = pytest.mark.parametrize("site", CHIEFLY_HOSPITAL, indirect=True)
hospital_mode = pytest.mark.parametrize("site", MODES[1:], indirect=True)

SEND_TWICE_MORE = """
from scheduling.services.rosters import runs
runs.nudge({pk}); runs.nudge({pk}); print()
"""
COPY_THE_LIVE_ROSTER = """
from django.urls import reverse
from scheduling.services.rosters import drafts
live = Roster.objects.filter(is_current=True).latest("period__first_day")
draft = drafts.copy(roster=live, by=User.objects.get(username="head"))
print(draft.pk, live.pk, live.version, draft.revision, reverse("publish", args=[draft.pk]))
"""


@pytest.fixture(scope="module")
def sites(tmp_path_factory):
    """One installation for each mode, started when a test first asks for it."""
    with ExitStack() as stack:

        @cache
        def site(mode):
            made = stack.enter_context(installed(mode, tmp_path_factory.mktemp("faults")))
            made.load(LOAD)
            made.serving, made.head = made.serve(), SignedIn(made, "head")
            return made

        yield site


@pytest.fixture
def site(request, sites):
    return sites(request.param)


def _answers(site):
    with suppress(ConnectionError):
        return site.get("/healthz").status == 200


class Publication:
    """A copy of the live roster, ready to be published as its next version."""

    def __init__(self, site):
        self.site = site
        self.draft, self.live, self.version, self.revision, self.path = site.python(
            COPY_THE_LIVE_ROSTER
        ).split()
        self.shifts = self._shifts(self.live)

    def _shifts(self, roster):
        query = f"SELECT count(*) FROM scheduling_assignment WHERE roster_id = {roster}"
        return self.site.sql(query)[0]

    def press(self):
        with suppress(ConnectionError):
            return self.site.head.post(self.path, revision=self.revision, replacing=self.version)

    def versions_made(self):
        """With a check that the period has one current version, and both rosters are whole."""
        assert self._shifts(self.draft) == self._shifts(self.live) == self.shifts
        newest, current = self.site.sql(
            "SELECT max(version), sum(CASE WHEN is_current THEN version END) FROM scheduling_roster"
            f" WHERE period_id = (SELECT period_id FROM scheduling_roster WHERE id = {self.live})"
        )
        assert newest == current
        return newest - int(self.version)


@either_mode
def test_a_killed_workers_run_is_resumed_from_its_best(site):
    run = LongRun(site)
    run.until("best IS NOT NULL")
    site.serving.child("solves").send_signal(signal.SIGKILL)
    site.serving.wait_for("solves stopped (-9); restarting it")
    seconds = run["seconds"]
    run.fall_silent()
    run.until("state = 'running' AND attempt = 2")
    assert run["best"]
    assert run["seconds"] >= seconds
    assert run.ends_in_one_draft()


@either_mode
def test_a_task_delivered_three_times_is_solved_once(site):
    run = LongRun(site)
    site.python(SEND_TWICE_MORE.format(pk=run.pk))
    assert run.ends_in_one_draft()
    site.python(SEND_TWICE_MORE.format(pk=run.pk))
    later = LongRun(site)  # Behind them in the queue, so they have been taken when it ends.
    assert later.ends_in_one_draft()
    assert (run["state"], run["attempt"]) == ("finished", 1)
    assert later["draft_id"] == run["draft_id"] + 1


@either_mode
def test_publish_pressed_twice_at_once_makes_one_version(site):
    publication = Publication(site)
    with ThreadPoolExecutor(2) as pool:
        presses = [pool.submit(publication.press) for _ in range(2)]
    assert [press.result() for press in presses] == [302, 302]
    assert publication.versions_made() == 1


@either_mode
def test_a_stopped_installation_hands_its_run_back_and_says_that_no_worker_runs(site):
    run = LongRun(site)
    run.until("best IS NOT NULL")
    generate_page = f"/periods/{run['period_id']}/"
    site.sql("DELETE FROM scheduling_pulse WHERE kind = 'worker'")  # that of any killed worker
    assert site.serving.stop() == 0
    assert '"level": "error"' not in site.serving.output
    assert "Traceback" not in site.serving.output
    assert (run["state"], run["attempt"]) == ("waiting", 0)
    assert run["best"]

    web_alone = site.serve("--web-only")
    assert "No worker is running" in site.head.read(generate_page)
    web_alone.stop()
    run.fall_silent()
    site.serving = site.serve()
    run.until("state = 'running'")
    assert "No worker is running" not in site.head.read(generate_page)
    assert run.ends_in_one_draft()


@hospital_mode
def test_a_web_process_killed_half_way_through_publishing_has_published_nothing(site):
    publication = Publication(site)
    waiting = (
        "SELECT 1 FROM pg_locks WHERE NOT granted AND relation = 'scheduling_record'::regclass"
    )
    with ThreadPoolExecutor(1) as pool, psycopg.connect(site.environment["DATABASE_URL"]) as gate:
        # Records are written after the draft's shifts have been deleted and written anew.
        gate.execute("LOCK scheduling_record IN SHARE MODE")
        press = pool.submit(publication.press)
        eventually(lambda: site.sql(waiting), "publishing to be half done")
        web = site.serving.child("granian")
        for process in [web, *web.children(recursive=True)]:
            process.kill()
        assert press.result() is None
    eventually(lambda: _answers(site), "the new web server")
    assert publication.versions_made() == 0
    assert publication.press() == 302
    assert publication.versions_made() == 1


@hospital_mode
def test_a_run_and_the_site_outlive_their_database_connections(site):
    run = LongRun(site)
    run.until("best IS NOT NULL")
    [dropped] = site.sql(
        "SELECT count(pg_terminate_backend(pid)) FROM pg_stat_activity"
        " WHERE datname = current_database() AND application_name = 'wardroster'"
    )
    assert dropped
    site.serving.wait_for(f"Run {run.pk} lost the database")
    assert "Watch the progress" in site.head.read(f"/periods/{run['period_id']}/")
    assert run.ends_in_one_draft()
    assert run["attempt"] == 1


@hospital_mode
def test_a_run_whose_message_was_emptied_out_of_redis_is_sent_again(site):
    site.serving.stop()
    run = LongRun(site)
    with redis.Redis.from_url(site.redis.url) as broker:
        assert broker.llen("solves") == 1
        broker.flushall()
        site.serving = site.serve()
        run.fall_silent()
        run.until("state = 'running'")
        broker.flushall()  # and now from under a worker that is running
    assert run.ends_in_one_draft()


@hospital_mode
def test_a_run_asked_for_while_redis_is_down_starts_when_it_is_back(site):
    administrator = SignedIn(site, "admin")
    figures = administrator.read("/metrics")
    assert "wardroster_broker_up 1.0" in figures
    assert 'wardroster_request_seconds_count{method="GET",route="healthz",status="200"}' in figures
    site.redis.stop()
    run = LongRun(site)
    assert run["state"] == "waiting"
    assert "Redis does not answer" in administrator.read("/hospital/status/")
    site.redis.start()
    run.fall_silent()
    assert run.ends_in_one_draft()
    logged = [line for line in site.serving.output.splitlines() if line.startswith("{")]
    assert {"time", "level", "logger", "message"} <= json.loads(logged[-1]).keys()


def _chores_are_done(site):
    site.sql("DELETE FROM scheduling_pulse WHERE kind = 'clock'")
    eventually(lambda: site.sql("SELECT 1 FROM scheduling_pulse WHERE kind = 'clock'"), "a sweep")


@hospital_mode
def test_a_paused_redis_hangs_nothing_and_all_carry_on_when_it_resumes(site):
    administrator = SignedIn(site, "admin")
    before = site.serving.output.count("restarting it")
    path = f"/periods/{site.python('print(Period.objects.last().pk)')}/"
    site.redis.running.process.send_signal(signal.SIGSTOP)
    try:
        with ThreadPoolExecutor(3) as browsers:
            status = browsers.submit(administrator.read, "/hospital/status/")
            figures = browsers.submit(administrator.read, "/metrics")
            generate = browsers.submit(site.head.post, path, method="auto", time_limit=120)
        assert "Redis does not answer" in status.result()
        assert "wardroster_broker_up 0.0" in figures.result()
        assert generate.result() == 302
    finally:
        site.redis.running.process.send_signal(signal.SIGCONT)
    run = LongRun(site, pk=site.sql("SELECT id FROM scheduling_run WHERE state <> 'finished'")[0])
    run.fall_silent()
    assert run.ends_in_one_draft()
    assert site.serving.output.count("restarting it") == before


@pytest.mark.parametrize("site", MODES[:1], indirect=True)
def test_chores_and_runs_carry_on_when_the_brokers_file_is_deleted(site):
    administrator = SignedIn(site, "admin")
    assert "wardroster_broker_up 1.0" in administrator.read("/metrics")
    _chores_are_done(site)  # So each process has had the file open.
    before = site.serving.output.count("restarting it")
    (site.data / "broker.sqlite3").unlink()
    assert "wardroster_broker_up 1.0" in administrator.read("/metrics")
    assert LongRun(site).ends_in_one_draft()
    _chores_are_done(site)
    assert site.serving.output.count("restarting it") == before
