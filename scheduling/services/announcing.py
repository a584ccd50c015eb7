"""Tells nurses what a new version means for them."""

from scheduling.models import Roster


def published(version: Roster, *, replacing: Roster | None) -> None:
    pass
