"""Why the site will not do what was asked. `str(refusal)` is for the user, in the active language."""

__all__ = ["Conflict", "Refused", "TooBusy"]


class Refused(Exception):
    """Nothing was changed."""


class Conflict(Refused):
    """Someone else got there first."""


class TooBusy(Refused):
    """A limit is reached; the same request may pass later."""
