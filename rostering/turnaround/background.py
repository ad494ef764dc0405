"""Waits for work that cannot watch for a stop itself, such as compiling, or a solver's own loop."""

import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from threading import Thread
from typing import TypeVar

from rostering.stop import Stop

T = TypeVar("T")

POLL_S = 0.05
WIND_UP_S = 0.5


def unless_stopped(
    work: Callable[[], T], stop: Stop, interrupt: Callable[[], object] | None = None
) -> T | None:
    """The result of `work`, or None if `stop` comes first; the work is then left to end by itself.

    Work that can be told to `interrupt` is given a moment to hand in what it has.
    """
    result: Future[T] = Future()

    def run() -> None:
        try:
            result.set_result(work())
        except Exception as error:
            result.set_exception(error)

    Thread(target=run, daemon=True).start()
    try:
        while not result.done() and not stop.is_due():
            wait([result], timeout=POLL_S)
    finally:
        give_up = time.monotonic() + WIND_UP_S
        while interrupt and not result.done() and time.monotonic() < give_up:
            interrupt()
            wait([result], timeout=POLL_S)
    return result.result() if result.done() else None
