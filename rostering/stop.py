"""When a solve must end, and where it reports how far it has come."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace

__all__ = ["Progress", "Stop"]


@dataclass(frozen=True)
class Progress:
    """`fraction` of the work is done; `best` holds the figures of the best result so far."""

    stage: str
    fraction: float
    best: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Stop:
    """A solver that is told to stop returns the best valid result that it has.

    `requested` is cheap, and may be called often and from any thread.
    """

    deadline: float = math.inf
    requested: Callable[[], bool] = lambda: False
    listener: Callable[[Progress], None] = lambda _progress: None

    @classmethod
    def after(cls, seconds: float) -> "Stop":
        return cls().within(seconds)

    def within(self, seconds: float) -> "Stop":
        """The same stop, due in `seconds` at the latest."""
        return replace(self, deadline=min(self.deadline, time.monotonic() + seconds))

    def covering(self, start: float, end: float) -> "Stop":
        """The same stop for a part of the work, whose progress fills `start` to `end` of the whole."""

        def listen(progress: Progress) -> None:
            self.listener(replace(progress, fraction=start + (end - start) * progress.fraction))

        return replace(self, listener=listen)

    @property
    def remaining_s(self) -> float:
        return max(0.0, self.deadline - time.monotonic())

    def is_due(self) -> bool:
        return time.monotonic() >= self.deadline or self.requested()

    def report(self, stage: str, fraction: float, **best: float) -> None:
        self.listener(Progress(stage, fraction, best))
