"""Sends the messages that wait to be mailed."""


def send_waiting() -> None:
    pass
