"""Wishes open and close by the calendar, with reminders."""


def keep() -> None:
    pass
