"""Filters that every template can use."""

from django import template
from django.templatetags.static import static

from scheduling import words

register = template.Library()
register.filter(words.full_date)
register.filter(words.hours)
register.filter(words.local_date)
register.filter(words.long_day)
register.filter(words.number)
register.filter(words.short_day)
register.filter(words.short_range)
register.simple_tag(static)


@register.filter
def whole_hours(minutes: int) -> str:
    """To the half hour."""
    return words.hours(round(minutes / 30) * 30)


@register.filter
def percent(share: float | None) -> str:
    return "–" if share is None else f"{share:.0%}"
