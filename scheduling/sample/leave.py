"""Allowances, and requests that wait for a decision."""

from scheduling.models import User


def add(users: dict[str, User]) -> None:
    pass
