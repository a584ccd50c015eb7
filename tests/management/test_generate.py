import json
import signal
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from scheduling.models import Roster
from tests import cast
from tests.processes.installation import Installation, eventually
from tests.processes.long_run import LOAD

KEYS = {"status", "score", "bound", "shortfall", "hard_violations", "seconds"}


@pytest.fixture
def period(ward):
    """One nurse for seven Earlies."""
    cast.nurse(ward, "Ann")
    cast.cover(ward, "E", 1)
    return cast.period(ward)


def generate(*arguments, out=None):
    out = out or StringIO()
    call_command("generate", "--ward", "ward-7", "--method", "exact", *arguments, stdout=out)
    return out.getvalue()


def test_json_gives_the_figures_of_the_stored_draft(period):
    figures = json.loads(generate("--json"))
    assert set(figures) == KEYS
    assert (figures["status"], figures["shortfall"], figures["hard_violations"]) == (
        "optimal",
        0,
        0,
    )
    assert figures["score"] == figures["bound"]
    assert cast.rows_of(Roster.objects.get()) == {"Ann": "EEEEEEE"}
    period.refresh_from_db()
    assert period.is_collecting


def test_a_short_staffed_ward_gets_a_draft_and_its_shortfall(period):
    cast.cover(period.ward, "E", 3)
    said = generate()
    assert "shortfall: 14\n" in said
    assert "Saved as Draft 1" in said


def test_rules_that_contradict_are_named_and_the_json_still_comes(period):
    cast.rule(period.ward, "days_off_per_period", least=0, most=1)
    cast.rule(period.ward, "most_days_in_a_row", number=2)
    out = StringIO()
    with pytest.raises(CommandError, match=r"(?s)cannot all hold.*in a row"):
        generate("--json", out=out)
    figures = json.loads(out.getvalue())
    assert set(figures) == KEYS
    assert (figures["status"], figures["score"]) == ("infeasible", None)


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (["--ward", "seven"], "The wards are: ward-7"),
        (["--method", "magic"], "invalid choice"),
        (["--time-limit", "0"], "above zero"),
        (["--time-limit", "nan"], "above zero"),
        (["--time-limit", "601"], "up to 600"),
    ],
)
def test_a_wrong_argument_gets_advice(period, arguments, advice):
    with pytest.raises(CommandError, match=advice):
        generate(*arguments)
    assert not Roster.objects.exists()


def test_a_ward_with_no_open_period_is_told_to_open_one(ward):
    with pytest.raises(CommandError, match="no open period"):
        generate()


@pytest.mark.processes
def test_an_empty_folder_is_named(tmp_path):
    assert "no installation in" in Installation(tmp_path).refusal("generate", "--ward", "general")


@pytest.mark.processes
def test_ctrl_c_keeps_the_best_so_far_and_prints_nothing_but_json(tmp_path):
    with Installation(tmp_path) as site:
        site.migrate()
        site.python(LOAD)
        command = site.start("generate", "--ward", "general", "--time-limit", 600, "--json")
        eventually(lambda: site.sql("SELECT 1 FROM scheduling_run WHERE best NOT NULL"), "a roster")
        command.process.send_signal(signal.SIGINT)
        assert command.process.wait() == 0
        figures = json.loads(command.output)
        assert (figures["status"], figures["hard_violations"]) == ("feasible", 0)
        assert site.sql("SELECT state, draft_id NOT NULL FROM scheduling_run") == ("finished", 1)
