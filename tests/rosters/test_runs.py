"""A run's life. Where the order of events matters, a scripted solver stands in for the real one."""

import threading
from datetime import date, timedelta

import numpy as np
import pytest
from django.utils import timezone

from scheduling.models import Roster, Run
from scheduling.refusals import Refused
from scheduling.services.rosters import editing, runs, solving, sweeping
from scheduling.services.wards import ward_settings
from solvers import Progress, Result, Status
from tests import cast
from tests.cast import FEBRUARY

pytestmark = pytest.mark.each_database

BEST = [[1, 1, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 2, 3]]
BEST_ROWS = {"Ann": "EE.....", "Bea": ".....LN"}


@pytest.fixture
def run(period, head):
    return runs.generate(period=period, by=head, method="exact", time_limit=120)


@pytest.fixture
def script(monkeypatch):
    """script(event): the solver finds BEST, `event` happens, and it works on until stopped."""
    starts = []

    def write(event, *, finds=True):
        found, beat = threading.Event(), solving._Attempt._beat

        def solve(_problem, *, start, on_progress, should_stop, **_):
            starts.append(start)
            if finds:
                on_progress(Progress(np.array(BEST), 0, 70, None, 0.5))
            found.set()
            while event and not should_stop():
                threading.Event().wait(0.001)
            if finds:
                return Result(np.array(BEST), Status.FEASIBLE, 0, 70, None, 1.0)
            return Result(None, Status.UNKNOWN, None, None, None, 1.0)

        def beat_then_event(attempt):
            # The test's database is visible only from the thread that beats.
            was_found = found.is_set()
            beat(attempt)
            if was_found and event:
                found.clear()
                event()

        monkeypatch.setattr(solving, "solve", solve)
        monkeypatch.setattr(solving, "_SECONDS_BETWEEN_BEATS", 0.005)
        monkeypatch.setattr(solving._Attempt, "_beat", beat_then_event)
        return starts

    yield write
    solving.shutting_down.clear()


def fall_silent_and_sweep():
    Run.objects.update(heartbeat=timezone.now() - sweeping.SILENCE - timedelta(seconds=1))
    sweeping.sweep()


def test_generating_makes_a_new_draft_that_keeps_the_rules(ward, period, ann):
    by_hand = cast.draft(period, Ann="N")
    cast.cover(ward, "E", 1, maximum=1)
    cast.rule(ward, "only_shifts", shifts=["E"])
    cast.rule(ward, "never_weekdays", scope={"nurse": ann.nurse}, weekdays=[0, 1, 2])
    cast.leave(ward.contracts.get(nurse__name="Bea"), date(2027, 2, 4), days=4)
    run = cast.generated(period)
    assert (run.outcomes[0]["status"], run.outcomes[0]["shortfall"]) == ("optimal", 0)
    assert cast.rows_of(run.draft) == {"Ann": "...EEEE", "Bea": "EEE...."}
    assert (run.draft.number, cast.rows_of(by_hand)["Ann"]) == (2, "N......")


def test_a_short_staffed_ward_still_gets_a_roster(ward, period):
    cast.cover(ward, "E", 3, weekdays=[2])
    run = cast.generated(period)
    assert run.outcomes[0]["shortfall"] == 1
    assert [row[2] for row in cast.rows_of(run.draft).values()] == ["E", "E"]


def test_regenerating_changes_only_the_chosen_cells_that_are_not_pinned(ward, period, ann, head):
    cast.cover(ward, "E", 2)
    draft, cell = cast.draft(period, Ann="LLLL", Bea="LLLL"), (ann.nurse_id, date(2027, 2, 3))
    editing.set_pinned(draft=draft, revision=0, cells=[cell], pinned=True, by=head)
    chosen = {"nurse_ids": [ann.nurse_id], "days": period.dates[1:5]}
    run = cast.finished(runs.regenerate(draft=draft, by=head, method="exact", **chosen))
    assert cast.rows_of(run.draft) == {"Ann": "LELEE..", "Bea": "LLLL..."}
    assert list(run.draft.assignments.filter(pinned=True).values_list("nurse", "day")) == [cell]


def test_a_worker_is_told_only_on_commit(period, head, sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        run = runs.generate(period=period, by=head)
        assert sent == []
    assert sent == [run.pk]


def test_a_second_press_joins_the_run_but_another_request_is_refused(run, period, head, ann):
    assert runs.generate(period=period, by=head, method="exact", time_limit=120) == run
    with pytest.raises(Refused, match="being worked on"):
        runs.generate(period=period, by=head, method="exact", time_limit=5)
    runs.stop(run=run)
    draft = cast.draft(period, Ann="E")
    runs.regenerate(draft=draft, by=head, days=[FEBRUARY])
    with pytest.raises(Refused, match="being worked on"):
        runs.regenerate(draft=draft, by=head, nurse_ids=[ann.nurse_id])


@pytest.mark.parametrize(
    ("how", "advice"),
    [({"method": "magic"}, "Choose one of auto"), *(({"time_limit": t}, "600") for t in (0, 601))],
)
def test_an_unknown_method_or_a_wrong_time_is_refused(period, head, how, advice):
    with pytest.raises(Refused, match=advice):
        runs.generate(period=period, by=head, **how)


def test_a_message_repeated_during_or_after_the_run_does_nothing(run, script):
    starts = script(lambda: (solving.execute(run.pk), runs.stop(run=run)))
    cast.finished(run)
    solving.execute(run.pk)
    solving.execute(run.pk + 1)
    assert (len(starts), run.attempt, Roster.objects.count()) == (1, 1, 1)


def test_stopping_keeps_the_best_so_far(run, script):
    seen = []
    script(lambda: (seen.append(Run.objects.get()), runs.stop(run=run)))
    assert cast.rows_of(cast.finished(run).draft) == BEST_ROWS
    assert (seen[0].state, seen[0].best) == ("running", BEST)
    assert seen[0].outcomes[0]["progress"] == [[0.5, 0, 70]]


def test_a_run_stopped_while_waiting_never_starts(run, script):
    starts = script(None)
    runs.stop(run=run)
    assert (cast.finished(run).message, starts) == ("Stopped before it started.", [])


def test_a_run_stopped_with_nothing_found_says_so(run, script):
    script(lambda: runs.stop(run=run), finds=False)
    assert cast.finished(run).message == "Stopped before a roster was found."


def test_nothing_found_in_time_is_not_called_impossible(run, script):
    script(None, finds=False)
    assert cast.finished(run).message.startswith("Nothing was found in time.")
    assert (run.conflict, run.draft) == ([], None)


def test_a_proof_of_impossibility_names_just_the_rules_at_odds(ward, period, ann):
    cast.rule(ward, "least_rest", hours=11)
    cast.rule(ward, "shifts_per_period", scope={"nurse": ann.nurse}, shifts=["N"], least=2, most=3)
    cast.rule(ward, "never_shifts", shifts=["N"])
    run = cast.generated(period)
    assert (run.outcomes[0]["status"], run.draft) == ("infeasible", None)
    assert sorted(run.conflict) == [
        "Ann: never work Night",
        "Ann: work Night 2 to 3 times in a period",
    ]


def test_a_method_that_cannot_honour_a_rule_names_it(ward, head, ann):
    cast.rule(ward, "one_kind_of_shift")
    run = cast.generated(cast.period(ward, days=14), method="bilevel")
    assert "bilevel cannot honour “Everyone: keep to one kind of shift" in run.message
    assert run.draft is None


def test_comparing_reports_each_method_and_makes_no_draft(ward, head, ann):
    ward_settings.change_settings(ward=ward, wish_policy="equal")
    cast.rule(ward, "one_kind_of_shift")
    how = {"methods": ["bilevel", "exact"], "time_limit": 120}
    run = cast.finished(runs.compare(period=cast.period(ward, days=8), by=head, **how))
    refused, exact = run.outcomes
    assert (refused["status"], exact["status"]) == ("refused", "optimal")
    assert exact["progress"][-1][2] == exact["score"]
    assert not Roster.objects.exists()


def test_a_fault_in_a_method_fails_the_run_and_frees_the_period(run, head, monkeypatch):
    monkeypatch.setattr(solving, "solve", lambda *_, **__: 1 / 0)
    assert cast.finished(run).state == "failed"
    assert runs.generate(period=run.period, by=head) != run


def test_the_sweep_sends_a_lost_message_again(run, sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        sweeping.sweep()
    assert sent == []
    with django_capture_on_commit_callbacks(execute=True):
        fall_silent_and_sweep()
        sweeping.sweep()
    assert sent == [run.pk]


def test_a_dead_run_resumes_from_its_best_three_times_at_most(run, script):
    starts = script(fall_silent_and_sweep)
    states = [cast.finished(run).state for _attempt in range(4)]
    assert states == ["waiting", "waiting", "failed", "failed"]
    assert starts == [None, BEST, BEST]
    assert "stopped 3 times" in run.message
    assert cast.rows_of(Roster.objects.get()) == BEST_ROWS


def test_a_worker_that_was_given_up_for_dead_writes_nothing(run, script):
    def another_takes_over():
        fall_silent_and_sweep()
        Run.objects.update(state="running", attempt=2, best=None, outcomes=[])

    script(another_takes_over)
    cast.finished(run)
    assert (run.state, run.best, run.outcomes, run.draft) == ("running", None, [], None)


def test_a_worker_that_shuts_down_hands_its_run_back_at_no_cost(run, script):
    script(solving.shutting_down.set)
    cast.finished(run)
    assert (run.state, run.attempt, run.best, run.draft) == ("waiting", 0, BEST, None)


def test_the_sweep_drops_the_problems_of_old_runs_only(run, clock):
    runs.stop(run=run)
    for days, is_kept in [(29, True), (2, False)]:
        clock.shift(timedelta(days))
        sweeping.sweep()
        assert bool(Run.objects.get().problem) == is_kept


def test_a_ward_has_one_long_run_at_a_time_so_that_others_get_their_turn(run, ward, head, outsider):
    later = cast.period(ward, FEBRUARY + timedelta(7))
    with pytest.raises(Refused, match="one roster at a time"):
        runs.generate(period=later, by=head)
    other = outsider.headed_wards.get()
    cast.nurse(other, "Zoe")
    assert runs.ahead_of(runs.generate(period=cast.period(other), by=outsider)) == 1
    runs.stop(run=run)
    assert runs.generate(period=later, by=head).state == Run.State.WAITING


def test_a_ward_has_only_a_few_searches_at_a_time(period, ward, head):
    cast.cover(ward, "E", 1)
    *drafts, last = [cast.draft(period) for _ in range(runs.MOST_SUGGESTIONS + 1)]
    for draft in drafts:
        runs.repair(draft=draft, revision=draft.revision, by=head)
    with pytest.raises(Refused, match="several searches"):
        runs.repair(draft=last, revision=last.revision, by=head)
