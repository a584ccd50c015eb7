"""Okoro and others' model: one team per nurse, and the most history-weighted satisfaction."""

from collections.abc import Iterator

import numpy as np

from benchmarks.papers.case import LETTERS, Case, shift_of, some, whole_points
from solvers import OFF, Cover, Groups, Pattern, Problem, Rule, Total, at_least, at_most
from solvers.formats.json_node import NOT_NEGATIVE, POSITIVE, Node
from solvers.history import day_off_satisfaction, shift_satisfaction

_MORNING, _EVENING, _NIGHT = _SHIFTS = (1, 2, 3)
_COUNT_DAYS_OFF = ((1, 0, 0, 0),)


def model(file: Node) -> Case:
    staff, days = some(file["staff"]), file["days"].integer(POSITIVE)
    worked = days - file["days_off"].integer(range(days))
    satisfaction = np.zeros((len(staff), days, len(LETTERS)))
    for table, nurse in zip(satisfaction, staff, strict=True):
        ranks, weight = nurse["ranks"].integers(range(1, 4), 3), nurse["shift_weight"].number()
        table[:, 1:] = [shift_satisfaction(weight, rank) for rank in ranks]
        wanted = list(nurse["wanted_days_off"].distinct(range(days)))
        table[wanted, OFF] = day_off_satisfaction(nurse["day_off_weight"].number(), wanted=True)
    gain, scale = whole_points(satisfaction)
    # Her team counts once in the paper but on each worked day here, so days off are scaled up too.
    gain[:, :, OFF] *= worked
    ideal = gain.max(axis=2, keepdims=True)
    problem = Problem(
        allowed=np.ones(gain.shape, dtype=np.bool_),
        cost=ideal - gain,
        before=np.array([[shift_of(nurse["previous_day"])] for nurse in staff]),
        rules=(*_own_rules(len(staff), days, worked), *_team_rules(file, days, worked)),
    )
    return Case(problem, points=-scale * worked, zero=int(ideal.sum()))


def _own_rules(nurses: int, days: int, worked: int) -> Iterator[Rule]:
    everyone, period, off = tuple(range(nurses)), tuple(range(days)), days - worked
    yield Groups(
        nurses=everyone,
        groups=tuple(tuple((day, shift) for day in period) for shift in _SHIFTS),
        bounds=(at_most(1),),
        source="one kind of shift",
    )
    yield Total(
        nurses=everyone,
        days=period,
        weights=_COUNT_DAYS_OFF,
        bounds=(at_least(off), at_most(off)),
        source="days off",
    )
    for monday in range(0, days - 6, 7):
        yield Total(
            nurses=everyone,
            days=period[monday : monday + 7],
            weights=_COUNT_DAYS_OFF,
            bounds=(at_least(1),),
            source="weekly day off",
        )
    after_night = ((_NIGHT,), (_MORNING, _EVENING))
    yield Pattern(nurses=everyone, steps=after_night, starts=(-1,), source="rest")


def _team_rules(file: Node, days: int, worked: int) -> Iterator[Rule]:
    staff, period = file["staff"].items(), tuple(range(days))
    everyone = tuple(range(len(staff)))
    seniors = tuple(nurse for nurse in everyone if staff[nurse]["senior"].flag())
    for shift in _SHIFTS:
        team = file["team"][LETTERS[shift]].integer(NOT_NEGATIVE)
        # Everyone works the same number of days, so a team's size fixes its shifts in all.
        size = (at_least(team * worked), at_most(team * worked))
        yield Cover(nurses=everyone, days=period, shifts=(shift,), bounds=size, source="team size")
        fewest = team - file["most_off"][LETTERS[shift]].integer(NOT_NEGATIVE)
        needs = (
            ("most off", everyone, (at_least(fewest),)),
            ("seniors", seniors, (at_least(file["seniors_on_duty"].integer(NOT_NEGATIVE)),)),
        )
        for source, nurses, need in needs:
            for day in period:
                yield Cover(nurses=nurses, days=(day,), shifts=(shift,), bounds=need, source=source)
