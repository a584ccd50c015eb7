"""A long run on the general sample ward, while the things around it fail."""

import signal

import pytest

from tests.processes.long_run import LOAD, LongRun
from tests.processes.modes import MODES, installed

pytestmark = pytest.mark.processes


@pytest.fixture(scope="module", params=MODES)
def site(request, tmp_path_factory):
    with installed(request.param, tmp_path_factory.mktemp("faults")) as made:
        made.run("migrate")
        made.python(LOAD)
        made.serving = made.serve()
        yield made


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


def test_a_stopped_installation_hands_its_run_back_and_takes_it_up_again(site):
    run = LongRun(site)
    run.until("best IS NOT NULL")
    assert site.serving.stop() == 0
    assert "Traceback" not in site.serving.output
    assert (run["state"], run["attempt"]) == ("waiting", 0)
    assert run["best"]
    run.fall_silent()
    site.serving = site.serve()
    run.until("state = 'running'")
    assert run.ends_in_one_draft()


@pytest.mark.hospital
def test_a_run_asked_for_while_redis_is_down_starts_when_it_is_back(tmp_path):
    with installed("hospital", tmp_path) as site:
        site.run("migrate")
        site.python(LOAD)
        site.serve()
        assert LongRun(site).ends_in_one_draft()
        site.redis.stop()
        run = LongRun(site)
        assert run["state"] == "waiting"
        assert site.get("/accounts/login/").status == 200
        site.redis.start()
        run.fall_silent()
        assert run.ends_in_one_draft()
