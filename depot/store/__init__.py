"""The writes that actions and jobs share. Each runs inside `locked(depot)` and checks no role."""

from depot.store.history import Words, record_history
from depot.store.lock import locked, reloaded

__all__ = ["Words", "locked", "record_history", "reloaded"]
