"""Why a wish was not met, as a version stores it and as the nurse reads it."""

from enum import StrEnum
from typing import NotRequired, TypedDict

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext


class Cause(StrEnum):
    RETIRED = "retired"
    PINNED = "pinned"
    MINIMUM = "minimum"
    MAXIMUM = "maximum"
    FORBIDDEN = "forbidden"
    MUST = "must"
    OVERLAP = "overlap"
    MIX = "mix"
    SHOULD = "should"
    PREFERRED = "preferred"
    FEW_HOURS = "few hours"
    MANY_HOURS = "many hours"
    STAFFED = "staffed"
    UNNEEDED = "unneeded"
    NONE = "none"


class Reason(TypedDict):
    """Stored with every version, so keys and causes may be added but never changed."""

    cause: str
    wanted: NotRequired[str]  # a shift's name, or "" for a day off
    rule: NotRequired[str]
    shift: NotRequired[str]
    who: NotRequired[str]
    number: NotRequired[int]


_SENTENCES = {
    Cause.RETIRED: gettext_lazy("{wanted} was no longer among the shifts that the ward hands out."),
    Cause.PINNED: gettext_lazy("The head nurse fixed this day by hand."),
    Cause.MINIMUM: gettext_lazy("{shift} needed {nurses} that day, and had none to spare."),
    Cause.MAXIMUM: gettext_lazy("{shift} was full: it takes at most {nurses}."),
    Cause.FORBIDDEN: gettext_lazy("{wanted} is ruled out for you by the rule “{rule}”."),
    Cause.MUST: gettext_lazy(
        "{wanted} would have broken a rule, given the rest of your roster: “{rule}”."
    ),
    Cause.OVERLAP: gettext_lazy("{wanted} would have overlapped another of your shifts."),
    # Such a rule names colleagues, so it is not quoted.
    Cause.MIX: gettext_lazy("{wanted} would have gone against a rule on a shift’s mix of staff."),
    Cause.SHOULD: gettext_lazy(
        "{wanted} would have gone against a rule that the ward tries to keep: “{rule}”."
    ),
    Cause.PREFERRED: gettext_lazy("The ward aims for {nurses} on {shift}, and had none to spare."),
    Cause.FEW_HOURS: gettext_lazy("{wanted} would have left you short of your hours."),
    Cause.MANY_HOURS: gettext_lazy("{wanted} would have taken you over your hours."),
    Cause.STAFFED: gettext_lazy("{wanted} already had all the nurses it needed."),
    Cause.UNNEEDED: gettext_lazy("The ward needed nobody on {wanted} that day."),
    Cause.NONE: gettext_lazy(
        "{wanted} would have broken no rule, but is not in the roster that was published. "
        "You can ask your head nurse about it."
    ),
}


def sentence(reason: Reason) -> str:
    number = reason.get("number", 0)
    nurses = ngettext("{number} nurse", "{number} nurses", number).format(number=number)
    return str(_SENTENCES[Cause(reason["cause"])]).format(
        wanted=reason.get("wanted") or _("A day off"),
        rule=reason.get("rule"),
        shift=reason.get("shift"),
        nurses=f"{nurses} ({who})" if (who := reason.get("who")) else nurses,
    )
