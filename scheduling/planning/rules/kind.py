"""What a kind of ward rule is made of: its parameters, its sentences and its builder."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from scheduling.planning.rules.amounts import Unit
from scheduling.planning.rules.scope import Scope
from solvers import Rule

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Builder = Callable[[Scope], Iterable[Rule]]

Called = Iterable[tuple[Sequence[int], Sequence[int], Sequence[int]]]
"""Nurses, days and choices that a rule can require, and that generating must be free to give."""

# In a sequence of days, beside the tokens of shifts, sets and roles.
OFF_DAY, ANY_SHIFT, ANYTHING = "-", "*", "?"


@dataclass(frozen=True)
class Parameter:
    """A value that the head nurse fills in. `least` and `most` bound a number or a length.

    In a sentence a number brings its noun: its `unit`, or hours for the type "hours".
    """

    name: str
    type: Literal[
        "count",
        "days",
        "hours",
        "shift",
        "shifts",
        "weekdays",
        "nurses",
        "sequence",
        "date",
        "weeks",
        "time",
        "calendar",
    ]
    label: "StrOrPromise"
    default: Any = None
    least: int = 0
    most: int = 182
    unit: Unit | None = None


@dataclass(frozen=True)
class Kind:
    """`sentence` is filled from the parameters, and `range` from two called least and most.

    `breach` may also use the words of a violation: nurse, day, days, week, window, shift,
    worked, rest, value (in `unit`), limit, and bound ("the most is 5").
    """

    key: str
    title: "StrOrPromise"
    sentence: "StrOrPromise"
    breach: "StrOrPromise"
    parameters: tuple[Parameter, ...]
    build: Builder
    unit: Unit | None = None
    calls_for: Callable[[Scope], Called] = lambda _scope: ()
    aim: str = "patterns"  # the `Ward.Aim` that it serves as a should
    is_rolling: bool = False  # its windows overlap, so one breach shows in several
    is_per_period: bool = False  # it says nothing of dates that are not a period


def kind(
    *parameters: Parameter,
    title: "StrOrPromise",
    sentence: "StrOrPromise",
    breach: "StrOrPromise",
    **traits: Any,
) -> Callable[[Builder], Kind]:
    """The builder's name becomes the key that the database stores, so it must never change.

    `traits` are the fields of `Kind` that have defaults.
    """
    return lambda build: Kind(build.__name__, title, sentence, breach, parameters, build, **traits)
