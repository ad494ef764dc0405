"""Bisection on a yes-or-no test."""

from collections.abc import Callable


def last_passing(passes: Callable[[float], bool], good: float, bad: float, tolerance: float) -> float:
    """The value nearest to `bad` that passes, given that `good` passes and `bad` does not."""
    while abs(bad - good) > tolerance:
        middle = (good + bad) / 2
        good, bad = (middle, bad) if passes(middle) else (good, middle)
    return good
