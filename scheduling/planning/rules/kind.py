"""What a kind of ward rule is made of: its parameters, its sentences and its builder."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from scheduling.planning.rules.amounts import Unit
from scheduling.planning.rules.scope import Scope
from solvers import Rule

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

Builder = Callable[[Scope], Iterable[Rule]]

# In a sequence of days, beside shift types' ids.
OFF_DAY, ANY_SHIFT, ANYTHING = "-", "*", "?"


@dataclass(frozen=True)
class Parameter:
    """A value that the head nurse fills in. `least` and `most` bound a number or a length.

    In a sentence a number brings its noun: its `unit`, or hours for the type "hours".
    """

    name: str
    type: Literal[
        "count", "days", "hours", "shift", "shifts", "weekdays", "nurses", "sequence", "date"
    ]
    label: "StrOrPromise"
    default: Any = None
    least: int = 0
    most: int = 182
    unit: Unit | None = None


@dataclass(frozen=True)
class Kind:
    """`sentence` is filled from the parameters, and `range` from two called least and most.

    `breach` may also use the words of a violation: nurse, day, days, week, seven_days, shift,
    worked, rest, value (in `unit`), limit, and bound ("the most is 5").
    """

    key: str
    title: "StrOrPromise"
    sentence: "StrOrPromise"
    breach: "StrOrPromise"
    parameters: tuple[Parameter, ...]
    build: Builder
    unit: Unit | None = None


def kind(
    *parameters: Parameter,
    title: "StrOrPromise",
    sentence: "StrOrPromise",
    breach: "StrOrPromise",
    unit: Unit | None = None,
) -> Callable[[Builder], Kind]:
    """The builder's name becomes the key that the database stores, so it must never change."""
    return lambda build: Kind(build.__name__, title, sentence, breach, parameters, build, unit)
