"""Plays a state machine: briefly with one seed, and then for WARDROSTER_HISTORY_MINUTES."""

import os
from itertools import count
from time import monotonic

from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis.stateful import run_state_machine_as_test


def _play(machine, number, *, examples, steps):
    how = settings(
        max_examples=examples,
        stateful_step_count=steps,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(seed(number)(lambda: machine()), settings=how)


def play_on(machine, done, *, examples, steps):
    until = monotonic() + 60 * float(os.environ.get("WARDROSTER_HISTORY_MINUTES", "0"))
    _play(machine, 1, examples=examples, steps=steps)
    for later in count(int(os.environ.get("WARDROSTER_HISTORY_SEED", "1")) * 10**6):
        if monotonic() > until:
            break
        _play(machine, later, examples=6, steps=50)
        print(later, dict(done), flush=True)
