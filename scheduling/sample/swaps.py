"""A swap and an open shift that wait for an answer."""

from scheduling.models import User


def add(users: dict[str, User]) -> None:
    pass
