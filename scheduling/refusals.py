"""How the product says no. A refusal names the cause and the fix, and has changed nothing."""


class Refused(Exception):
    """`field` names the form field at fault, if there is one."""

    def __init__(self, message: str, *, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field


class Stale(Refused):
    """The page was out of date; the message says what has changed."""
