"""A number with its noun, singular or plural."""

from typing import Literal

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.words import hours

Unit = Literal[
    "minute",
    "day",
    "day off",
    "night",
    "shift",
    "time",
    "weekend",
    "weekend shift",
    "holiday",
    "week",
    "Sunday",
    "whole minute",
]


def amount(number: int, unit: Unit | None) -> str:
    """Minutes are said in hours."""
    match unit:
        case "minute":
            whole, part = divmod(number, 60)
            text = ngettext("{number} hour", "{number} hours", whole + 2 if part else whole)
            return text.format(number=hours(number))
        case "day":
            text = ngettext("{number} day", "{number} days", number)
        case "day off":
            text = ngettext("{number} day off", "{number} days off", number)
        case "night":
            text = ngettext("{number} night", "{number} nights", number)
        case "shift":
            text = ngettext("{number} shift", "{number} shifts", number)
        case "time":
            text = ngettext("once", "{number} times", number)
        case "weekend":
            text = ngettext("{number} weekend", "{number} weekends", number)
        case "weekend shift":
            text = ngettext("{number} weekend shift", "{number} weekend shifts", number)
        case "holiday":
            text = ngettext("{number} public holiday", "{number} public holidays", number)
        case "week":
            text = ngettext("{number} week", "{number} weeks", number)
        case "Sunday":
            text = ngettext("{number} Sunday", "{number} Sundays", number)
        case "whole minute":
            text = ngettext("{number} minute", "{number} minutes", number)
        case None:
            return str(number)
    return text.format(number=number)


def between(least: int, most: int, unit: Unit | None) -> str:
    if least == most:
        text = _("exactly {most}")
    else:
        text = _("{least} to {most}") if least else _("at most {most}")
    return text.format(least=least, most=amount(most, unit))


def rest_of(minutes: int) -> str:
    if minutes == 0:
        return _("no rest")
    if minutes == 60:
        return _("only 1 hour’s rest")
    return _("only {hours} hours’ rest").format(hours=hours(minutes))
