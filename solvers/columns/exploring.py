"""Large-neighbourhood search: set part of a roster free, relax it, and dive again."""

import math
import time
from collections.abc import Callable

import numpy as np

from solvers.columns.dive import Style, dive
from solvers.columns.incumbent import Incumbent
from solvers.columns.jit import Bools
from solvers.columns.master import Master
from solvers.columns.model import Draft
from solvers.columns.neighbourhoods import Scene, neighbourhoods
from solvers.columns.root import Guide

GROWTH = 1.05  # of a neighbourhood that held nothing better; one that proved too hard shrinks
PATIENCE, PATIENCE_WITH_A_RIVAL = 20, 12  # neighbourhoods in a row with no gain
OPENING_ROUNDS = 25
TIES = 0.5  # how often a roster that only ties is sought too, which moves the search along
FRESH_PACE, FRESH_ROUNDS = 0.05, 3
PACE, ROUNDS = 0.08, 2
# (weight of a day's dearness, delay of a shift, delay of "works"). No one order suits every ward.
ORDERS = ((1.0, 0.6, 0.3), (0.0, 0.3, 9.0), (0.5, 0.3, 9.0), (2.0, 1.0, 0.0))


class Explorer:
    """One thread's search. Explorers share only the incumbent."""

    def __init__(self, guide: Guide, best: Incumbent, random: np.random.Generator) -> None:
        self._guide, self._best, self._random = guide, best, random
        root = guide.root
        self._master = Master(root.model, root.crew.alone(), random)
        self._master.pricers.trouble[:] = root.pricers.trouble
        self._master.pricers.rates[:] = root.pricers.rates
        self._kinds = neighbourhoods(best.draft.roster.size, relaxed=guide.shares is not None)

    def explore(self, first_order: int, dive_deadline: Callable[[], float]) -> None:
        """Polish the best roster. Whenever that stalls, raise a rival and cross the two."""
        best, order = self._best, first_order
        if self._guide.shares is None:
            self._polish(None, math.inf)
        while not best.unbeatable:
            rival = self._fresh(order, dive_deadline())
            if rival.cost > best.draft.cost and order > first_order:
                rival = self._polish(rival, PATIENCE_WITH_A_RIVAL)
            self._cross(rival)
            self._polish(None, PATIENCE)
            order += 1

    def _fresh(self, order: int, deadline: float) -> Draft:
        master = self._master
        master.open(self._best.latest(), master.model.allowed.copy(), self._guide.root)
        master.improve()
        style = self._style(order)._replace(pace=FRESH_PACE, rounds=FRESH_ROUNDS)
        found = dive(master, style, math.inf, deadline)
        assert found is not None
        self._best.propose(found)
        return found

    def _polish(self, rival: Draft | None, patience: float) -> Draft:
        """Improve `rival`, or the incumbent if None, until `patience` tries in a row fail."""
        idle = 0
        while idle < patience and not self._best.unbeatable:
            origin = rival or self._best.latest()
            found = self._try_a_neighbourhood(origin)
            idle = 0 if found.cost < origin.cost else idle + 1
            self._best.propose(found, None if rival else origin)
            rival = rival and found
        return rival or self._best.draft

    def _cross(self, rival: Draft) -> None:
        """Keep what the incumbent and `rival` agree on, and solve the rest again."""
        origin = self._best.latest()
        cells = self._scene(origin).freeing(origin.roster != rival.roster)
        self._best.propose(self._solve(origin, cells)[0], origin)

    def _try_a_neighbourhood(self, origin: Draft) -> Draft:
        kind = min(self._kinds, key=lambda kind: kind.seconds / math.sqrt(1 + kind.wins))
        began = time.monotonic()
        found, hopeless = self._solve(origin, kind.draw(self._scene(origin), kind.size))
        kind.seconds += time.monotonic() - began
        if found.cost < origin.cost:
            kind.wins += 1
        else:
            kind.resize(GROWTH if hopeless or found is not origin else 1 / GROWTH)
        return found

    def _solve(self, origin: Draft, cells: Bools) -> tuple[Draft, bool]:
        """A draft in `cells` that is no worse, and whether the relaxation saw no room for gain."""
        master = self._master
        master.open(origin, cells & master.model.allowed, self._guide.root)
        ceiling = origin.cost + (0.9 if self._random.random() < TIES else -0.1)
        for done in range(OPENING_ROUNDS):
            master.improve()
            if done > 1 and (master.estimate > ceiling or master.doubt < 0.1):
                break
        hopeless = master.estimate > origin.cost - 0.9
        style = self._style(int(self._random.integers(len(ORDERS))))
        found = None if master.estimate > ceiling else dive(master, style, ceiling)
        return found if found and found.cost <= origin.cost else origin, hopeless

    def _scene(self, origin: Draft) -> Scene:
        guide, choices = self._guide, self._master.model.covers.choices
        return Scene(origin.roster, choices, guide.shares, guide.dearness, self._random)

    def _style(self, order: int) -> Style:
        weight, shift_delay, work_delay = ORDERS[order % len(ORDERS)]
        dearness = self._guide.dearness
        urgency = weight * dearness + 0.1 * self._random.random(len(dearness))
        return Style(urgency, shift_delay, work_delay, PACE, ROUNDS)
