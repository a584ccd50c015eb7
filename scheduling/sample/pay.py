"""Rates, premiums and one closed month."""

from scheduling.models import User


def add(users: dict[str, User]) -> None:
    pass
