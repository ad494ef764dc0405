"""Waits for work that cannot watch for a stop itself, such as compiling, or a library's own solver."""

from collections.abc import Callable
from concurrent.futures import Future, wait
from threading import Thread
from typing import TypeVar

from rostering.stop import Stop

T = TypeVar("T")

POLL_S = 0.05
LINGER_S = 0.5


def unless_stopped(work: Callable[[], T], stop: Stop, linger: bool = False) -> T | None:
    """The result of `work`, or None if `stop` comes first; the work is then left to end by itself.

    With `linger`, work that knows the deadline is given a moment more to hand in what it has.
    """
    result: Future[T] = Future()

    def run() -> None:
        try:
            result.set_result(work())
        except Exception as error:
            result.set_exception(error)

    Thread(target=run, daemon=True).start()
    while not result.done() and not stop.is_due():
        wait([result], timeout=POLL_S)
    if linger:
        wait([result], timeout=LINGER_S)
    return result.result() if result.done() else None
